import { isAbsolute, resolve } from 'node:path';
import { getOrCreate, groupBy } from '../common/collections.js';
import { CONFLICT_ADVICE, findConflict } from '../common/documents/lines.js';
import { errorCode, errorMessage } from '../common/errors.js';
import { compareText, sorted } from '../common/order.js';
import { baseName, childPath, fromDiskPath, joinPath } from '../common/paths.js';
import type { Problem } from '../model/graph.js';
import { decodeText } from './decode.js';
import { GitError } from './git.js';
import { type Confinement, followLinks, type LinkResult, OUT_OF_BOUNDS } from './links.js';
import type { FileSource } from './source.js';

/** These folders hold other people's code or the build store, so their files are never listed. */
export const UNLISTED_FOLDERS: ReadonlySet<string> = new Set(['.git', 'node_modules', '.buildplan']);

const MAX_NAME_SEARCHES = 6;

/** What is known of one source's paths. Every snapshot of that source shares it. */
interface PathIndex {
  readonly files: readonly string[];
  readonly searchedNames: Map<string, string[]>;
  filesByName?: Map<string, string[]>;
  readonly realPaths: Map<string, LinkResult>;
}

/**
 * The files of a working tree or of a commit. Paths are relative to `root` and use `/`.
 * A file is "listed" when git does not ignore it. Ignored files can still be read by name.
 */
export class Snapshot {
  /** Every listed file and link, in code point order. */
  readonly files: readonly string[];
  private problemsByPath = new Map<string, Problem>();
  private readLog: Set<string> | undefined;

  constructor(
    /** The absolute path of the root folder, without links. */
    readonly root: string,
    readonly source: FileSource,
    readonly confinement: Confinement,
    /** The folders of the working tree's submodules. Their files are not listed, but can be read by name. */
    readonly submodules: readonly string[] = [],
    private readonly caches: Map<string, Map<string, unknown>> = new Map(),
    private readonly index: PathIndex = {
      files: [...source.listed.keys()],
      searchedNames: new Map(),
      realPaths: new Map(),
    },
  ) {
    this.files = index.files;
  }

  /** Returns another state of the same tree, such as the base commit. The two share their caches. */
  withSource(source: FileSource): Snapshot {
    return new Snapshot(this.root, source, this.confinement, this.submodules, this.caches);
  }

  /** Returns the same files with a separate list of problems, so that each project reports only what it read. */
  withOwnProblems(initialProblems: readonly Problem[] = []): Snapshot {
    const copy = new Snapshot(
      this.root,
      this.source,
      this.confinement,
      this.submodules,
      this.caches,
      this.index,
    );
    for (const problem of initialProblems) copy.problemsByPath.set(problem.path ?? '', problem);
    return copy;
  }

  /** Returns a view of this snapshot that adds to `log` every file whose content is asked for, without links. */
  withReadLog(log: Set<string>): Snapshot {
    const view = this.withOwnProblems();
    view.problemsByPath = this.problemsByPath;
    view.readLog = log;
    return view;
  }

  /** The problems met while reading through this snapshot, such as an unreadable file or an unfinished merge. */
  get problems(): Problem[] {
    return [...this.problemsByPath.values()];
  }

  problemWith(path: string): Problem | undefined {
    return this.problemsByPath.get(path);
  }

  isListed(path: string): boolean {
    return this.source.listed.has(path);
  }

  /** This follows links, and sees ignored files. */
  isFile(path: string): boolean {
    const real = this.realPath(path);
    return real !== undefined && this.source.kindOf(real) === 'file';
  }

  /** This follows links, and sees ignored folders. */
  isFolder(path: string): boolean {
    const real = this.realPath(path);
    return real !== undefined && (real === '' || this.source.kindOf(real) === 'folder');
  }

  /** Returns the listed files that have this base name. */
  filesNamed(name: string): readonly string[] {
    const { index } = this;
    const searched = index.searchedNames.get(name);
    if (searched) return searched;
    // Grouping all files by name takes as long as about ten searches, and a plan of one ecosystem needs fewer.
    if (!index.filesByName && index.searchedNames.size < MAX_NAME_SEARCHES) {
      const ending = `/${name}`;
      const found = this.files.filter((path) => path.endsWith(ending) || path === name);
      index.searchedNames.set(name, found);
      return found;
    }
    index.filesByName ??= groupBy(this.files, baseName);
    return index.filesByName.get(name) ?? [];
  }

  /** Returns the listed files of a folder, at any depth. Links to folders are not entered. */
  filesUnder(folder: string): readonly string[] {
    if (folder === '') return this.files;
    // '0' is the character after '/', so the two bounds enclose exactly the folder's content.
    return this.files.slice(this.findFirstAtOrAfter(`${folder}/`), this.findFirstAtOrAfter(`${folder}0`));
  }

  /** Returns the listed files whose path starts with this text. */
  filesStartingWith(prefix: string): readonly string[] {
    return this.files.slice(this.findFirstAtOrAfter(prefix), this.findFirstAtOrAfter(`${prefix}\u{10ffff}`));
  }

