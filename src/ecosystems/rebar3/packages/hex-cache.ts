// Reads packages from rebar3's cache of hex downloads.
import { join, resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import maxSatisfying from 'semver/ranges/max-satisfying.js';
import type { Host } from '../../../common/host.js';
import { MAX_FILE_BYTES } from '../../../common/limits.js';
import { sorted } from '../../../common/order.js';
import { listNamesOnDisk, readBounded } from '../../../snapshot/disk.js';
import { extractTar } from './tar.js';

export interface Tarball {
  readonly diskPath: string;
  readonly version: string;
}

const MAIN_REPOSITORY = 'hexpm';
const TARBALL_NAME = /^(\w+)-(\d[\w.+-]*)\.tar$/;
const MAX_REQUIREMENT_LENGTH = 256;

/** Returns `undefined` when the environment names no home. */
export function findHexCache({ REBAR_CACHE_DIR, HOME, USERPROFILE }: Host['env']): string | undefined {
  if (REBAR_CACHE_DIR) return resolve(REBAR_CACHE_DIR, 'hex');
  const home = process.platform === 'win32' ? USERPROFILE || HOME : HOME;
  return home ? resolve(home, '.cache', 'rebar3', 'hex') : undefined;
}

/** Returns where rebar3 would put this release, or `undefined` for a name or version that hex cannot have. */
export function getTarballPath(cache: string, name: string, version: string): string | undefined {
  const file = `${name}-${version}.tar`;
  return TARBALL_NAME.test(file) ? join(cache, MAIN_REPOSITORY, 'packages', file) : undefined;
}

/** The tarballs on this machine. The cache is listed up front, so that no path is built from a repository's text. */
export class HexCache {
  private readonly releases = new Map<string, Map<string, string>>();

  constructor(cache: string | undefined) {
    if (cache === undefined) return;
    for (const repository of new Set([MAIN_REPOSITORY, ...sorted(listNamesOnDisk(cache))])) {
      const folder = join(cache, repository, 'packages');
      for (const file of sorted(listNamesOnDisk(folder))) {
        const [, name, version] = TARBALL_NAME.exec(file) ?? [];
        if (name === undefined || version === undefined) continue;
        const versions = this.releases.get(name) ?? new Map<string, string>();
        if (!versions.has(version)) this.releases.set(name, versions.set(version, join(folder, file)));
      }
    }
  }

  /** Finds that exact version, or the highest that meets a requirement. */
  find(name: string, wanted: string): Tarball | undefined {
    const versions = this.releases.get(name);
    if (!versions || wanted.length > MAX_REQUIREMENT_LENGTH) return undefined;
    const version = versions.has(wanted) ? wanted : maxSatisfying([...versions.keys()], toNpmRange(wanted));
    return version === null ? undefined : { version, diskPath: versions.get(version) as string };
  }
}

/** Reads a tarball's metadata and sources. Whatever is damaged or over the size limit is missing from the result. */
export function unpack({ diskPath }: Tarball): {
  metadata?: Buffer | undefined;
  sources: Map<string, Buffer>;
} {
  let metadata: Buffer | undefined;
  try {
    const outer = extractTar(readBounded(diskPath));
    metadata = outer.get('metadata.config');
    const contents = gunzipSync(outer.get('contents.tar.gz') ?? '', { maxOutputLength: MAX_FILE_BYTES });
    return { metadata, sources: extractTar(contents) };
  } catch {
    return { metadata, sources: new Map() };
  }
}

/** Hex's `~> 1.2` allows any later 1.x, and `~> 1.2.3` any later 1.2.x. */
function toNpmRange(requirement: string): string {
  return requirement
    .replace(
      /~> *(\d+)(\.\d+)?(?![.\d])/g,
      (_, major: string, minor = '.0') => `>=${major}${minor}.0 <${Number(major) + 1}.0.0`,
    )
    .replaceAll('==', '=')
    .replaceAll(' and ', ' ')
    .replaceAll(' or ', ' || ');
}
