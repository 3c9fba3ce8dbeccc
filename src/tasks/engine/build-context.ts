import { join, resolve } from 'node:path';
import { getOrCreate } from '../../common/collections.js';
import { FileTree } from '../store/files.js';
import { acquireLock } from '../store/lock.js';
import { STORE_FOLDER } from '../store/safe-paths.js';
import { Store } from '../store/store.js';
import type { TaskRecord } from '../store/trace.js';
import type { BuildOptions, GitStatus } from './task.js';
import { TaskGraph } from './task-graph.js';

/** Holds what the parts of one build share: the tasks, the working tree and the store. */
export class BuildContext {
  readonly graph: TaskGraph;
  readonly targets: readonly string[];
  readonly store: Store;
  readonly files: FileTree;
  /** Maps each task that is known to be up to date to its result. */
  readonly results = new Map<string, string>();
  private readonly records = new Map<string, TaskRecord>();
  private readonly writtenVersions = new WeakMap<TaskRecord, Map<string, string>>();

  constructor(
    readonly options: BuildOptions,
    files?: FileTree,
  ) {
    const root = resolve(options.root);
    this.graph = new TaskGraph(options.tasks);
    this.targets = options.targets ?? [...this.graph.tasks.keys()];
    this.store = new Store(join(root, STORE_FOLDER), (message) => this.warn(message));
    this.files = files ?? new FileTree(root, this.store.readKnownHashes(), options.mayRead);
  }

  /** Does `work` while no other run uses this store. Call this before reading any record. */
  async withLock<Result>(work: () => Promise<Result>): Promise<Result> {
    this.store.create();
    const onWait = (processId: string): void =>
      this.warn(`Waiting for another run in this folder (process ${processId}).`);
    const unlock = await acquireLock(this.store.pathOf('locks'), onWait, this.options.signal);
    try {
      this.store.clearScratch();
      return await work();
    } finally {
      unlock();
    }
  }

  saveNewHashes(): void {
    if (this.files.hasNewHashes) this.store.saveKnownHashes(this.files.hashes);
    this.files.hasNewHashes = false;
  }

  getRecord(name: string): TaskRecord {
    return getOrCreate(
      this.records,
      name,
      () => this.store.readRecord(name) ?? { name, made: [], folders: [] },
    );
  }

  updateRecord(name: string, changes: Partial<TaskRecord>): void {
    const record = { ...this.getRecord(name), ...changes };
    this.records.set(name, record);
    this.store.saveRecord(record);
  }

  /** Returns the version that a task last wrote to a path, or undefined if it wrote none. */
  findWrittenVersion(name: string, path: string): string | undefined {
    const record = this.getRecord(name);
    let versions = this.writtenVersions.get(record);
    if (!versions) {
      const written = [...(record.rewritten ?? []), ...record.made];
      versions = new Map(written.map((output) => [output.path, output.version]));
      this.writtenVersions.set(record, versions);
    }
    return versions.get(path);
  }

  /** Returns the versions that the tasks whose outputs overlap those of `name` last wrote to a path. */
  listVersionsWrittenByOthers(name: string, path: string): string[] {
    const others = [...this.graph.findTasksWithOverlappingOutputs(name)];
    return others.flatMap((other) => this.findWrittenVersion(other, path) ?? []);
  }

  getGitStatus(path: string): GitStatus {
    return (this.options.gitStatus ?? this.options.standing)?.(path) ?? 'untracked';
  }

  warn(message: string): void {
    this.options.events?.warn?.(message);
  }
}
