import { lstatSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { namesOnDisk } from '../../snapshot/disk.js';
import { hashText } from '../store/hashes.js';
import { contentsOf, type Part, STORE_VERSION } from '../store/store.js';
import { ABSENT, fingerprintOf } from '../store/trace.js';
import { Site } from './build-context.js';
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
  const site = new Site(options);
  site.graph.checkNames(site.targets);
  if (!site.store.exists()) return { tasks: 0, entries: 0, bytes: 0 };
  return site.exclusively(async () => {
    const { store, files } = site;
    const live = new Set(site.targets);
    const [fingerprints, contents] = [new Set<string>(), new Set<string>()];
    for (const name of live) {
      for (const other of tasksUnder(site, name)) live.add(other);
      const { built } = site.record(name);
      if (!built || site.graph.task(name).trace === 'verifying') continue;
      const fingerprint = fingerprintOf(name, built.steps[0] ?? []);
      fingerprints.add(fingerprint);
      for (const hash of contentsOf(built)) contents.add(hash);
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
