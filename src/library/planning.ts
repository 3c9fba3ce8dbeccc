// Each function returns what the command of its name prints with --json, and rejects with an `InputError` where
// the command would exit with 2.
import { InputError } from '../common/errors.js';
import { formatOptions } from '../config/options.js';
import { parseSettings } from '../config/settings.js';
import { openBaseAtRef } from '../pipeline/base.js';
import { reportAllCycles } from '../pipeline/cycles.js';
import { withStoredState } from '../pipeline/plans-with-stored-state.js';
import { reviewChange } from '../pipeline/review.js';
import { planAndSchedule } from '../pipeline/schedule.js';
import { openPlanningContext, type PlanningContext } from '../projects/planning-context.js';
import { planAllProjects } from '../projects/projects.js';
import { type CyclesJson, toCyclesJson } from '../report/json/cycles-json.js';
import { type DiffJson, diffJson } from '../report/json/diff-json.js';
import { type MatrixJson, toMatrixJson } from '../report/json/matrix-json.js';
import { type PlanJson, toPlanJson } from '../report/json/plan-json.js';
import type { DiffOptions, MatrixOptions, PlanOptions } from './options.js';

/** The build order, batches, cycles and problems of every project. */
export async function plan(options: PlanOptions = {}): Promise<PlanJson> {
  const planning = await openContextFromOptions(options);
  const projects = await withStoredState(planning, await planAllProjects(planning));
  return toPlanJson(
    planning.snapshot.root,
    projects.map((project) => project.plan),
  );
}

/** What changed since the base. A failed gate does not reject: read `verdict` and `failures`. */
export async function diff(options: DiffOptions): Promise<DiffJson> {
  const planning = await openContextFromOptions(options);
  const { base } = planning.settings;
  if (base === undefined) throw new InputError('Say what to compare with, such as { base: "origin/main" }.');
  return diffJson(await reviewChange(planning, openBaseAtRef(planning, base)));
}

/** The cycles, the most harmful first, and the reads that come too early while modules load. */
export async function cycles(options: PlanOptions = {}): Promise<CyclesJson> {
  const planning = await openContextFromOptions(options);
  return toCyclesJson(planning.snapshot.root, await reportAllCycles(planning));
}

/** The parallel batches and the ordered stages. */
export async function matrix(options: MatrixOptions = {}): Promise<MatrixJson> {
  return toMatrixJson(await planAndSchedule(await openContextFromOptions(options)));
}

/** Options pass through the same checks as flags, since a caller in JavaScript has no type checker. */
function openContextFromOptions(options: Partial<DiffOptions> & MatrixOptions): Promise<PlanningContext> {
  const { path = '.', env = process.env, onWarning } = options;
  const settings: Record<string, [label: string, value: unknown]> = {
    ecosystem: ['ecosystems', options.ecosystems],
    entry: ['entries', options.entries],
    exclude: ['exclude', options.exclude],
    options: ['options', formatOptions(options.options)],
    offline: ['offline', options.offline],
    base: ['base', options.base],
    'fail-on': ['failOn', options.failOn?.length === 0 ? 'none' : options.failOn],
    'max-depth': ['maxDepth', options.maxDepth],
    select: ['select', options.select],
    stages: ['stages', options.stages],
    'max-jobs': ['maxJobs', options.maxJobs],
    task: ['tasks', options.tasks],
  };
  const overrides = parseSettings({
    getValues: (name) => [settings[name]?.[1] ?? []].flat().map(String),
    getLabel: (name) => `The option "${settings[name]?.[0]}"`,
  });
  return openPlanningContext({
    path,
    overrides,
    host: { env, warn: (message) => onWarning?.(message), progress() {} },
  });
}
