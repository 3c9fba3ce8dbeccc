import { readFileSync } from 'node:fs';
import { groupBy, isRecord } from '../common/collections.js';
import { errorMessage, InputError } from '../common/errors.js';
import { showFolder } from '../common/paths.js';
import { count } from '../common/wording.js';
import { CONFIG_FILE, TASKS_ECOSYSTEM } from '../config/settings.js';
import type { PlanningContext } from '../projects/planning-context.js';
import { jobInPlanFile } from '../report/json/plan-file.js';
import type { TaskSet } from '../tasks/definitions/task-set.js';

/** A matrix entry of several projects does not say whose each unit is. */
interface JobUnit {
  readonly name: string;
  readonly ecosystem?: string | undefined;
  readonly project?: string | undefined;
}

/** The tasks of the matrix entry's units. */
export function jobTargets(
  job: string,
  planFile: string | undefined,
  set: TaskSet,
  { config, host }: PlanningContext,
): string[] {
  const byUnit = groupBy(set.tasks, ({ unit }) => unit?.name);
  const hasCommand = ({ ecosystem = '' }: JobUnit): boolean =>
    ecosystem === TASKS_ECOSYSTEM || Object.hasOwn(config.units ?? {}, ecosystem);
  const unbuilt: JobUnit[] = [];
  const targets = unitsOf(job, planFile).flatMap((wanted) => {
    const tasks = (byUnit.get(wanted.name) ?? []).filter(
      ({ unit }) =>
        unit &&
        (wanted.ecosystem ?? unit.plan.ecosystem) === unit.plan.ecosystem &&
        (wanted.project ?? showFolder(unit.plan.folder)) === showFolder(unit.plan.folder),
    );
    if (tasks.length === 0 && hasCommand(wanted)) {
      throw new InputError(
        `The job's unit "${wanted.name}" is not in this checkout. Give this job the commit and inputs of the plan job.`,
      );
    }
    if (tasks.length === 0) unbuilt.push(wanted);
    return tasks.map(({ name }) => name);
  });
  if (unbuilt[0]) {
    host.warn(
      `Nothing builds ${count(unbuilt.length, 'unit')} of this job, such as "${unbuilt[0].name}". ` +
        `Give a template under "units" in ${CONFIG_FILE}, or leave the ecosystem out.`,
    );
  }
  return targets;
}

function unitsOf(job: string, planFile: string | undefined): readonly JobUnit[] {
  const advice = 'The input "job" must be one matrix entry. Give it as ${{ toJSON(matrix) }}.';
  const entry = parsed(() => job, advice);
  if (!isRecord(entry)) throw new InputError(advice);
  if (planFile !== undefined && typeof entry.id === 'string') {
    const content = parsed(() => readFileSync(planFile, 'utf8'), 'The input "plan-file" names no plan file.');
    return jobInPlanFile(content, entry.id, planFile).units;
  }
  if (!Array.isArray(entry.units)) {
    throw new InputError(
      typeof entry.id === 'string' ? 'The entry has no "units". Give "plan-file" too.' : advice,
    );
  }
  const ecosystem =
    typeof entry.ecosystem === 'string' && entry.ecosystem !== 'mixed' ? entry.ecosystem : undefined;
  return entry.units.map((name) => ({ name: String(name), ecosystem }));
}

function parsed(read: () => string, advice: string): unknown {
  try {
    return JSON.parse(read());
  } catch (error) {
    throw new InputError(`${advice} (${errorMessage(error)})`);
  }
}
