import type { Pruned } from '../../tasks/engine/prune.js';
import type { TaskReport } from '../../tasks/engine/task.js';

export interface RunJson {
  readonly version: 1;
  /** Each task comes after its dependencies. */
  readonly tasks: readonly TaskReport[];
}

export interface PruneJson extends Pruned {
  readonly version: 1;
}
