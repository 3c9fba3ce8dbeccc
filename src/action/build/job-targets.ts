import { groupBy } from '../../common/collections.js';
import { count } from '../../common/wording.js';
import { CONFIG_FILE, TASKS_ECOSYSTEM } from '../../config/settings.js';
import type { PlanningContext } from '../../projects/planning-context.js';
import type { TaskSet } from '../../tasks/definitions/task-set.js';
import { canBelongTo, createMissingUnitError, type JobUnit } from './job-entry.js';

/** Returns the names of the tasks that build the units of a matrix entry. */
export function findJobTargets(
  units: readonly JobUnit[],
  set: TaskSet,
  { config, host }: PlanningContext,
): string[] {
  if (set.requested) return findNamedTasks(units, set);
  const tasksByUnit = groupBy(set.tasks, ({ unit }) => unit?.name);
  const hasCommand = ({ ecosystem = '' }: JobUnit): boolean =>
    ecosystem === TASKS_ECOSYSTEM || Object.hasOwn(config.units ?? {}, ecosystem);
  const withoutTask: JobUnit[] = [];
  const targets = units.flatMap((wanted) => {
    const tasks = (tasksByUnit.get(wanted.name) ?? []).filter(
      ({ unit }) => unit && canBelongTo(wanted, unit.plan),
    );
    if (tasks.length === 0 && hasCommand(wanted)) throw createMissingUnitError(wanted);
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

/** With the `task` setting, the units of a matrix are tasks already. */
function findNamedTasks(units: readonly JobUnit[], set: TaskSet): string[] {
  const taskNames = new Set(set.tasks.map(({ name }) => name));
  const missing = units.find(({ name }) => !taskNames.has(name));
  if (missing) throw createMissingUnitError(missing);
  return units.map(({ name }) => name);
}
