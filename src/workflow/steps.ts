// Writes the steps of a printed workflow, as lines of YAML.
import type { ToolStep } from '../model/recipe.js';
import { PLAN_FILE_NAME } from '../report/json/plan-file.js';
import { PLACEHOLDER_ACTION, type WorkflowSpec } from './spec.js';
import { formatExpression, formatInputs, formatValue, indent } from './syntax.js';

const PLAN_ARTIFACT = 'buildplan-plan';
const PLAN_FOLDER = `${formatExpression('runner.temp')}/buildplan`;

const UPLOAD_PLAN = [
  '- uses: actions/upload-artifact@v7 # The lists of units are too long for a matrix.',
  '  with:',
  `    name: ${PLAN_ARTIFACT}`,
  `    path: ${formatExpression('steps.plan.outputs.plan-file')}`,
  '    overwrite: true',
  '    retention-days: 7',
];
const DOWNLOAD_PLAN = [
  '- uses: actions/download-artifact@v8',
  '  with:',
  `    name: ${PLAN_ARTIFACT}`,
  `    path: ${PLAN_FOLDER}`,
];

export function formatPlanSteps(spec: WorkflowSpec): string[] {
  return [
    ...formatToolStep(createCheckoutStep(spec)),
    '- id: plan',
    `  ${formatUses(spec.action)}`,
    '  with:',
    `    stages: ${spec.stageCount} # As many as there are stage jobs. A deeper graph still fits into them.`,
    ...indent(formatInputs({ ...spec.scheduleInputs, ...spec.projectInputs }), 2),
    ...(spec.needsPlanFile ? UPLOAD_PLAN : []),
  ];
}

export function formatBuildSteps(spec: WorkflowSpec): string[] {
  const { action, tools, projectInputs, needsPlanFile } = spec;
  const distinctTools = new Map(tools.map((step) => [JSON.stringify(step), step]));
  return [
    ...[createCheckoutStep(spec), ...distinctTools.values()].flatMap(formatToolStep),
    ...(needsPlanFile ? DOWNLOAD_PLAN : []),
    `- ${formatUses(action)}`,
    '  with:',
    '    command: build',
    `    job: ${formatExpression('toJSON(matrix)')}`,
    ...(needsPlanFile ? [`    plan-file: ${PLAN_FOLDER}/${PLAN_FILE_NAME}`] : []),
    ...indent(formatInputs(projectInputs), 2),
  ];
}

function createCheckoutStep({ needsSubmodules }: WorkflowSpec): ToolStep {
  return {
    uses: 'actions/checkout@v7',
    with: { 'persist-credentials': 'false', ...(needsSubmodules && { submodules: 'recursive' }) },
  };
}

function formatUses(action: string): string {
  const comment =
    action === PLACEHOLDER_ACTION ? ' # Replace OWNER with the account that hosts buildplan.' : '';
  return `uses: ${formatValue(action)}${comment}`;
}

function formatToolStep(step: ToolStep): string[] {
  if ('run' in step) return [`- run: ${formatValue(step.run)}`];
  const inputs = formatInputs(step.with ?? {}, true);
  return [
    `- uses: ${formatValue(step.uses)}`,
    ...(inputs.length > 0 ? [`  with: { ${inputs.join(', ')} }`] : []),
  ];
}
