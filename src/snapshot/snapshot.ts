import { isAbsolute, resolve } from 'node:path';
import { getOrCreate, groupBy } from '../common/collections.js';
import { CONFLICT_ADVICE, findConflict } from '../common/documents/lines.js';
import { errorCode, errorMessage } from '../common/errors.js';
import { MAX_LINK_HOPS } from '../common/limits.js';
import { compareText, sorted } from '../common/order.js';
import { baseName, childPath, fromDiskPath, joinPath, leavesRoot } from '../common/paths.js';
import type { Problem } from '../model/graph.js';
import { decodeText } from './decode.js';
import { GitError } from './git.js';
import type { FileSource } from './source.js';

/** How far links and `../` paths may lead. */
export interface Confinement {
  /** An absolute folder. Without one, anywhere. */
  readonly boundary?: string | undefined;
  /** A link that git ignores was made by the user, not by a pull request. */
  readonly trustsIgnoredLinks?: boolean;
}

/** Folders that hold other people's code or our own store. They are never listed. */
export const UNLISTED_FOLDERS: ReadonlySet<string> = new Set(['.git', 'node_modules', '.buildplan']);

/**
 * One state of a tree: the working tree or a commit. Paths are relative to `root` and use `/`.
 * "Listed" files are those that git does not ignore; the rest can still be read by name.
 */
export class Snapshot {
  /** Every listed file and link, in code point order. */
  readonly files: readonly string[];
  private byName: Map<string, string[]> | undefined;
  private readonly realPaths = new Map<string, string | undefined>();
  private readonly faults = new Map<string, Problem>();

  constructor(
    /** Absolute, without links. */
    readonly root: string,
    readonly source: FileSource,
    readonly confinement: Confinement,
    private readonly results: Map<string, Map<string, unknown>> = new Map(),
  ) {
    this.files = [...source.listed.keys()];
  }

  /** Another state of the same tree, which shares remembered results with this one. */
  withSource(source: FileSource): Snapshot {
    return new Snapshot(this.root, source, this.confinement, this.results);
  }

  isListed(path: string): boolean {
    return this.source.listed.has(path);
  }

  /** Follows links, and sees ignored files. */
  isFile(path: string): boolean {
    const real = this.realPath(path);
    return real !== undefined && this.source.kindOf(real) === 'file';
  }

  /** Follows links, and sees ignored folders. */
  isFolder(path: string): boolean {
    const real = this.realPath(path);
    return real !== undefined && (real === '' || this.source.kindOf(real) === 'folder');
  }

  /** Listed files with this base name. */
  filesNamed(name: string): readonly string[] {
    this.byName ??= groupBy(this.files, baseName);
    return this.byName.get(name) ?? [];
  }

  /** Listed files at any depth. Links to folders are not entered. */
  filesUnder(folder: string): readonly string[] {
    if (folder === '') return this.files;
    // '0' follows '/', so the two bounds enclose exactly the folder's content.
    return this.files.slice(this.firstFrom(`${folder}/`), this.firstFrom(`${folder}0`));
  }

  /** The sorted names in a folder, ignored ones too. */
  namesIn(folder: string): string[] {
    const real = this.realPath(folder);
    return real === undefined ? [] : sorted(this.source.namesIn(real));
  }

  /** For a folder that a manifest names: its files, ignored ones too, through links, each folder once. */
  walk(folder: string, enters: (name: string) => boolean = () => true): string[] {
    const found: string[] = [];
    const entered = new Set<string | undefined>();
    const [pending, linked]: [string[], string[]] = [[folder], []];
    // Real folders go first, so that a link to one of them never takes its place.
    for (let at = pending.pop(); at !== undefined; at = pending.pop() ?? linked.shift()) {
      const real = this.realPath(at);
      if (real === undefined || entered.has(real)) continue;
      entered.add(real);
      for (const name of this.namesIn(at)) {
        const path = childPath(at, name);
        if (UNLISTED_FOLDERS.has(name)) continue;
        if (this.isFile(path)) found.push(path);
        else if (enters(name) && this.isFolder(path)) {
          (this.realPath(path) === childPath(real, name) ? pending : linked).push(path);
        }
      }
    }
    return sorted(found);
  }

  /** The path without links. Nothing when it does not exist, loops, or leads out of bounds. */
  realPath(path: string): string | undefined {
    if (this.source.listed.get(path) === 'file') return path;
    return getOrCreate(this.realPaths, path, () => this.followLinks(path));
  }

  /** Where a manifest in `folder` points with `written`, which may be absolute. */
  locate(folder: string, written: string): string {
    return isAbsolute(written) ? fromDiskPath(this.root, written) : joinPath(folder, written);
  }

