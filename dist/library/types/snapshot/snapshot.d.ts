import type { Problem } from '../model/graph.js';
import { type Confinement, type LinkResult } from './links.js';
import type { FileSource } from './source.js';
/** These folders hold other people's code or the build store, so their files are never listed. */
export declare const UNLISTED_FOLDERS: ReadonlySet<string>;
/** What is known of one source's paths. Every snapshot of that source shares it. */
interface PathIndex {
    readonly files: readonly string[];
    filesByName?: Map<string, string[]>;
    readonly realPaths: Map<string, LinkResult>;
}
/**
 * The files of a working tree or of a commit. Paths are relative to `root` and use `/`.
 * A file is "listed" when git does not ignore it. Ignored files can still be read by name.
 */
export declare class Snapshot {
    /** The absolute path of the root folder, without links. */
    readonly root: string;
    readonly source: FileSource;
    readonly confinement: Confinement;
    /** The folders of the working tree's submodules. Their files are not listed, but can be read by name. */
    readonly submodules: readonly string[];
    private readonly caches;
    private readonly index;
    /** Every listed file and link, in code point order. */
    readonly files: readonly string[];
    private problemsByPath;
    private readLog;
    constructor(
    /** The absolute path of the root folder, without links. */
    root: string, source: FileSource, confinement: Confinement, 
    /** The folders of the working tree's submodules. Their files are not listed, but can be read by name. */
    submodules?: readonly string[], caches?: Map<string, Map<string, unknown>>, index?: PathIndex);
    /** Returns another state of the same tree, such as the base commit. The two share their caches. */
    withSource(source: FileSource): Snapshot;
    /** Returns the same files with a separate list of problems, so that each project reports only what it read. */
    withOwnProblems(initialProblems?: readonly Problem[]): Snapshot;
    /** Returns a view of this snapshot that adds to `log` every file whose content is asked for, without links. */
    withReadLog(log: Set<string>): Snapshot;
    /** The problems met while reading through this snapshot, such as an unreadable file or an unfinished merge. */
    get problems(): Problem[];
    problemWith(path: string): Problem | undefined;
    isListed(path: string): boolean;
    /** This follows links, and sees ignored files. */
    isFile(path: string): boolean;
    /** This follows links, and sees ignored folders. */
    isFolder(path: string): boolean;
    /** Returns the listed files that have this base name. */
    filesNamed(name: string): readonly string[];
    /** Returns the listed files of a folder, at any depth. Links to folders are not entered. */
    filesUnder(folder: string): readonly string[];
    /** Returns the listed files whose path starts with this text. */
    filesStartingWith(prefix: string): readonly string[];
    /** Returns the sorted names in a folder, ignored ones too. */
    namesIn(folder: string): string[];
    /** Returns a folder's files at any depth, ignored ones too. It follows links, and enters each folder once. */
    walk(folder: string, shouldEnter?: (name: string) => boolean): string[];
    /** Returns the path without links, or `undefined` when it does not exist, loops, or leaves the repository. */
    realPath(path: string): string | undefined;
    /** Resolves a path that a manifest in `folder` states, which may be absolute. */
    locate(folder: string, written: string): string;
    diskPath(path: string): string;
    /** Returns `undefined` when the file is missing or unreadable. An unreadable file is added to `problems`. */
    bytes(path: string): Buffer | undefined;
    /** Like `bytes`, but without a copy: the next read may overwrite the result. */
    borrowBytes(path: string): Buffer | undefined;
    /** Like `bytes`, but decoded, with `\n` line ends. */
    read(path: string): string | undefined;
    /** Does the second half of `read`, for a caller that has the file's bytes already. */
    decode(path: string, bytes: Buffer): string;
    /** Returns the size in bytes, or 0 for a missing file. */
    size(path: string): number;
    /**
     * Caches a result that depends on one file's content, so that base and head parse a shared file once.
     * `kind` must name everything else that the result depends on.
     */
    once<Result>(kind: string, path: string, compute: () => Result): Result;
    /** Returns a cache that base and head share. Its keys must name everything that the values depend on. */
    shared<Value>(kind: string): Map<string, Value>;
    private findFirstAtOrAfter;
}
export {};
