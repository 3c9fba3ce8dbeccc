// Writes the jobs of a printed workflow: one that plans, one for each stage, and one for branch protection to require.
import type { WorkflowSpec } from './spec.js';
import { formatBuildSteps, formatPlanSteps } from './steps.js';
import { formatExpression, formatValue, indent } from './syntax.js';

const RUNNER = 'runs-on: ubuntu-latest';
const STEPS_ANCHOR = 'build-steps';
const STAGES_OUTPUT = 'needs.plan.outputs.stages';

export function renderWorkflow(spec: WorkflowSpec): string {
  const stages = Array.from({ length: spec.stageCount }, (_, index) => index + 1);
  const jobs = [
    formatPlanJob(spec),
    ...stages.map((stage) => formatStageJob(spec, stage)),
    formatFinalJob(stages),
  ];
  return [
    '# Printed by "buildplan workflow". In branch protection, require the job "build-complete".',
    'name: build',
    '',
    'on:',
    `  push: { branches: [${formatValue(spec.defaultBranch, true)}] }`,
    '  pull_request:',
    '  merge_group:',
    '',
    'permissions: { contents: read }',
    '',
    'jobs:',
    jobs.map((lines) => indent(lines).join('\n')).join('\n\n'),
  ].join('\n');
}

function formatPlanJob(spec: WorkflowSpec): string[] {
  return formatJob('plan', [
    RUNNER,
    'permissions: { contents: read, pull-requests: write } # It comments on pull requests.',
    'outputs:',
    `  stages: ${formatExpression('steps.plan.outputs.stages')}`,
    'steps:',
    ...indent(formatPlanSteps(spec)),
  ]);
}

/** A skipped job skips every job after it. That is right here, because the empty stages come last. */
function formatStageJob(spec: WorkflowSpec, stage: number): string[] {
  // No comment may follow the anchor, because zizmor cannot read the file then.
  const anchor = spec.stageCount > 1 ? ` &${STEPS_ANCHOR}` : '';
  const steps =
    stage === 1 ? [`steps:${anchor}`, ...indent(formatBuildSteps(spec))] : [`steps: *${STEPS_ANCHOR}`];
  return formatJob(`stage-${stage}`, [
    `name: stage ${stage} (${formatExpression("matrix.name || matrix.id || 'unused'")})`,
    stage === 1 ? 'needs: plan' : `needs: [plan, stage-${stage - 1}]`,
    `if: ${formatHasWork(stage)}`,
    RUNNER,
    `strategy: { fail-fast: false, matrix: "${formatExpression(formatMatrix(stage))}" }`,
    ...steps,
  ]);
}

function formatFinalJob(stages: readonly number[]): string[] {
  const failures = [
    // GitHub drops an output that holds the text of a secret.
    `contains(needs.*.result, 'failure') || contains(needs.*.result, 'cancelled') || !${STAGES_OUTPUT} ||`,
    ...stages.map((stage) => `(${formatHasWork(stage)} && needs.stage-${stage}.result != 'success') ||`),
    // The plan has work for a stage that has no job.
    formatHasWork(stages.length + 1),
  ];
  return formatJob('build-complete', [
    `needs: [plan, ${stages.map((stage) => `stage-${stage}`).join(', ')}]`,
    'if: always() # A skipped job would pass as a required check.',
    RUNNER,
    'steps:',
    '  - if: >-',
    ...indent(failures, 3),
    '    run: echo "::error::A job failed or was cancelled, or a planned stage did not run."; exit 1',
  ]);
}

function formatJob(id: string, lines: readonly string[]): string[] {
  return [`${id}:`, ...indent(lines)];
}

function formatMatrix(stage: number): string {
  return `fromJSON(${STAGES_OUTPUT})[${stage - 1}]`;
}

function formatHasWork(stage: number): string {
  return `${formatMatrix(stage)}.include[0]`;
}
