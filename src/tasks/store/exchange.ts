// Results travel between machines in bundles. A bundle is a store that holds only traces and their contents.
import { join, resolve } from 'node:path';
import { STORE_FOLDER } from './safe-paths.js';
import { listContentHashes, Store } from './store.js';
import { computeFingerprint, type Trace } from './trace.js';

export interface SharedResult {
  readonly task: string;
  readonly fingerprint: string;
  readonly trace: Trace;
}

export function openStore(root: string): Store {
  return new Store(join(resolve(root), STORE_FOLDER));
}

/** Returns the last result of each of these tasks, leaving out those that cannot be restored. */
export function readLastResults(store: Store, tasks: readonly string[]): SharedResult[] {
  return tasks.flatMap((task): SharedResult[] => {
    const trace = store.readRecord(task)?.built;
    if (!trace || trace.isIncomplete) return [];
    const fingerprint = computeFingerprint(task, trace.steps[0] ?? []);
    return store.traces(fingerprint).length > 0 ? [{ task, fingerprint, trace }] : [];
  });
}

/** Returns false when any part could not be written. */
export function writeBundle(from: Store, results: readonly SharedResult[], folder: string): boolean {
  let isComplete = true;
  const bundle = new Store(folder, () => {
    isComplete = false;
  });
  bundle.create();
  for (const { fingerprint, trace } of results) {
    for (const hash of listContentHashes(trace)) bundle.saveFile(hash, from.contentPath(hash));
    bundle.addTrace(fingerprint, trace);
  }
  return isComplete;
}
