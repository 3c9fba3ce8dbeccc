// Reads from the build store which units are up to date, and how long their tasks took.
import type { Plan, StoredState } from '../analysis/plan/plan.js';
import { getOrCreate } from '../common/collections.js';
import { errorMessage } from '../common/errors.js';
import { childPath, joinPath } from '../common/paths.js';
import type { PlanningContext } from '../projects/planning-context.js';
import type { PlannedProject } from '../projects/projects.js';
import { defineTasks } from '../tasks/definitions/define-tasks.js';
import type { TaskSet } from '../tasks/definitions/task-set.js';
import { BuildContext } from '../tasks/engine/build-context.js';
import { checkTargets } from '../tasks/engine/dirty-check.js';
import { STORE_FOLDER } from '../tasks/store/safe-paths.js';
import { Store } from '../tasks/store/store.js';

/** Reads which units are up to date. Planning runs no command, so a task with a probe never counts as cached. */
export async function readStoredStates(
  planning: PlanningContext,
  projects: readonly PlannedProject[],
): Promise<Map<Plan, StoredState>> {
  const { snapshot, scope, host } = planning;
  const states = new Map<Plan, { cached: Set<string>; seconds: Map<string, number> }>();
  try {
    const set = await defineTasks(planning, projects);
    const mayRead = (path: string): boolean => snapshot.realPath(joinPath(scope, path)) !== undefined;
    const context = new BuildContext({ ...set.buildOptions(), mayRead });
    if (!context.store.exists()) return states;
    const unitsByTask = new Map(set.tasks.map(({ name, unit }) => [name, unit]));
    for (const { name, state, seconds } of await checkTargets(context)) {
      const unit = unitsByTask.get(name);
      if (!unit) continue;
      const stored = getOrCreate(states, unit.plan, () => ({
        cached: new Set<string>(),
        seconds: new Map(),
      }));
      if (state === 'present') stored.cached.add(unit.name);
      if (seconds !== undefined) stored.seconds.set(unit.name, seconds);
    }
  } catch (error) {
    host.warn(`The build store was not read, so no unit counts as cached: ${errorMessage(error)}`);
    states.clear();
  }
  return states;
}

/** Returns how many seconds each task took when it last ran in this folder. */
export function readTaskDurations(
  { snapshot, scope }: PlanningContext,
  { tasks }: TaskSet,
): Map<string, number> {
  const durations = new Map<string, number>();
  const store = new Store(snapshot.diskPath(childPath(scope, STORE_FOLDER)));
  if (!store.exists()) return durations;
  for (const { name } of tasks) {
    const seconds = store.readRecord(name)?.seconds;
    if (seconds !== undefined) durations.set(name, seconds);
  }
  return durations;
}
