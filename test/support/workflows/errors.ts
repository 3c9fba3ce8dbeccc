import { convertWorkflowTemplate, NoOperationTraceWriter, parseWorkflow } from '@actions/workflow-parser';
import { parse } from 'yaml';
import { MANIFEST } from '../github/runner.js';

export interface Step {
  id?: string;
  name?: string;
  if?: string;
  uses?: string;
  run?: string;
  with?: Record<string, unknown>;
  env?: Record<string, unknown>;
  'working-directory'?: string;
}

export interface WorkflowJob {
  name?: string;
  needs?: string | string[];
  if?: string;
  uses?: string;
  strategy?: { matrix: string };
  outputs?: Record<string, string>;
  steps?: Step[];
}

export const readJobs = (text: string) => Object.entries<WorkflowJob>(parse(text).jobs);
export const listNeeds = (job: WorkflowJob) => [job.needs ?? []].flat();
export const isThisAction = ({ uses = '' }: Step) => /^\.\/?$|^[\w-]+\/buildplan@/.test(uses);

/** What GitHub's parser refuses, and the mistakes that it lets through. */
export async function findWorkflowErrors(text: string) {
  const { context, value } = parseWorkflow(
    { name: 'workflow.yml', content: text },
    new NoOperationTraceWriter(),
  );
  if (value) await convertWorkflowTemplate(context, value);
  const refused = context.errors.getErrors().map(({ message }) => message);
  if (refused.length > 0) return refused;
  const jobs = new Map(readJobs(text));
  return [...jobs].flatMap(([id, job]) =>
    [...(job.steps ?? []).flatMap(findStepErrors), ...findReferenceErrors(job, jobs)].map(
      (error) => `${id}: ${error}`,
    ),
  );
}

function findStepErrors(step: Step) {
  const inputs = isThisAction(step) ? Object.keys(step.with ?? {}) : [];
  return [
    ...(String(step.run).includes('${{') ? ['an expression is inside "run"'] : []),
    ...inputs.filter((name) => !(name in MANIFEST.inputs)).map((name) => `the action has no input "${name}"`),
  ];
}

function findReferenceErrors(job: WorkflowJob, jobs: Map<string, WorkflowJob>) {
  const text = JSON.stringify(job);
  const errors = new Set<string>();
  for (const [, id, output] of text.matchAll(/\bneeds\.([\w-]+)\.(?:outputs\.([\w-]+))?/g)) {
    const needed = listNeeds(job).includes(id) ? jobs.get(id) : undefined;
    if (!needed) errors.add(`"${id}" is not in "needs"`);
    else if (output && !needed.uses && !needed.outputs?.[output])
      errors.add(`"${id}" has no output "${output}"`);
  }
  for (const [, id, output] of text.matchAll(/\bsteps\.([\w-]+)\.outputs\.([\w-]+)/g)) {
    const step = job.steps?.find((candidate) => candidate.id === id);
    if (!step) errors.add(`there is no step "${id}"`);
    else if (isThisAction(step) && !(output in MANIFEST.outputs))
      errors.add(`the action has no output "${output}"`);
  }
  return [...errors];
}
