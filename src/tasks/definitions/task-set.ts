import type { Host } from '../../common/host.js';
import type { WorkingTree } from '../../snapshot/working-tree.js';
import type { BuildOptions, Task } from '../engine/task.js';
import type { ConfiguredTask } from './configured.js';
import { createGitStatus } from './git-status.js';
import { createValueReader, type ValueDefinitions } from './values.js';

/** Every task that the settings define. */
export interface TaskSet {
  readonly tasks: readonly ConfiguredTask[];
  readonly values: ValueDefinitions;
  /** The tasks that the `task` setting asks for. It is `undefined` without that setting. */
  readonly requested: readonly string[] | undefined;
  /** Returns the options for the engine. `createRunner` makes each task's `run`, which otherwise does nothing. */
  buildOptions(createRunner?: (task: ConfiguredTask) => Task['run']): BuildOptions;
}

export function createTaskSet(
  tree: WorkingTree,
  env: Host['env'],
  { tasks, values, requested }: Omit<TaskSet, 'buildOptions'>,
): TaskSet {
  return {
    tasks,
    values,
    requested,
    buildOptions: (createRunner) => ({
      root: tree.snapshot.diskPath(tree.scope),
      tasks: tasks.map((task) => ({
        ...task,
        folder: task.command?.folder,
        run: createRunner?.(task) ?? (async () => {}),
      })),
      env,
      gitStatus: createGitStatus(tree),
      value: createValueReader(values, env),
    }),
  };
}
