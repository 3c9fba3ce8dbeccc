import { childPath } from '../common/paths.js';
import type { Workspace } from '../projects/planning-context.js';
import { hasTasks, type PlannedProject } from '../projects/projects.js';
import { STORE_FOLDER } from '../tasks/store/safe-paths.js';

/** The projects with `plan.stored` filled in from the build store, where there is one. */
export async function withStoredState(
  workspace: Workspace,
  projects: readonly PlannedProject[],
): Promise<readonly PlannedProject[]> {
  const { config, snapshot, scope } = workspace;
  if (!hasTasks(config) || !snapshot.isFolder(childPath(scope, STORE_FOLDER))) return projects;
  const states = await (await import('./stored-state.js')).storedStates(workspace, projects);
  return projects.map((project) => ({
    ...project,
    plan: { ...project.plan, stored: states.get(project.plan) },
  }));
}
