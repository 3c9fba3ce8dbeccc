import { createHash } from 'node:crypto';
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
import { info } from '../runner/log.js';
import { makeScratchFolder } from '../runner/scratch.js';
import type { Step } from '../runner/step.js';
import { filesIn } from './folders.js';

const STATE = 'packageCaches';
const KEY_FORMAT = 1;

/** How much of a cache is there: all that the dependency list asks for, some, or only what planning fetched. */
type Fullness = 'whole' | 'partial' | 'manifests';

interface PendingCache extends Pick<PackageCache, 'name' | 'paths' | 'expects'> {
  /** Of the dependency list. */
  readonly digest: string;
  readonly restored?: string | undefined;
}

/** Restores the caches of every project, and leaves a note for `savePackageCaches`. */
export async function restorePackageCaches(
  { cache }: Step,
  planning: PlanningContext,
  wanted: Inputs['cache'],
): Promise<void> {
  if (wanted === 'false') return;
  const pending: PendingCache[] = [];
  for (const { name, paths, expects, dependencies, onRequest } of await cachesOf(planning)) {
    if (onRequest && wanted !== 'all') continue;
    const digest = digestOf(dependencies);
    const [whole, partial] = [prefixOf(name, 'whole'), prefixOf(name, 'partial')];
    // Another list's packages are a head start. The large caches do without, or they would grow for ever.
    const others = onRequest ? [] : [whole, partial];
    const prefixes = [whole + digest, partial + digest, ...others, prefixOf(name, 'manifests') + digest];
    const restored = await cache.restore(paths, prefixes);
    info(restored ? `Restored the ${name} cache from ${restored}.` : `No ${name} cache was restored.`);
    pending.push({ name, paths, expects, digest, restored });
  }
  if (pending.length > 0) saveState(STATE, stash(pending));
}

/** The post step. It runs when the job ends, so an entry holds what later steps downloaded. */
export async function savePackageCaches({ cache, host }: Step): Promise<boolean> {
  const all = unstash(getState(STATE));
  // Such a job saves for the default branch, and its later steps may have run a stranger's code.
  if (all.length === 0 || isPrivileged(readEvent(host.env))) return true;
  for (const pending of all) {
    const others = all.flatMap((other) => (other === pending ? [] : other.paths));
    const files = filesIn(pending.paths, others);
    if (files.length === 0) continue;
    const key = keyOf(pending, files);
    if (key !== pending.restored && (await cache.save(pending.paths, key)))
      info(`Saved the ${pending.name} cache as ${key}.`);
  }
  return true;
}

/** Projects that share a folder share one cache. */
async function cachesOf(planning: PlanningContext): Promise<PackageCache[]> {
  const caches: PackageCache[] = [];
  for (const { ecosystem, context } of await findProjects(planning)) {
    try {
      for (const cache of (await ecosystem.packageCaches?.(context)) ?? []) caches.push(cache);
    } catch (error) {
      // Planning meets the same fault, and reports it.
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

/** An entry cannot be overwritten, so short of a whole one the key names the files, and none blocks a fuller one. */
function keyOf({ name, digest, expects }: PendingCache, files: readonly string[]): string {
  const present = expects.filter((choices) => [choices].flat().some((path) => existsSync(path)));
  if (present.length === expects.length) return prefixOf(name, 'whole') + digest;
  return `${prefixOf(name, present.length > 0 ? 'partial' : 'manifests')}${digest}-${digestOf(files.join('\0'))}`;
}

function prefixOf(name: string, fullness: Fullness): string {
  return `buildplan-${KEY_FORMAT}-${process.platform}-${process.arch}-${name}-${fullness}-`;
}

function digestOf(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 24);
}

/** State reaches the post step as one environment string, which a long list would overflow. So it names a file. */
function stash(pending: readonly PendingCache[]): string {
  const file = join(makeScratchFolder(), 'caches.json');
  writeFileSync(file, JSON.stringify(pending));
  return file;
}

function unstash(file: string): PendingCache[] {
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : [];
}
