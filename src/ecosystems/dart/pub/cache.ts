// Finds where pub keeps what it downloads.
import { join, resolve } from 'node:path';
import type { Host } from '../../../common/host.js';
import { baseName, joinPath, leavesRoot } from '../../../common/paths.js';
import { asFields, asText } from './yaml-file.js';

/** The folders of the cache that hold packages. The rest holds installed commands and, in old versions, credentials. */
export const DOWNLOAD_FOLDERS = ['hosted', 'hosted-hashes', 'git'] as const;

const FOLDER_NAME = /^[^./\\\0][^/\\\0:]*$/;
const LOCAL_SERVER = /^https?:\/\/(?:localhost|127\.0\.0\.1|\[::1\])/;

/** Returns `undefined` when the environment names no home. */
export function findPubCache(env: Host['env'], platform: string = process.platform): string | undefined {
  if (env.PUB_CACHE) return resolve(env.PUB_CACHE);
  if (platform === 'win32') return env.LOCALAPPDATA ? resolve(env.LOCALAPPDATA, 'Pub', 'Cache') : undefined;
  return env.HOME ? resolve(env.HOME, '.pub-cache') : undefined;
}

/**
 * Lists the folders in which the cache may hold a lock file's entry, the likeliest first.
 * A lock file is untrusted, so the list is empty for an entry that would lead out of the cache.
 */
export function listCachedFolders(cache: string, name: string, entry: unknown): string[] {
  const { source, version, description } = asFields(entry);
  const details = asFields(description);
  const url = asText(details.url) ?? '';
  if (source === 'hosted') {
    const release = `${asText(details.name) ?? name}-${asText(version)}`;
    const hosts = new Set(
      [url, url.replace(/\/$/, ''), url.replace(LOCAL_SERVER, 'localhost')].map(toHostFolder),
    );
    return [...hosts]
      .filter((host) => FOLDER_NAME.test(host) && FOLDER_NAME.test(release))
      .map((host) => join(cache, 'hosted', host, release));
  }
  const repository = baseName(url.replace(/\/$/, '').replaceAll(':', '/')).replace(/\.git$/, '');
  const checkout = `${repository}-${asText(details['resolved-ref'])}`;
  const subfolder = joinPath((asText(details.path) ?? '').replaceAll('\\', '/'));
  const isSafe = FOLDER_NAME.test(checkout) && !leavesRoot(subfolder);
  return source === 'git' && isSafe ? [join(cache, 'git', checkout, subfolder)] : [];
}

function toHostFolder(url: string): string {
  return url
    .replace(/^https:\/\//, '')
    .replace(/[<>:"\\/|?*%]/g, (character) => `%${character.charCodeAt(0)}`);
}
