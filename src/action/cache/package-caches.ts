// Restores and saves the folders in which package managers keep their downloads.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { getState, saveState } from '@actions/core';
import { groupBy } from '../../common/collections.js';
import { InputError } from '../../common/errors.js';
import { sorted } from '../../common/order.js';
import type { PackageCache } from '../../ecosystems/shared/ecosystem.js';
import type { PlanningContext } from '../../projects/planning-context.js';
import { findProjects } from '../../projects/projects.js';
import { isPrivileged, readEvent } from '../event/event.js';
import type { Inputs } from '../event/inputs.js';
import { makeScratchFolder } from '../runner/folders.js';
import { info } from '../runner/log.js';
import type { CacheService } from './cache.js';
import { listFiles } from './list-files.js';
import {
  chooseSaveKey,
  hashForKey,
  listRestorePrefixes,
  type RestoredCache,
  selectPackageFiles,
} from './package-cache-keys.js';
import { pinStoreLocation, reportUnusedStore } from './store-location.js';

const STATE_NAME = 'packageCaches';

/** Restores the caches of every project. The post step saves them, with whatever later steps download. */
export async function restorePackageCaches(
  service: CacheService,
  planning: PlanningContext,
  mode: Inputs['cache'],
): Promise<void> {
  const caches = await restoreCaches(service, planning, mode);
  if (caches.length === 0) return;
  // State reaches the post step as one environment variable, which a long list would overflow.
  const file = join(makeScratchFolder(), 'caches.json');
  writeFileSync(file, JSON.stringify(caches));
  saveState(STATE_NAME, file);
}

/** This is the post step. It saves the caches that `restorePackageCaches` restored. */
export async function savePackageCaches(service: CacheService): Promise<void> {
  const file = getState(STATE_NAME);
  if (existsSync(file)) await saveCaches(service, JSON.parse(readFileSync(file, 'utf8')));
}

/**
 * Restores every package cache, the package managers' stores included, runs `install`, and saves the caches if it
 * returns true. Use it in place of `restorePackageCaches` in a step that installs. `install` must read the
 * environment when it is called, because restoring may set variables.
 */
export async function installWithPackageCaches(
  service: CacheService,
  planning: PlanningContext,
  mode: Inputs['cache'],
  install: () => Promise<boolean>,
): Promise<boolean> {
  const caches = await restoreCaches(service, planning, mode === 'false' ? 'false' : 'all');
  const succeeded = await install();
  if (succeeded) await saveCaches(service, caches);
  return succeeded;
}

async function restoreCaches(
  service: CacheService,
  planning: PlanningContext,
  mode: Inputs['cache'],
): Promise<RestoredCache[]> {
  if (mode === 'false' || !service.isUsable()) return [];
  const restored: RestoredCache[] = [];
  for (const found of await findPackageCaches(planning)) {
    if (found.onRequest && mode !== 'all') continue;
    const cache = pinStoreLocation(found, service.host);
    const { name, paths, expects, store } = cache;
    const dependencyDigest = hashForKey(cache.dependencies);
    const restoredKey = await service.restore(paths, listRestorePrefixes(cache, dependencyDigest));
    info(restoredKey ? `Restored the ${name} cache from ${restoredKey}.` : `No ${name} cache was restored.`);
    const restoredFileCount = store && restoredKey ? selectPackageFiles(cache, listFiles(paths)).length : 0;
    restored.push({
      name,
      paths,
      expects,
      ...(store && { store }),
      dependencyDigest,
      restoredKey,
      restoredFileCount,
    });
  }
  return restored;
}

async function saveCaches(service: CacheService, caches: readonly RestoredCache[]): Promise<void> {
  // A privileged job saves for the default branch, and its later steps may have run a stranger's code.
  if (isPrivileged(readEvent(service.host.env))) return;
  for (const cache of caches) {
    // One cache's folder may lie inside another's.
    const otherPaths = caches.filter((other) => other !== cache).flatMap(({ paths }) => paths);
    const files = listFiles(cache.paths, otherPaths);
    reportUnusedStore(cache, files, service.host);
    const key = chooseSaveKey(cache, files);
    if (key && (await service.save(cache.paths, key))) info(`Saved the ${cache.name} cache as ${key}.`);
  }
}

/** Projects that download into the same folder share one cache. */
async function findPackageCaches(planning: PlanningContext): Promise<PackageCache[]> {
  const caches: PackageCache[] = [];
  for (const { ecosystem, context } of await findProjects(planning)) {
    try {
      caches.push(...((await ecosystem.listPackageCaches?.(context)) ?? []));
    } catch (error) {
      // Planning will run into the same error, and report it.
      if (!(error instanceof InputError)) throw error;
    }
  }
  const groups = groupBy(caches, ({ name, paths }) => JSON.stringify([name, paths]));
  return [...groups.values()].map((group) => ({
    ...(group[0] as PackageCache),
    dependencies: sorted(new Set(group.map(({ dependencies }) => dependencies))).join('\0'),
    expects: group.flatMap(({ expects }) => expects),
  }));
}
