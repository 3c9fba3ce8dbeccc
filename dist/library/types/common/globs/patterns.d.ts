export interface Pattern {
    /** The literal path before the first wildcard. */
    readonly base: string;
    /** The glob below `base`. When it is empty, the pattern matches `base` and everything in it. */
    readonly rest: string;
    readonly negated: boolean;
}
export declare function escapeGlob(path: string): string;
/** Rewrites a glob that is relative to `folder` so that it starts at the root. A leading `/` means the root. */
export declare function anchorGlob(folder: string, written: string): string;
export declare function parsePattern(written: string): Pattern;
export declare function showPattern({ base, rest }: Pattern): string;
/** The last pattern that matches decides. */
export declare function matchesPatterns(patterns: readonly Pattern[], path: string): boolean;
export declare function matchesPattern({ base, rest }: Pattern, path: string): boolean;
/** Indexes the patterns of many owners, such as tasks, so that a path need not be tried against each. */
export declare class PatternIndex {
    private readonly patterns;
    private readonly byBase;
    private readonly aboveFolders;
    private readonly byAncestor;
    constructor(patterns: ReadonlyMap<string, readonly Pattern[]>);
    /** Returns the owners whose patterns match a path. */
    findMatchingOwners(path: string): string[];
    /** Returns the owners that name exactly this path. */
    findExactOwners(path: string): string[];
    /** Returns the patterns that start at `path`, above it or below it. */
    findNearbyPatterns(path: string): [owner: string, pattern: Pattern][];
    private findStartingAtOrAbove;
}
