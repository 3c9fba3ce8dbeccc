import {
  type Dirent,
  lstatSync,
  readdirSync,
  readlinkSync,
  realpathSync,
  type Stats,
  statSync,
} from 'node:fs';
import { errorCode } from '../../common/errors.js';
import { matchesPattern, matchesPatterns, type Pattern } from '../../common/globs/patterns.js';
import { sorted } from '../../common/order.js';
import { childPath } from '../../common/paths.js';
import { UNLISTED_FOLDERS } from '../../snapshot/snapshot.js';
import { hashFile, toFileVersion, toLinkVersion, withoutExecutableBit } from './hashes.js';
import { ABSENT } from './trace.js';

/** A file's times, size, inode and mode. While these stay the same, the file is not hashed again. */
type Stamp = readonly number[];
/** Maps a path to the file's stamp when it was hashed, and its version. */
export type KnownHashes = Map<string, readonly [stamp: Stamp, version: string]>;

interface WalkOptions {
  readonly maxDepth: number;
  entersNodeModules(path: string): boolean;
  readonly followsLinks: boolean;
  /** Receives each file and link. */
  readonly found: Set<string>;
  /** Receives each folder that was entered. */
  readonly folders: Set<string> | undefined;
}

// The coarsest file systems keep times to two seconds, so a younger file could change again and keep its stamp.
const MIN_AGE_TO_REMEMBER_MS = 2500;
const ABSENCE_CODES = new Set(['ENOENT', 'ENOTDIR', 'ELOOP', 'ENAMETOOLONG']);
const MAY_BE_ABSENT = { throwIfNoEntry: false };
const WHOLE_FOLDER_GLOB = /^$|(?:^|\/)\*\*(?:\/\*)?$/;

/** Lists and hashes the files under a root. Inputs are read through links, and outputs never are. */
export class FileTree {
  hasNewHashes = false;
  private readonly inputVersions = new Map<string, string>();

  constructor(
    readonly root: string,
    readonly hashes: KnownHashes,
    private readonly mayRead: (path: string) => boolean = () => true,
  ) {}

  diskPath(path: string): string {
    return `${this.root}/${path}`;
  }

  /** Call this whenever a file may have been written. */
  invalidate(): void {
    this.inputVersions.clear();
  }

  readInputVersion(path: string): string {
    let version = this.inputVersions.get(path);
    if (version === undefined) {
      const stats = this.readStats(path, statSync);
      version = stats?.isFile() ? this.readContentVersion(path, stats) : this.readOutputVersion(path);
      this.inputVersions.set(path, version);
    }
    return version;
  }

  /** Returns one version for a file, or for everything in a folder. */
  readTreeVersion(path: string): string {
    const files = this.listInputs([{ base: path, rest: '', negated: false }]);
    return files.map((file) => `${file}\0${this.readInputVersion(file)}`).join('\0');
  }

  readOutputVersion(path: string): string {
    const stats = this.readStats(path, lstatSync);
    if (stats?.isSymbolicLink()) return toLinkVersion(readlinkSync(this.diskPath(path)));
    return stats?.isFile() ? this.readContentVersion(path, stats) : ABSENT;
  }

  /** Returns a value that changes when the file is written, even with the same bytes. It reads no content. */
  readModificationStamp(path: string): string {
    const stats = this.readStats(path, lstatSync);
    return stats ? `${stats.mtimeMs}:${stats.size}:${stats.ino}` : ABSENT;
  }

  /** Works like `readModificationStamp`, but it also sees new content whose time was preserved. */
  readWriteStamp(path: string): string {
    return `${this.readModificationStamp(path)}:${withoutExecutableBit(this.readOutputVersion(path))}`;
  }

  readPermissions(path: string): number {
    return (this.readStats(path, lstatSync)?.mode ?? 0) & 0o777;
  }

  listInputs(patterns: readonly Pattern[]): string[] {
    return this.list(patterns, 'inputs');
  }

  /** `folders` receives each folder that was entered. */
  listOutputs(patterns: readonly Pattern[], folders?: Set<string>): string[] {
    return this.list(patterns, 'outputs', folders);
  }

