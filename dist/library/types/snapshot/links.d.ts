import type { FileSource } from './source.js';
/** Limits where symbolic links and `../` paths may lead. */
export interface Confinement {
    /** The absolute folder that paths must stay in. Without one, they may lead anywhere. */
    readonly boundary?: string | undefined;
    /** A link that git ignores was made by the user and not by a pull request, so it may leave the boundary. */
    readonly trustsIgnoredLinks?: boolean;
}
export declare const OUT_OF_BOUNDS: unique symbol;
/** A path without links, `OUT_OF_BOUNDS`, or `undefined` when the path does not exist or its links loop. */
export type LinkResult = string | typeof OUT_OF_BOUNDS | undefined;
interface Tree {
    readonly root: string;
    readonly source: FileSource;
    readonly confinement: Confinement;
}
/** Resolves a path one name at a time, as the operating system would, but on any `FileSource`. */
export declare function followLinks(tree: Tree, path: string): LinkResult;
export {};
