import { type Dirent } from 'node:fs';
import { type Pattern } from '../../common/globs/patterns.js';
/** A file's times, size, inode and mode. While these stay the same, the file is not hashed again. */
type Stamp = readonly number[];
/** Maps a path to the file's stamp when it was hashed, and its version. */
export type KnownHashes = Map<string, readonly [stamp: Stamp, version: string]>;
/** Lists and hashes the files under a root. Inputs are read through links, and outputs never are. */
export declare class FileTree {
    readonly root: string;
    readonly hashes: KnownHashes;
    private readonly mayRead;
    hasNewHashes: boolean;
    private readonly inputVersions;
    constructor(root: string, hashes: KnownHashes, mayRead?: (path: string) => boolean);
    diskPath(path: string): string;
    /** Call this whenever a file may have been written. */
    invalidate(): void;
    inputVersion(path: string): string;
    /** Returns one version for a file, or for everything in a folder. */
    treeVersion(path: string): string;
    outputVersion(path: string): string;
    /** Returns a value that changes when the file is written, even with the same bytes. It reads no content. */
    modificationStamp(path: string): string;
    /** Like `modificationStamp`, but it also sees new content whose time was preserved. */
    writeStamp(path: string): string;
    permissions(path: string): number;
    listInputs(patterns: readonly Pattern[]): string[];
    /** `folders` receives each folder that was entered. */
    listOutputs(patterns: readonly Pattern[], folders?: Set<string>): string[];
    /** Returns no entries when the folder does not exist. */
    readFolder(folder: string): Dirent[];
    private list;
    private walk;
    private contentVersion;
    private readStats;
}
export {};