  diskPath(path: string): string {
    return resolve(this.root, path);
  }

  /** Nothing when the file is missing, or cannot be read; the latter is kept for `takeFaults`, unless git failed. */
  bytes(path: string): Buffer | undefined {
    const bytes = this.borrowBytes(path);
    return bytes && Buffer.from(bytes);
  }

  /** Like `bytes`, decoded, with `\n` line ends. */
  read(path: string): string | undefined {
    const bytes = this.borrowBytes(path);
    if (!bytes) return undefined;
    const text = decodeText(bytes);
    const line = findConflict(text);
    if (line !== undefined) {
      const message = `The file holds ${CONFLICT_ADVICE}`;
      this.faults.set(path, { severity: 'warning', code: 'merge-conflict', message, path, line });
    }
    return text;
  }

  /** In bytes; 0 for a missing file. */
  size(path: string): number {
    const real = this.realPath(path);
    return real === undefined ? 0 : this.source.sizeOf(real);
  }

  /** Computes once for base and head when the file is the same in both. `kind` must name all else that counts. */
  once<Result>(kind: string, path: string, compute: () => Result): Result {
    const real = this.realPath(path);
    if (real === undefined) return compute();
    const results = this.shared<unknown>(kind);
    const version = this.source.versionOf(real);
    return getOrCreate(
      results,
      version === '' && real === path ? path : `${path}\0${real}\0${version}`,
      compute,
    ) as Result;
  }

  /** A table that base and head both see. Its keys must name all that the values depend on. */
  shared<Value>(kind: string): Map<string, Value> {
    return getOrCreate(this.results, kind, () => new Map()) as Map<string, Value>;
  }

  /** Whether reading this file, or any, has left something for `takeFaults`. */
  hasFault(path?: string): boolean {
    return path === undefined ? this.faults.size > 0 : this.faults.has(path);
  }

  /** What went wrong in reading since the last call. The planner adds these to the project's problems. */
  takeFaults(): Problem[] {
    const faults = [...this.faults.values()];
    this.faults.clear();
    return faults;
  }

  private borrowBytes(path: string): Buffer | undefined {
    const real = this.realPath(path);
    if (real === undefined || this.source.kindOf(real) !== 'file') return undefined;
    try {
      return this.source.bytesOf(real);
    } catch (error) {
      // A plan without a file that git could not fetch would invent or hide a cycle.
      if (error instanceof GitError) throw error;
      const cause = errorCode(error) ?? errorMessage(error);
      const message = `The file was not read: ${cause}. Mend it, or leave it out with "exclude".`;
      this.faults.set(path, { severity: 'error', code: 'unreadable-file', message, path });
      return undefined;
    }
  }

  private firstFrom(bound: string): number {
    let [low, high] = [0, this.files.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (compareText(this.files[middle] as string, bound) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private followLinks(path: string): string | undefined {
    const rest = path.split('/').reverse();
    let real = '';
    let hops = 0;
    let trusted = false;
    for (let name = rest.pop(); name !== undefined; name = rest.pop()) {
      // The repository's own folder can hold credentials.
      if (name.toLowerCase() === '.git') return undefined;
      const isStep = name === '' || name === '.' || name === '..';
      const next = isStep ? joinPath(real, name) : childPath(real, name);
      const kind = isStep ? 'folder' : this.source.kindOf(next);
      if (kind === undefined)
        return trusted || this.isInBounds(joinPath(next, ...rest.reverse())) ? undefined : this.refuse(path);
      if (kind !== 'link') real = next;
      else if (++hops > MAX_LINK_HOPS) return undefined;
      else {
        trusted ||= this.confinement.trustsIgnoredLinks === true && !leavesRoot(next) && !this.isListed(next);
        const target = this.source.linkTarget(next);
        if (target.startsWith('/')) return this.refuse(path);
        rest.push(...target.split('/').reverse());
      }
    }
    if (!leavesRoot(real)) return real;
    return trusted || this.isInBounds(real)
      ? fromDiskPath(this.root, this.diskPath(real))
      : this.refuse(path);
  }

  private isInBounds(path: string): boolean {
    const { boundary } = this.confinement;
    if (boundary === undefined || !leavesRoot(path)) return true;
    const fromBoundary = fromDiskPath(boundary, this.diskPath(path));
    return !leavesRoot(fromBoundary) && !isAbsolute(fromBoundary);
  }

  private refuse(path: string): undefined {
    const message = 'This path leads outside the repository, so it was not read. Move its target inside.';
    this.faults.set(path, { severity: 'warning', code: 'outside-repository', message, path });
    return undefined;
  }
}
