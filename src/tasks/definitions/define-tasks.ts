import { childPath } from '../../common/paths.js';
import type { PlanningContext } from '../../projects/planning-context.js';
import type { PlannedProject } from '../../projects/projects.js';
import { STORE_FOLDER } from '../store/safe-paths.js';
import { StoredTree } from './cache/reads.js';
import { ScanCache } from './cache/scan-cache.js';
import { createTaskSet, type TaskSet } from './task-set.js';
import { type DefinedTasks, defineTemplateTasks } from './template-tasks.js';

/** With the `task` setting, a unit has one task for each name. Without it, a unit has the one task of its template. */
export async function defineTasks(
  planning: PlanningContext,
  projects: readonly PlannedProject[],
  scanCache: ScanCache = openExistingScanCache(planning),
): Promise<TaskSet> {
  const defined: DefinedTasks & { readonly requested?: readonly string[] } =
    planning.settings.tasks.length > 0
      ? await (await import('./named/named-tasks.js')).defineNamedTasks(planning, projects, scanCache)
      : await defineTemplateTasks(planning, projects, scanCache);
  const { tasks, definitions, requested } = defined;
  return createTaskSet(planning, planning.host.env, {
    tasks,
    requested,
    values: definitions.values.definitions,
  });
}

function openExistingScanCache(planning: PlanningContext): ScanCache {
  const hasStore = planning.snapshot.source.kindOf(childPath(planning.scope, STORE_FOLDER)) === 'folder';
  return new ScanCache(planning, hasStore ? new StoredTree(planning) : undefined);
}
