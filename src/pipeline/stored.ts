import { childPath } from '../common/paths.js';
import type { PlanningContext } from '../projects/planning-context.js';
import { hasTasks, type PlannedProject } from '../projects/projects.js';
import { STORE_FOLDER } from '../tasks/store/safe-paths.js';

/** The projects with `plan.stored` filled in from the build store, where there is one. */
export async function withStoredState(
  planning: PlanningContext,
  projects: readonly PlannedProject[],
): Promise<readonly PlannedProject[]> {
  const { config, snapshot, scope } = planning;
  if (!hasTasks(config) || !snapshot.isFolder(childPath(scope, STORE_FOLDER))) return projects;
  const included = projects.filter(({ isReportOnly }) => !isReportOnly);
  const states = await (await import('./stored-state.js')).storedStates(planning, included);
  return projects.map((project) => ({
    ...project,
    plan: { ...project.plan, stored: states.get(project.plan) },
  }));
}
