// Adds the build store's state to plans. This is apart from `stored-state.ts`, so that the build engine is loaded
// only when there is a store.
import { childPath } from '../common/paths.js';
import type { PlanningContext } from '../projects/planning-context.js';
import type { PlannedProject } from '../projects/projects.js';
import { hasTasks } from '../projects/task-names.js';
import { STORE_FOLDER } from '../tasks/store/safe-paths.js';

/** Returns the projects with `plan.stored` filled in from the build store, if there is one. */
export async function withStoredState(
  planning: PlanningContext,
  projects: readonly PlannedProject[],
): Promise<readonly PlannedProject[]> {
  const { config, settings, snapshot, scope } = planning;
  // With several tasks for each unit, no one task says whether a unit is cached.
  if (settings.tasks.length > 0) return projects;
  if (!hasTasks(config) || !snapshot.isFolder(childPath(scope, STORE_FOLDER))) return projects;
  const included = projects.filter(({ isReportOnly }) => !isReportOnly);
  const states = await (await import('./stored-state.js')).readStoredStates(planning, included);
  return projects.map((project) => ({
    ...project,
    plan: { ...project.plan, stored: states.get(project.plan) },
  }));
}
