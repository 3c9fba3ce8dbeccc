// Deletes old results from the store, for `buildplan prune`.
import { lstatSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { listNamesOnDisk } from '../../snapshot/disk.js';
import { hashText } from '../store/hashes.js';
import { listContentHashes, STORE_VERSION, type Store, type StoreSection } from '../store/store.js';
import { ABSENT, computeFingerprint, type Trace } from '../store/trace.js';
import { BuildContext } from './build-context.js';
import { listDependencies } from './dirty-check.js';
import type { BuildOptions } from './task.js';

export interface Pruned {
  /** How many tasks had their record deleted. */
  readonly tasks: number;
  readonly entries: number;
  readonly bytes: number;
}

/**
 * Keeps the last result of the targets and their dependencies, and deletes the other results from the store. It
 * deletes no output and no backup.
 */
export async function prune(options: BuildOptions, { isDryRun = false } = {}): Promise<Pruned> {
  const context = new BuildContext(options);
  context.graph.checkNames(context.targets);
  if (!context.store.exists()) return { tasks: 0, entries: 0, bytes: 0 };
  return context.withLock(async () => {
    const { store, files } = context;
    const keptTasks = new Set(context.targets);
    for (const name of keptTasks) {
      for (const dependency of listDependencies(context, name)) keptTasks.add(dependency);
    }
    const keptTraces = readLastTraces(context, keptTasks);
    const records = listEntriesExcept(store, 'tasks', [...keptTasks].map(hashText));
    const garbage = [
      ...records,
      ...listEntriesExcept(store, 'traces', [...keptTraces.keys()]),
      ...listEntriesExcept(store, 'contents', [...keptTraces.values()].flatMap(listContentHashes)),
      ...listOtherFormats(store),
    ];
    const bytes = garbage.reduce((sum, path) => sum + lstatSync(path).size, 0);
    if (!isDryRun) {
      for (const [fingerprint, trace] of keptTraces) {
        if (store.traces(fingerprint).length > 1) store.saveTraces(fingerprint, [trace]);
      }
      for (const path of [...garbage, ...listPlanningCaches(store)])
        rmSync(path, { recursive: true, force: true, maxRetries: 3 });
      store.saveKnownHashes(
        new Map([...files.hashes].filter(([path]) => files.readModificationStamp(path) !== ABSENT)),
      );
    }
    return { tasks: records.length, entries: garbage.length, bytes };
  });
}

/** Returns the last restorable result of each task, by its fingerprint. */
function readLastTraces(context: BuildContext, names: Iterable<string>): Map<string, Trace> {
  const traces = new Map<string, Trace>();
  for (const name of names) {
    const { built } = context.getRecord(name);
    if (!built || built.isIncomplete || !context.graph.isRestorable(name)) continue;
    traces.set(computeFingerprint(name, built.steps[0] ?? []), built);
  }
  return traces;
}

function listEntriesExcept(store: Store, part: StoreSection, keptNames: readonly string[]): string[] {
  const kept = new Set(keptNames);
  return listNamesOnDisk(store.pathOf(part))
    .filter((name) => !kept.has(name))
    .map((name) => store.pathOf(part, name));
}

/** Each set of flags leaves files of its own. They hold no results, so they are not counted. */
function listPlanningCaches({ versionFolder }: Store): string[] {
  return listNamesOnDisk(versionFolder)
    .filter((name) => /^(?:definitions|checkpoint)-/.test(name))
    .map((name) => join(versionFolder, name));
}

function listOtherFormats(store: Store): string[] {
  return listNamesOnDisk(store.folder)
    .filter((name) => /^v\d+$/.test(name) && name !== `v${STORE_VERSION}`)
    .map((name) => join(store.folder, name));
}
