import {
  type Dirent,
  lstatSync,
  readdirSync,
  readlinkSync,
  realpathSync,
  type Stats,
  statSync,
} from 'node:fs';
import { getOrCreate } from '../../common/collections.js';
import { errorCode } from '../../common/errors.js';
import { matchesPatterns, type Pattern } from '../../common/globs/patterns.js';
import { sorted } from '../../common/order.js';
import { childPath } from '../../common/paths.js';
import { UNLISTED_FOLDERS } from '../../snapshot/snapshot.js';
import { fileVersion, hashFile, linkVersion } from './hashes.js';
import { ABSENT } from './trace.js';

/** By path: the file's times, size and inode when it was hashed, and its version. */
export type KnownHashes = Map<string, readonly [stamp: Stamp, version: string]>;
type Stamp = readonly number[];

// The coarsest file systems keep times to two seconds. A younger file could change again and keep its stamp.
const SETTLED_MS = 2500;
const NOT_THERE = new Set(['ENOENT', 'ENOTDIR', 'ELOOP', 'ENAMETOOLONG']);

/** Reads the tree under a root. An input is read through links; an output never is. */
export class Files {
  hasNewHashes = false;
  private readonly inputs = new Map<string, string>();

  constructor(
    readonly root: string,
    readonly hashes: KnownHashes,
    private readonly mayRead: (path: string) => boolean = () => true,
  ) {}

  diskPath(path: string): string {
    return `${this.root}/${path}`;
  }

  /** Call when anything may have been written. */
  forget(): void {
    this.inputs.clear();
  }

  inputVersion(path: string): string {
    return getOrCreate(this.inputs, path, () => {
      const stats = this.stats(path, statSync);
      return stats?.isFile() ? this.contentVersion(path, stats) : this.outputVersion(path);
    });
  }

  /** Like `inputVersion`, and a folder stands for all that is in it. */
  treeVersion(path: string): string {
    const files = this.listInputs([{ base: path, rest: '', negated: false }]);
    return files.map((file) => `${file}\0${this.inputVersion(file)}`).join('\0');
  }

  outputVersion(path: string): string {
    const stats = this.stats(path, lstatSync);
    if (stats?.isSymbolicLink()) return linkVersion(readlinkSync(this.diskPath(path)));
    return stats?.isFile() ? this.contentVersion(path, stats) : ABSENT;
  }

  /** Changes when the file is written, even with the same bytes. */
  writeStamp(path: string): string {
    const stats = this.stats(path, lstatSync);
    return stats ? `${stampOf(stats)}:${this.outputVersion(path)}` : ABSENT;
  }

  listInputs(patterns: readonly Pattern[]): string[] {
    return this.list(patterns, true);
  }

  /** `folders` receives each folder that was entered. */
  listOutputs(patterns: readonly Pattern[], folders?: Set<string>): string[] {
    return this.list(patterns, false, folders);
  }

  private list(patterns: readonly Pattern[], isInput: boolean, folders?: Set<string>): string[] {
    const found = new Set<string>();
    for (const { base, rest, negated } of patterns) {
      const stats = negated ? undefined : this.stats(base, isInput ? statSync : lstatSync);
      if (stats?.isDirectory()) {
        const depth = rest === '' || rest.includes('**') ? Number.POSITIVE_INFINITY : rest.split('/').length;
        // Installed packages count only when asked for, or when a whole folder is a task's output.
        const takesPackages = rest.includes('node_modules') || (!isInput && (rest === '' || rest === '**'));
        this.walk(base, { depth, takesPackages, followsLinks: isInput, found, folders });
      } else if (stats && rest === '') found.add(base);
    }
    return sorted([...found].filter((path) => matchesPatterns(patterns, path)));
  }

  private walk(base: string, { depth, takesPackages, followsLinks, found, folders }: Walk): void {
    const linked = new Set<string>();
    const pending: [string, number][] = [[base, 1]];
    for (const [folder, level] of pending) {
      folders?.add(folder);
      for (const entry of this.entries(folder)) {
        if (UNLISTED_FOLDERS.has(entry.name) && !(takesPackages && entry.name === 'node_modules')) continue;
        const path = childPath(folder, entry.name);
        let isFolder = entry.isDirectory();
        if (followsLinks && entry.isSymbolicLink() && this.stats(path, statSync)?.isDirectory()) {
          const real = realpathSync.native(this.diskPath(path));
          isFolder = !linked.has(real);
          linked.add(real);
        }
        if (isFolder && level < depth) pending.push([path, level + 1]);
        else if (!isFolder && (entry.isFile() || entry.isSymbolicLink())) found.add(path);
      }
    }
  }

  private contentVersion(path: string, stats: Stats): string {
    const [stamp, known] = [stampOf(stats), this.hashes.get(path)];
    if (known && stamp.every((part, at) => part === known[0][at])) return known[1];
    const isSettled = Math.max(stats.mtimeMs, stats.ctimeMs) < Date.now() - SETTLED_MS;
    const version = fileVersion(hashFile(this.diskPath(path)), stats.mode);
    if (isSettled) {
      this.hashes.set(path, [stamp, version]);
      this.hasNewHashes = true;
    }
    return version;
  }

  private stats(path: string, read: typeof statSync): Stats | undefined {
    if (!this.mayRead(path)) return undefined;
    return unlessAbsent(() => read(this.diskPath(path), { throwIfNoEntry: false }));
  }

  private entries(folder: string): Dirent[] {
    return unlessAbsent(() => readdirSync(this.diskPath(folder), { withFileTypes: true })) ?? [];
  }
}

interface Walk {
  readonly depth: number;
  readonly takesPackages: boolean;
  readonly followsLinks: boolean;
  readonly found: Set<string>;
  readonly folders: Set<string> | undefined;
}

function stampOf({ mtimeMs, ctimeMs, size, ino, mode }: Stats): Stamp {
  return [mtimeMs, ctimeMs, size, ino, mode];
}

function unlessAbsent<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch (error) {
    if (NOT_THERE.has(errorCode(error) ?? '')) return undefined;
    throw error;
  }
}
