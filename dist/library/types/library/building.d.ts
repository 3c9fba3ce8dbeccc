export { type Pruned, prune } from '../tasks/engine/prune.js';
export { build, dryRun } from '../tasks/engine/running/build.js';
export type { BuildEvents, BuildOptions, GitStatus, Outcome, Standing, State, Task, TaskContext, TaskReport, VersionOf, WrittenInput, } from '../tasks/engine/task.js';
export { type Key, keys, type Requirement } from '../tasks/store/keys.js';
