export { build, dryRun } from '../tasks/engine/build.js';
export { type Pruned, prune } from '../tasks/engine/prune.js';
export type { BuildEvents, BuildOptions, Outcome, Standing, State, Task, TaskContext, TaskReport, VersionOf, } from '../tasks/engine/task.js';
export { type Key, keys, type Requirement } from '../tasks/store/keys.js';
