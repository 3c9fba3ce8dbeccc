// GitHub cannot overwrite a cache entry. An entry that may lack packages therefore gets a key of its own, so
// that a more complete one can be saved later.
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { relative } from 'node:path';
import type { PackageCache } from '../../ecosystems/shared/ecosystem.js';

const KEY_FORMAT = 1;

/**
 * What an entry holds. `whole` is every package of the dependency list, `partial` is some of them, and `manifests`
 * is only what planning downloaded. `downloads` is a package manager's store, of which we cannot tell.
 */
type Content = 'whole' | 'partial' | 'manifests' | 'downloads';

/** What the step that restored a cache must remember in order to save it. It is stored as JSON. */
export interface RestoredCache extends Pick<PackageCache, 'name' | 'paths' | 'expects' | 'store'> {
  readonly dependencyDigest: string;
  readonly restoredKey: string | undefined;
  /** For a store, how many package files it held after the restore. */
  readonly restoredFileCount: number;
}

/** Returns the key prefixes to restore from, the best one first. */
export function listRestorePrefixes({ name, store }: PackageCache, dependencyDigest: string): string[] {
  // A store never drops a package, so starting from another dependency list's would make it grow for ever.
  if (store) return [buildKeyPrefix(name, 'downloads') + dependencyDigest];
  const whole = buildKeyPrefix(name, 'whole');
  const partial = buildKeyPrefix(name, 'partial');
  const manifests = buildKeyPrefix(name, 'manifests');
  return [whole + dependencyDigest, partial + dependencyDigest, whole, partial, manifests + dependencyDigest];
}

/** Returns the key under which to save the cache's `files`, or undefined when there is nothing new to save. */
export function chooseSaveKey(cache: RestoredCache, files: readonly string[]): string | undefined {
  const key = cache.store ? chooseStoreKey(cache, files) : chooseFolderKey(cache, files);
  return files.length === 0 || key === cache.restoredKey ? undefined : key;
}

/** Leaves out the logs and indexes of a store, which change even when nothing is downloaded. */
export function selectPackageFiles(
  { paths, store }: Pick<PackageCache, 'paths' | 'store'>,
  files: readonly string[],
): string[] {
  const bookkeeping = store?.bookkeeping ?? [];
  return files.filter((file) => {
    const names = relative(paths[0] ?? '', file).split(/[\\/]/);
    return !names.some((name) => bookkeeping.includes(name));
  });
}

export function hashForKey(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 24);
}

function chooseFolderKey(
  { name, dependencyDigest, expects }: RestoredCache,
  files: readonly string[],
): string {
  const present = expects.filter((alternatives) => [alternatives].flat().some((path) => existsSync(path)));
  if (present.length === expects.length) return buildKeyPrefix(name, 'whole') + dependencyDigest;
  const prefix = buildKeyPrefix(name, present.length > 0 ? 'partial' : 'manifests');
  return `${prefix}${dependencyDigest}-${hashForKey(files.join('\0'))}`;
}

/**
 * An install may cover only part of the lock file, as with `--filter` or `--omit=dev`. So a store is saved again
 * whenever a job adds packages to it, and the newest entry is restored.
 */
function chooseStoreKey(cache: RestoredCache, files: readonly string[]): string | undefined {
  const { name, dependencyDigest, restoredKey = '', restoredFileCount } = cache;
  const packageFiles = selectPackageFiles(cache, files);
  if (packageFiles.length <= (restoredKey ? restoredFileCount : 0)) return undefined;
  // The restored key is included, because an entry with the same files may lie hidden behind a newer, smaller one.
  const contentDigest = hashForKey([restoredKey, ...packageFiles].join('\0'));
  return `${buildKeyPrefix(name, 'downloads')}${dependencyDigest}-${contentDigest}`;
}

function buildKeyPrefix(name: string, content: Content): string {
  return `buildplan-${KEY_FORMAT}-${process.platform}-${process.arch}-${name}-${content}-`;
}
