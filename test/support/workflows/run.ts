// Steps through a workflow as GitHub's docs say that a run goes. Expressions are evaluated by GitHub's library,
// scripts by Bash and this action by its bundle. Artifacts are kept in memory, and other actions do nothing.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { data, Evaluator, Lexer, Parser } from '@actions/expressions';
import picomatch from 'picomatch';
import type { GitHub, JobOptions } from '../action.js';
import type { WorkflowEvent } from '../github/events.js';
import { isThisAction, listNeeds, readJobs, type Step, type WorkflowJob } from './errors.js';

/** A `run` step needs Bash. */
export const CAN_RUN_WORKFLOWS = process.platform !== 'win32';

type Context = Record<string, unknown>;
type Texts = Record<string, string>;
type Machine = ReturnType<GitHub['startJob']>;
type Result = 'success' | 'failure' | 'skipped' | 'cancelled';
/** What the status functions return. */
type Status = { success: boolean; failure: boolean; cancelled: boolean };

interface RunOptions extends JobOptions {
  /** Job outputs that GitHub withholds, as it does one that holds a secret's text. */
  dropped?: string[];
  /** The run is cancelled during this job. */
  cancelledIn?: string;
}

const SUCCESS: Status = { success: true, failure: false, cancelled: false };
const EXPRESSION = /\$\{\{(.*?)\}\}/gs;

function evaluate(source: string, context: Context, status = SUCCESS) {
  const functions = Object.entries({ ...status, always: true }).map(([name, value]) => ({
    ...{ name, minArgs: 0, maxArgs: 0 },
    call: () => new data.BooleanData(value),
  }));
  const tree = new Parser(new Lexer(source).lex().tokens, Object.keys(context), functions).parse();
  const byName = new Map(functions.map((definition) => [definition.name, definition]));
  return new Evaluator(tree, JSON.parse(JSON.stringify(context), data.reviver), byName).evaluate();
}

/** A condition without a status function holds only after success. */
function holds(condition: string | undefined, context: Context, status: Status) {
  const source = (condition ?? 'true').replace(EXPRESSION, '$1');
  const whole = /\b(?:success|failure|cancelled|always)\(/.test(source) ? source : `success() && (${source})`;
  return evaluate(`!!(${whole})`, context, status).coerceString() === 'true';
}

function fill(values: Record<string, unknown> | undefined, context: Context): Texts {
  const text = (value: unknown) =>
    String(value).replace(EXPRESSION, (_, source) => evaluate(source, context).coerceString());
  return Object.fromEntries(Object.entries(values ?? {}).map(([name, value]) => [name, text(value)]));
}

function listLegs({ strategy }: WorkflowJob, context: Context): (Context | null)[] {
  if (!strategy) return [null];
  const source = strategy.matrix.replace(EXPRESSION, 'toJSON($1)');
  const { include } = JSON.parse(evaluate(source, context).coerceString());
  if (include.length === 0 || include.length > 256) throw new Error(`GitHub refuses ${include.length} legs.`);
  return include;
}

/** Jobs run in the order in which they are written, one leg at a time, each on a fresh machine. */
export async function runWorkflow(
  text: string,
  github: GitHub,
  event: WorkflowEvent,
  options: RunOptions = {},
) {
  const jobs = new Map<string, { result: Result; outputs: Texts }>();
  const artifacts = new Map<string, { file: string; content: Buffer }>();
  const legs: { name: string; log: string }[] = [];
  let cancelled = false;

  async function runStep(step: Step, context: Context, machine: Machine) {
    const inputs = fill(step.with, context);
    const env = fill(step.env, context);
    if (isThisAction(step)) return machine.run(inputs, env);
    if (step.run !== undefined) {
      const { status, stdout, stderr } = spawnSync(
        'bash',
        ['--noprofile', '--norc', '-eo', 'pipefail', '-c', step.run],
        {
          cwd: join(machine.workspace, step['working-directory'] ?? ''),
          env: { ...machine.env, ...env },
        },
      );
      return { status, log: `${stdout}${stderr}`, outputs: {} };
    }
    if (step.uses?.startsWith('actions/upload-artifact@'))
      artifacts.set(inputs.name, { file: basename(inputs.path), content: readFileSync(inputs.path) });
    if (step.uses?.startsWith('actions/download-artifact@')) {
      const found = [...artifacts].filter(([name]) => picomatch.isMatch(name, inputs.name ?? inputs.pattern));
      if (inputs.name && found.length === 0) return { status: 1, log: 'No such artifact.', outputs: {} };
      mkdirSync(inputs.path, { recursive: true });
      for (const [, { file, content }] of found) writeFileSync(join(inputs.path, file), content);
    }
    return { status: 0, log: '', outputs: {} };
  }

  async function runLeg(id: string, job: WorkflowJob, outer: Context) {
    const machine = github.startJob(event, { ...options, env: { GITHUB_RUN_ID: '1', ...options.env } });
    const steps: Record<string, { outputs: Texts }> = {};
    const context = { ...outer, steps, runner: { temp: machine.temp } };
    const leg = { name: fill({ name: job.name ?? id }, context).name, log: '' };
    let failure = false;
    for (const step of job.steps ?? []) {
      if (!holds(step.if, context, { success: !failure, failure, cancelled: false })) continue;
      const { status, log, outputs } = await runStep(step, context, machine);
      steps[step.id ?? ''] = { outputs };
      leg.log += log;
      failure ||= status !== 0;
    }
    await machine.finish();
    legs.push(leg);
    const outputs = Object.entries(fill(job.outputs, context));
    return {
      failure,
      outputs: outputs.filter(([name, value]) => value !== '' && !options.dropped?.includes(name)),
    };
  }

  const definitions = new Map(readJobs(text));
  for (const [id, job] of definitions) {
    const ancestors = new Set(listNeeds(job));
    for (const ancestor of ancestors)
      for (const next of listNeeds(definitions.get(ancestor) ?? {})) ancestors.add(next);
    const results = [...ancestors].map((ancestor) => jobs.get(ancestor)?.result);
    const success = !cancelled && results.every((result) => result === 'success');
    const needs = Object.fromEntries(listNeeds(job).map((name) => [name, jobs.get(name)]));
    const state = { result: 'skipped' as Result, outputs: {} };
    jobs.set(id, state);
    try {
      if (!holds(job.if, { needs }, { success, failure: results.includes('failure'), cancelled })) continue;
    } catch {
      // A condition that cannot be evaluated fails its job.
      state.result = 'failure';
      continue;
    }
    cancelled ||= id === options.cancelledIn;
    state.result = id === options.cancelledIn ? 'cancelled' : 'success';
    const legs = id === options.cancelledIn ? [] : listLegs(job, { needs });
    for (const matrix of legs) {
      const { failure, outputs } = await runLeg(id, job, { needs, matrix });
      if (failure) state.result = 'failure';
      state.outputs = Object.fromEntries(outputs);
    }
  }
  return { results: Object.fromEntries([...jobs].map(([id, { result }]) => [id, result])), legs };
}