  /** Returns the sorted names in a folder, ignored ones too. */
  namesIn(folder: string): string[] {
    const real = this.realPath(folder);
    return real === undefined ? [] : sorted(this.source.namesIn(real));
  }

  /** Returns a folder's files at any depth, ignored ones too. It follows links, and enters each folder once. */
  walk(folder: string, shouldEnter: (name: string) => boolean = () => true): string[] {
    const found: string[] = [];
    const entered = new Set<string>();
    const realFolders = [folder];
    const linkedFolders: string[] = [];
    while (realFolders.length + linkedFolders.length > 0) {
      // Real folders go first, so that a link to one of them never takes its place.
      const current = (realFolders.pop() ?? linkedFolders.shift()) as string;
      const real = this.realPath(current);
      if (real === undefined || entered.has(real)) continue;
      entered.add(real);
      for (const name of this.namesIn(current)) {
        const path = childPath(current, name);
        if (UNLISTED_FOLDERS.has(name)) continue;
        if (this.isFile(path)) found.push(path);
        else if (shouldEnter(name) && this.isFolder(path)) {
          const isLink = this.realPath(path) !== childPath(real, name);
          (isLink ? linkedFolders : realFolders).push(path);
        }
      }
    }
    return sorted(found);
  }

  /** Returns the path without links, or `undefined` when it does not exist, loops, or leaves the repository. */
  realPath(path: string): string | undefined {
    if (this.source.listed.get(path) === 'file') return path;
    const result = getOrCreate(this.index.realPaths, path, () => followLinks(this, path));
    if (result !== OUT_OF_BOUNDS) return result;
    const message = 'This path leads outside the repository, so it was not read. Move its target inside.';
    this.problemsByPath.set(path, { severity: 'warning', code: 'outside-repository', message, path });
    return undefined;
  }

  /** Resolves a path that a manifest in `folder` states, which may be absolute. */
  locate(folder: string, written: string): string {
    return isAbsolute(written) ? fromDiskPath(this.root, written) : joinPath(folder, written);
  }

  diskPath(path: string): string {
    return resolve(this.root, path);
  }

  /** Returns `undefined` when the file is missing or unreadable. An unreadable file is added to `problems`. */
  bytes(path: string): Buffer | undefined {
    const bytes = this.borrowBytes(path);
    return bytes && Buffer.from(bytes);
  }

  /** Like `bytes`, but without a copy: the next read may overwrite the result. */
  borrowBytes(path: string): Buffer | undefined {
    const real = this.realPath(path);
    if (real === undefined || this.source.kindOf(real) !== 'file') return undefined;
    this.readLog?.add(real);
    try {
      return this.source.bytesOf(real);
    } catch (error) {
      // A plan without a file that git could not fetch would invent or hide a cycle.
      if (error instanceof GitError) throw error;
      const cause = errorCode(error) ?? errorMessage(error);
      const message = `The file was not read: ${cause}. Fix that, or leave the file out with "exclude".`;
      this.problemsByPath.set(path, { severity: 'error', code: 'unreadable-file', message, path });
      return undefined;
    }
  }

  /** Like `bytes`, but decoded, with `\n` line ends. */
  read(path: string): string | undefined {
    const bytes = this.borrowBytes(path);
    return bytes && this.decode(path, bytes);
  }

  /** Does the second half of `read`, for a caller that has the file's bytes already. */
  decode(path: string, bytes: Buffer): string {
    const text = decodeText(bytes);
    const line = findConflict(text);
    if (line !== undefined) {
      const message = `The file holds ${CONFLICT_ADVICE}`;
      this.problemsByPath.set(path, { severity: 'warning', code: 'merge-conflict', message, path, line });
    }
    return text;
  }

  /** Returns the size in bytes, or 0 for a missing file. */
  size(path: string): number {
    const real = this.realPath(path);
    return real === undefined ? 0 : this.source.sizeOf(real);
  }

  /**
   * Caches a result that depends on one file's content, so that base and head parse a shared file once.
   * `kind` must name everything else that the result depends on.
   */
  once<Result>(kind: string, path: string, compute: () => Result): Result {
    const real = this.realPath(path);
    if (real === undefined) return compute();
    this.readLog?.add(real);
    const version = this.source.versionOf(real);
    const key = version === '' && real === path ? path : `${path}\0${real}\0${version}`;
    const cache = this.shared<Result>(kind);
    if (cache.has(key)) return cache.get(key) as Result;
    const result = compute();
    // A file with a problem is read again, so that every project and commit reports the problem.
    if (!this.problemsByPath.has(path)) cache.set(key, result);
    return result;
  }

  /** Returns a cache that base and head share. Its keys must name everything that the values depend on. */
  shared<Value>(kind: string): Map<string, Value> {
    return getOrCreate(this.caches, kind, () => new Map()) as Map<string, Value>;
  }

  private findFirstAtOrAfter(bound: string): number {
    let low = 0;
    let high = this.files.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (compareText(this.files[middle] as string, bound) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
