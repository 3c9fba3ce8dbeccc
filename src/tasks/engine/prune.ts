import { lstatSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { namesOnDisk } from '../../snapshot/disk.js';
import { hashText } from '../store/hashes.js';
import { listContentHashes, type Part, STORE_VERSION } from '../store/store.js';
import { ABSENT, computeFingerprint } from '../store/trace.js';
import { BuildContext } from './build-context.js';
import { tasksUnder } from './dirty-check.js';
import type { BuildOptions } from './task.js';

export interface Pruned {
  /** How many tasks' records went. */
  readonly tasks: number;
  readonly entries: number;
  readonly bytes: number;
}

/** Keeps the last result of the targets and of all under them, and deletes the rest of the store. No output goes. */
export async function prune(options: BuildOptions, { isDryRun = false } = {}): Promise<Pruned> {
  const context = new BuildContext(options);
  context.graph.checkNames(context.targets);
  if (!context.store.exists()) return { tasks: 0, entries: 0, bytes: 0 };
  return context.exclusively(async () => {
    const { store, files } = context;
    const live = new Set(context.targets);
    const [fingerprints, contents] = [new Set<string>(), new Set<string>()];
    for (const name of live) {
      for (const other of tasksUnder(context, name)) live.add(other);
      const { built } = context.record(name);
      if (!built || context.graph.task(name).trace === 'verifying') continue;
      const fingerprint = computeFingerprint(name, built.steps[0] ?? []);
      fingerprints.add(fingerprint);
      for (const hash of listContentHashes(built)) contents.add(hash);
      if (!isDryRun && store.traces(fingerprint).length > 1) store.saveTraces(fingerprint, [built]);
    }
    const allBut = (part: Part, kept: ReadonlySet<string>): string[] =>
      namesOnDisk(store.pathOf(part)).flatMap((name) => (kept.has(name) ? [] : store.pathOf(part, name)));
    const records = allBut('tasks', new Set([...live].map(hashText)));
    const otherFormats = namesOnDisk(store.folder)
      .filter((name) => /^v\d+$/.test(name) && name !== `v${STORE_VERSION}`)
      .map((name) => join(store.folder, name));
    const garbage = [
      ...records,
      ...allBut('traces', fingerprints),
      ...allBut('contents', contents),
      ...otherFormats,
    ];
    const bytes = garbage.reduce((sum, path) => sum + lstatSync(path).size, 0);
    if (!isDryRun) {
      for (const path of garbage) rmSync(path, { recursive: true, force: true });
      store.saveKnownHashes(new Map([...files.hashes].filter(([path]) => files.writeStamp(path) !== ABSENT)));
    }
    return { tasks: records.length, entries: garbage.length, bytes };
  });
}