  /** Returns no entries when the folder does not exist. */
  readFolder(folder: string): Dirent[] {
    try {
      return readdirSync(this.diskPath(folder), { withFileTypes: true });
    } catch (error) {
      return rethrowUnlessAbsent(error) ?? [];
    }
  }

  private list(patterns: readonly Pattern[], role: 'inputs' | 'outputs', folders?: Set<string>): string[] {
    const found = new Set<string>();
    const followsLinks = role === 'inputs';
    for (const { base, rest, negated } of patterns) {
      if (negated) continue;
      const stats = this.readStats(base, followsLinks ? statSync : lstatSync);
      if (stats?.isDirectory()) {
        const maxDepth =
          rest === '' || rest.includes('**') ? Number.POSITIVE_INFINITY : rest.split('/').length;
        // Installed packages count only when a glob names them, or when a whole folder is a task's output.
        const takesWholeFolders = role === 'outputs' && WHOLE_FOLDER_GLOB.test(rest);
        const entersNodeModules = (path: string): boolean =>
          rest.includes('node_modules') ||
          (takesWholeFolders && matchesPattern({ base, rest, negated }, path));
        this.walk(base, { maxDepth, entersNodeModules, followsLinks, found, folders });
      } else if (stats && rest === '') {
        found.add(base);
      }
    }
    return sorted([...found].filter((path) => matchesPatterns(patterns, path)));
  }

  private walk(
    base: string,
    { maxDepth, entersNodeModules, followsLinks, found, folders }: WalkOptions,
  ): void {
    const linkTargets = new Set<string>();
    const pending = [{ folder: base, depth: 1 }];
    for (const { folder, depth } of pending) {
      folders?.add(folder);
      for (const entry of this.readFolder(folder)) {
        const path = childPath(folder, entry.name);
        const isSkipped =
          entry.name === 'node_modules' ? !entersNodeModules(path) : UNLISTED_FOLDERS.has(entry.name);
        if (isSkipped) continue;
        let isFolder = entry.isDirectory();
        if (followsLinks && entry.isSymbolicLink() && this.readStats(path, statSync)?.isDirectory()) {
          // Each linked folder is entered once, so that a loop of links ends.
          const target = realpathSync.native(this.diskPath(path));
          isFolder = !linkTargets.has(target);
          linkTargets.add(target);
        }
        if (isFolder && depth < maxDepth) pending.push({ folder: path, depth: depth + 1 });
        else if (!isFolder && (entry.isFile() || entry.isSymbolicLink())) found.add(path);
      }
    }
  }

  private readContentVersion(path: string, stats: Stats): string {
    const known = this.hashes.get(path);
    if (known && hasStamp(stats, known[0])) return known[1];
    const isOldEnough = Math.max(stats.mtimeMs, stats.ctimeMs) < Date.now() - MIN_AGE_TO_REMEMBER_MS;
    const version = toFileVersion(hashFile(this.diskPath(path)), stats.mode);
    if (isOldEnough) {
      this.hashes.set(path, [[stats.mtimeMs, stats.ctimeMs, stats.size, stats.ino, stats.mode], version]);
      this.hasNewHashes = true;
    }
    return version;
  }

  private readStats(path: string, stat: typeof statSync): Stats | undefined {
    if (!this.mayRead(path)) return undefined;
    try {
      return stat(this.diskPath(path), MAY_BE_ABSENT);
    } catch (error) {
      return rethrowUnlessAbsent(error);
    }
  }
}

function hasStamp(stats: Stats, stamp: Stamp): boolean {
  return (
    stats.mtimeMs === stamp[0] &&
    stats.ctimeMs === stamp[1] &&
    stats.size === stamp[2] &&
    stats.ino === stamp[3] &&
    stats.mode === stamp[4]
  );
}

function rethrowUnlessAbsent(error: unknown): undefined {
  if (ABSENCE_CODES.has(errorCode(error) ?? '')) return undefined;
  throw error;
}
