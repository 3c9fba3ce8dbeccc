// Results as they travel between machines: a bundle is a store that holds only traces and their contents.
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

/** The last result of each of these tasks, where the store keeps its contents. */
export function readLastResults(store: Store, tasks: readonly string[]): SharedResult[] {
  return tasks.flatMap((task): SharedResult[] => {
    const trace = store.record(task)?.built;
    const fingerprint = computeFingerprint(task, trace?.steps[0] ?? []);
    return trace && store.traces(fingerprint).length > 0 ? [{ task, fingerprint, trace }] : [];
  });
}

/** Whether all could be written. */
export function writeBundle(from: Store, results: readonly SharedResult[], folder: string): boolean {
  let isWhole = true;
  const bundle = new Store(folder, () => {
    isWhole = false;
  });
  bundle.create();
  for (const { fingerprint, trace } of results) {
    for (const hash of listContentHashes(trace)) bundle.saveFile(hash, from.contentPath(hash));
    bundle.addTrace(fingerprint, trace);
  }
  return isWhole;
}
