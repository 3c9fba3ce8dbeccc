import { join, resolve } from 'node:path';
import { getOrCreate } from '../../common/collections.js';
import { Files } from '../store/files.js';
import { lock } from '../store/lock.js';
import { STORE_FOLDER } from '../store/safe-paths.js';
import { Store } from '../store/store.js';
import type { TaskRecord } from '../store/trace.js';
import type { BuildOptions, GitStatus } from './task.js';
import { TaskGraph } from './task-graph.js';

/** What the parts of one build share: the tasks, the tree and the store. */
export class BuildContext {
  readonly graph: TaskGraph;
  readonly targets: readonly string[];
  readonly store: Store;
  readonly files: Files;
  /** The results of the tasks that are up to date. */
  readonly results = new Map<string, string>();
  private readonly records = new Map<string, TaskRecord>();

  constructor(readonly options: BuildOptions) {
    const root = resolve(options.root);
    this.graph = new TaskGraph(options.tasks);
    this.targets = options.targets ?? [...this.graph.tasks.keys()];
    this.store = new Store(join(root, STORE_FOLDER), (message) => this.warn(message));
    this.files = new Files(root, this.store.knownHashes(), options.mayRead);
  }

  /** Does `work` while no other run uses this store. Call it before reading any record. */
  async exclusively<Result>(work: () => Promise<Result>): Promise<Result> {
    this.store.create();
    const onWait = (processId: string): void =>
      this.warn(`Waiting for another run in this folder (process ${processId}).`);
    const unlock = await lock(this.store.pathOf('locks'), onWait, this.options.signal);
    try {
      this.store.clearScratch();
      return await work();
    } finally {
      unlock();
    }
  }

  record(name: string): TaskRecord {
    return getOrCreate(this.records, name, () => this.store.record(name) ?? { name, made: [], folders: [] });
  }

  update(name: string, changes: Partial<TaskRecord>): void {
    const record = { ...this.record(name), ...changes };
    this.records.set(name, record);
    this.store.saveRecord(record);
  }

  gitStatus(path: string): GitStatus {
    return (this.options.gitStatus ?? this.options.standing)?.(path) ?? 'untracked';
  }

  warn(message: string): void {
    this.options.events?.warn?.(message);
  }
}
