import { readFileSync } from 'node:fs';
import { groupBy, isRecord } from '../common/collections.js';
import { errorMessage, InputError } from '../common/errors.js';
import { showFolder } from '../common/paths.js';
import { count } from '../common/wording.js';
import { CONFIG_FILE, TASKS_ECOSYSTEM } from '../config/settings.js';
import type { PlanningContext } from '../projects/planning-context.js';
import { jobInPlanFile } from '../report/json/plan-file.js';
import type { TaskSet } from '../tasks/definitions/task-set.js';

/** A unit of a matrix entry. When the entry mixes projects, it does not say which one each unit belongs to. */
interface JobUnit {
  readonly name: string;
  readonly ecosystem?: string | undefined;
  readonly project?: string | undefined;
}

/** Returns the names of the tasks that build the units of a matrix entry. */
export function findJobTargets(
  job: string,
  planFile: string | undefined,
  set: TaskSet,
  { config, host }: PlanningContext,
): string[] {
  const byUnit = groupBy(set.tasks, ({ unit }) => unit?.name);
  const hasCommand = ({ ecosystem = '' }: JobUnit): boolean =>
    ecosystem === TASKS_ECOSYSTEM || Object.hasOwn(config.units ?? {}, ecosystem);
  const withoutTask: JobUnit[] = [];
  const targets = readJobUnits(job, planFile).flatMap((wanted) => {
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
    if (tasks.length === 0) withoutTask.push(wanted);
    return tasks.map(({ name }) => name);
  });
  if (withoutTask[0]) {
    host.warn(
      `No task builds ${count(withoutTask.length, 'unit')} of this job, such as "${withoutTask[0].name}". ` +
        `Add a template under "units" in ${CONFIG_FILE}, or leave the ecosystem out.`,
    );
  }
  return targets;
}

function readJobUnits(job: string, planFile: string | undefined): readonly JobUnit[] {
  const advice = 'The input "job" must be one matrix entry. Write it as ${{ toJSON(matrix) }}.';
  const entry = parseJsonInput(() => job, advice);
  if (!isRecord(entry)) throw new InputError(advice);
  if (planFile !== undefined && typeof entry.id === 'string') {
    const content = parseJsonInput(
      () => readFileSync(planFile, 'utf8'),
      'The input "plan-file" names no plan file.',
    );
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

function parseJsonInput(read: () => string, advice: string): unknown {
  try {
    return JSON.parse(read());
  } catch (error) {
    throw new InputError(`${advice} (${errorMessage(error)})`);
  }
}
