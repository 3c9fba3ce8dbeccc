// Reading every task's record, and comparing it requirement by requirement, is most of the engine's work when little
// has changed. A checkpoint keeps one hash for each task that a build left up to date. While that hash stays the same,
// the task is skipped without its record being read.
import { lstatSync } from 'node:fs';
import { addTo, getOrCreate } from '../../common/collections.js';
import type { FileTree } from '../store/files.js';
import { hashShortly, hashText } from '../store/hashes.js';
import { isOfKind, keyName, parseKeyPatterns, type Requirement } from '../store/keys.js';
import type { Store } from '../store/store.js';
import type { Trace } from '../store/trace.js';
import { hashVariables, observeFiles } from './observations.js';
import type { BuildOptions, Task, TaskReport } from './task.js';

export const UNCHANGED = 'nothing that it depends on changed';

export interface CheckpointEntry {
  readonly name: string;
  /** A hash of the versions of the task's requirements, other than tasks, and of its outputs. */
  readonly digest: string;
  readonly outputs: readonly string[];
  readonly dependencies: readonly string[];
  /** The other tasks that may write among its inputs or outputs. */
  readonly neighbours: readonly string[];
  readonly result: string;
  readonly seconds: number;
}

/** A checkpoint holds only for the task definitions that it was made with. The caller must see to that. */
export interface Checkpoint {
  /** The stamp of the store's records, which shows whether another build has changed one since. */
  readonly recordsStamp: string;
  readonly entries: readonly CheckpointEntry[];
}

export function readRecordsStamp(store: Store): string {
  const stats = lstatSync(store.pathOf('tasks'), { throwIfNoEntry: false });
  return `${stats?.mtimeMs}:${stats?.ctimeMs}:${stats?.ino}`;
}

/** Returns undefined when a digest cannot show that the task is up to date, so that its record must be read. */
export function digestTrace(
  { requires = [], cache }: Task,
  { steps, outputs, folders, undeclaredOutputs }: Trace,
): string | undefined {
  if (cache === false || steps.length > 1) return undefined;
  // The digest would not show that one of these is gone.
  if (undeclaredOutputs || folders?.some(({ isEmpty }) => isEmpty)) return undefined;
  const recorded = new Map(steps[0]?.map(([key, version]) => [key, version]));
  const keys = requires.filter((key) => !isOfKind(key, 'task'));
  // A file that is both an input and an output is missing from the trace.
  if (keys.some((key) => isOfKind(key, 'probe') || !recorded.has(key))) return undefined;
  return hashShortly([keys.map((key) => recorded.get(key)), outputs.map(({ version }) => version)]);
}

/** Finds, among the targets and the tasks around them, those that nothing in this build can make run. */
export function findUnchangedTasks(
  options: BuildOptions,
  files: FileTree,
  checkpoint: Checkpoint,
): Map<string, CheckpointEntry> {
  const entries = new Map(checkpoint.entries.map((entry) => [entry.name, entry]));
  const tasks = new Map(options.tasks.map((task) => [task.name, task]));
  const digester = new Digester(options, files);
  const unchanged = new Map<string, CheckpointEntry>();
  const changed: string[] = [];
  const dependents = new Map<string, string[]>();
  const pending = new Set(options.targets ?? tasks.keys());
  for (const name of pending) {
    const entry = entries.get(name);
    const task = tasks.get(name);
    if (entry && task && digester.matches(task, entry)) unchanged.set(name, entry);
    else changed.push(name);
    for (const other of entry?.dependencies.concat(entry.neighbours) ?? []) {
      pending.add(other);
      addTo(dependents, other, name);
    }
  }
  for (const name of changed) {
    for (const dependent of dependents.get(name) ?? []) {
      if (unchanged.delete(dependent)) changed.push(dependent);
    }
  }
  return unchanged;
}

export function reportUnchanged({ name, seconds }: CheckpointEntry): TaskReport {
  return { name, state: 'present', outcome: 'skipped', reason: UNCHANGED, seconds };
}

/** Computes from the working tree what `digestTrace` computes from a trace. */
class Digester {
  private readonly versions = new Map<Requirement, string | undefined>();

  constructor(
    private readonly options: BuildOptions,
    private readonly files: FileTree,
  ) {}

  matches({ requires = [] }: Task, { digest, outputs }: CheckpointEntry): boolean {
    const { files } = this;
    try {
      const inputs: (string | undefined)[] = [];
      for (const key of requires) {
        if (key.startsWith('file:')) inputs.push(files.readInputVersion(keyName(key)));
        else if (!isOfKind(key, 'task'))
          inputs.push(getOrCreate(this.versions, key, () => this.readVersion(key)));
      }
      return digest === hashShortly([inputs, outputs.map((path) => files.readOutputVersion(path))]);
    } catch {
      // The full check reports the error.
      return false;
    }
  }

  private readVersion(key: Requirement): string | undefined {
    const { options, files } = this;
    if (isOfKind(key, 'env')) return hashVariables(options.env ?? process.env, keyName(key));
    if (isOfKind(key, 'files')) return observeFiles(files, key, files.listInputs(parseKeyPatterns(key)))[1];
    const value = options.value?.(keyName(key), (path) => files.readTreeVersion(path));
    return typeof value === 'string' ? hashText(value) : undefined;
  }
}
