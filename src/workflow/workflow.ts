import { CHECKOUT, commandSteps, PLAN_ARTIFACT, type ProjectRecipe, taskSteps, uploadStep } from './steps.js';
import { expression, type Inputs, indent, inputLines, scalar } from './syntax.js';

export interface WorkflowSpec {
  /** What `uses:` names. */
  readonly action: string;
  /** The default branch. */
  readonly branch: string;
  readonly stages: number;
  /** What to plan. Every use of the action gets these. */
  readonly projectInputs: Inputs;
  /** How to schedule it. */
  readonly scheduleInputs: Inputs;
  readonly recipes: readonly ProjectRecipe[];
  /** The config says how to build, so stage jobs use the action and not the recipes' commands. */
  readonly hasTasks: boolean;
}

const RUNNER = 'runs-on: ubuntu-latest';
const SHARED_STEPS = 'build-steps';
const STAGES = 'needs.plan.outputs.stages';

/** A workflow that plans, builds in chained stages, and ends in one job for branch protection to require. */
export function renderWorkflow(spec: WorkflowSpec): string {
  const stages = Array.from({ length: spec.stages }, (_, at) => at + 1);
  const jobs = [planJob(spec), ...stages.map((stage) => stageJob(spec, stage)), finalJob(stages)];
  return [
    '# Printed by "buildplan workflow". In branch protection, require the job "build-complete".',
    'name: build',
    '',
    'on:',
    '  push:',
    `    branches: [${scalar(spec.branch)}]`,
    '  pull_request:',
    '  merge_group:',
    '',
    'permissions:',
    '  contents: read',
    '',
    'defaults:',
    '  run:',
    '    shell: bash # Named, so that a failure inside a pipeline fails the step.',
    '',
    'jobs:',
    jobs.map((lines) => indent(lines).join('\n')).join('\n\n'),
  ].join('\n');
}

function planJob({ action, stages, projectInputs, scheduleInputs }: WorkflowSpec): string[] {
  const settings = [
    RUNNER,
    'permissions:',
    '  contents: read',
    '  pull-requests: write # For the comment.',
    'outputs:',
    `  stages: ${expression('steps.plan.outputs.stages')}`,
    `  has-work: ${expression('steps.plan.outputs.has-work')}`,
  ];
  return job('plan', settings, [
    ...CHECKOUT,
    '- id: plan',
    `  uses: ${scalar(action)}`,
    '  with:',
    `    stages: ${stages} # As many as there are stage jobs.`,
    ...indent(inputLines({ ...scheduleInputs, ...projectInputs }), 2),
    ...uploadStep(PLAN_ARTIFACT, expression('steps.plan.outputs.plan-file')),
    "  if: steps.plan.outputs.has-work == 'true'",
  ]);
}

function stageJob(spec: WorkflowSpec, stage: number): string[] {
  // Without a status function, one skipped job would skip all that follow. Every earlier job is needed,
  // so that a failure stays in sight behind a skipped one.
  const settings = [
    `name: stage ${stage} (${expression("matrix.name || matrix.id || 'unused'")})`,
    `needs: [${jobsBefore(stage).join(', ')}]`,
    'if: >-',
    "  !cancelled() && needs.plan.result == 'success' &&",
    "  !contains(needs.*.result, 'failure') && !contains(needs.*.result, 'cancelled') &&",
    `  ${STAGES} != '' && ${hasJobs(stage)}`,
    RUNNER,
    'strategy:',
    '  fail-fast: false',
    `  matrix: ${expression(matrixOf(stage))}`,
  ];
  if (stage > 1) return [`stage-${stage}:`, ...indent([...settings, `steps: *${SHARED_STEPS}`])];
  const steps = spec.hasTasks
    ? taskSteps(spec.recipes, spec.action, spec.projectInputs)
    : commandSteps(spec.recipes, spec.stages);
  return job(
    'stage-1',
    settings,
    steps,
    spec.stages > 1 ? ` &${SHARED_STEPS} # Every stage runs these.` : '',
  );
}

/** A skipped job passes as a required check, so this one always runs, and holds each stage against the plan. */
function finalJob(stages: readonly number[]): string[] {
  const beyond = stages.length + 1;
  const failIf = (condition: string, message: string): string[] => [
    `- if: ${condition}`,
    `  run: echo "::error::${message}"; exit 1`,
  ];
  const settings = [`needs: [${jobsBefore(beyond).join(', ')}]`, 'if: always()', RUNNER, 'permissions: {}'];
  return job('build-complete', settings, [
    ...failIf("needs.plan.result != 'success'", 'The plan job did not succeed.'),
    ...failIf(
      `${STAGES} == '' || needs.plan.outputs.has-work == ''`,
      'An output of the plan job is missing. GitHub drops one that holds the text of a secret.',
    ),
    ...stages.flatMap((stage) =>
      failIf(
        `${hasJobs(stage)} && needs.stage-${stage}.result != 'success'`,
        `Stage ${stage} did not succeed.`,
      ),
    ),
    ...failIf(hasJobs(beyond), 'The plan has more stages than this workflow has jobs.'),
  ]);
}

function job(
  id: string,
  settings: readonly string[],
  steps: readonly string[],
  anchor: string = '',
): string[] {
  return [`${id}:`, ...indent([...settings, `steps:${anchor}`, ...indent(steps)])];
}

function jobsBefore(stage: number): string[] {
  return Array.from({ length: stage }, (_, at) => (at === 0 ? 'plan' : `stage-${at}`));
}

function matrixOf(stage: number): string {
  return `fromJSON(${STAGES})[${stage - 1}]`;
}

function hasJobs(stage: number): string {
  return `${matrixOf(stage)}.include[0]`;
}
