export type EntryKind = 'file' | 'folder' | 'link';
/** Raw access to one state of a tree. Following links and keeping inside the repository are left to `Snapshot`. */
export interface FileSource {
    /** Every file and link that is not ignored, in code point order. */
    readonly listed: ReadonlyMap<string, 'file' | 'link'>;
    /** This works for any path, listed or not. */
    kindOf(path: string): EntryKind | undefined;
    /** Returns the names in a folder, listed or not, or an empty list when there is no such folder. */
    namesIn(folder: string): string[];
    linkTarget(path: string): string;
    /** Throws when the file is over the size limit or cannot be read. The next call may overwrite the bytes. */
    bytesOf(path: string): Buffer;
    sizeOf(path: string): number;
    /** A path has the same version in two sources exactly when it has the same content in both. */
    versionOf(path: string): string;
}
