// This is the fast path of `buildplan run`. It loads the code that plans only when the stored definitions are out of date.

import { existsSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Host } from '../common/host.js';
import type { Settings } from '../config/settings.js';
import type { Ecosystem } from '../ecosystems/shared/ecosystem.js';
import type { WorkingTree } from '../snapshot/working-tree.js';
import { DefinitionCache } from '../tasks/definitions/cache/definition-cache.js';
import { openStoreWithFiles, ReadRecorder, StoredTree } from '../tasks/definitions/cache/reads.js';
import { createTaskSet } from '../tasks/definitions/task-set.js';
import type { OpenedTasks } from './building.js';

/** Works like `openTasks`, but the tasks may lack their `unit`. `opening` is the working tree of `folder`. */
export async function openCachedTasks(
  folder: string,
  opening: Promise<WorkingTree>,
  overrides: Partial<Settings>,
  host: Host,
): Promise<OpenedTasks> {
  // Git is listing the tree meanwhile. If the folder does not exist, `opening` rejects below.
  const opened = openStoreWithFiles(existsSync(folder) ? realpathSync.native(resolve(folder)) : folder);
  const cache = new DefinitionCache(opened.store, overrides);
  cache.prefetchInputs(opened.files);
  const tree = await opening;
  const stored = new StoredTree(tree, opened);
  const definitions = await cache.readIfCurrent(stored);
  if (!definitions) return planTasks(stored, cache, overrides, host);
  for (const warning of definitions.warnings) host.warn(warning);
  return {
    ...createTaskSet(tree, host.env, definitions),
    defaultTargets: definitions.defaultTargets,
    stored,
    cache,
    saveCaches: () => cache.save(),
  };
}

async function planTasks(
  stored: StoredTree,
  cache: DefinitionCache,
  overrides: Partial<Settings>,
  host: Host,
): Promise<OpenedTasks> {
  const { configure } = await import('../projects/planning-context.js');
  const { openTasks } = await import('./open-tasks.js');
  const recorder = new ReadRecorder(stored);
  const warnings: string[] = [];
  const warn = (message: string): void => {
    warnings.push(message);
    host.warn(message);
  };
  const planning = await configure({ ...stored.tree, snapshot: recorder.snapshot }, overrides, {
    ...host,
    warn,
  });
  const set = await openTasks(planning, stored);
  if (!set.ecosystems.every(readsOnlyTheTree)) return set;
  const { tasks, values, requested, defaultTargets } = set;
  const definitions = { tasks, values, requested, defaultTargets, warnings };
  cache.replace(stored, { definitions, reads: recorder.listReads(), scans: set.scanReads });
  return {
    ...set,
    cache,
    saveCaches() {
      set.saveCaches();
      cache.save();
    },
  };
}

/** The plans of other ecosystems may depend on package caches, variables or a registry, which are not recorded. */
function readsOnlyTheTree({ family, isDeclared }: Ecosystem): boolean {
  return family === 'npm' || isDeclared === true;
}
