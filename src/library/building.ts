// Exports the part of the library that builds tasks. `Standing` is an older name for `GitStatus`.

export { type Pruned, prune } from '../tasks/engine/prune.js';
export { build, dryRun } from '../tasks/engine/running/build.js';
export type {
  BuildEvents,
  BuildOptions,
  GitStatus,
  Outcome,
  Standing,
  State,
  Task,
  TaskContext,
  TaskReport,
  VersionOf,
  WrittenInput,
} from '../tasks/engine/task.js';
export { type Key, keys, type Requirement } from '../tasks/store/keys.js';
