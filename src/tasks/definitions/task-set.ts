import type { PlanningContext } from '../../projects/planning-context.js';
import type { PlannedProject } from '../../projects/projects.js';
import type { BuildOptions, Task } from '../engine/task.js';
import type { ConfiguredTask } from './configured.js';
import { ScanCache } from './scan-cache.js';
import { type DefinedTasks, defineTemplateTasks } from './template-tasks.js';

/** Every task that the settings define. */
export interface TaskSet {
  readonly tasks: readonly ConfiguredTask[];
  /** The tasks that the `task` setting asks for. It is `undefined` without that setting. */
  readonly requested: readonly string[] | undefined;
  /** Returns the options for the engine. `createRunner` makes each task's `run`, which otherwise does nothing. */
  buildOptions(createRunner?: (task: ConfiguredTask) => Task['run']): BuildOptions;
  /** Keeps the results of scanning the units' files in the store, for the next run. */
  saveScans(): void;
}

/** With the `task` setting, a unit has one task for each name. Without it, a unit has the one task of its template. */
export async function defineTasks(
  planning: PlanningContext,
  projects: readonly PlannedProject[],
): Promise<TaskSet> {
  const { snapshot, scope, host, settings } = planning;
  const scanCache = new ScanCache(planning);
  const defined: DefinedTasks & { readonly requested?: readonly string[] } =
    settings.tasks.length > 0
      ? await (await import('./named/named-tasks.js')).defineNamedTasks(planning, projects, scanCache)
      : await defineTemplateTasks(planning, projects, scanCache);
  const { tasks, definitions, requested } = defined;
  return {
    tasks,
    requested,
    buildOptions: (createRunner) => ({
      root: snapshot.diskPath(scope),
      tasks: tasks.map((task) => ({
        ...task,
        folder: task.command?.folder,
        run: createRunner?.(task) ?? (async () => {}),
      })),
      env: host.env,
      gitStatus: definitions.gitStatus,
      value: (name, versionOf) => definitions.computeValue(name, versionOf),
    }),
    saveScans: () => scanCache.save(),
  };
}
