export interface Pattern {
    /** A literal path. */
    readonly base: string;
    /** A glob below it. When empty, the pattern is `base` itself and everything in it. */
    readonly rest: string;
    readonly negated: boolean;
}
export declare function escapeGlob(path: string): string;
/** A glob written in `folder`, as seen from the root. With a leading `/` it is that already. */
export declare function anchorGlob(folder: string, written: string): string;
export declare function parsePattern(written: string): Pattern;
export declare function showPattern({ base, rest }: Pattern): string;
/** The last pattern that matches decides. */
export declare function matchesPatterns(patterns: readonly Pattern[], path: string): boolean;
export declare function matchesPattern({ base, rest }: Pattern, path: string): boolean;
/** The patterns of many owners, found by path without trying each. */
export declare class PatternIndex {
    private readonly patterns;
    private readonly byBase;
    private readonly aboveFolders;
    private readonly byAncestor;
    constructor(patterns: ReadonlyMap<string, readonly Pattern[]>);
    /** The owners whose patterns match a path. */
    matching(path: string): string[];
    /** The owners that name exactly this path. */
    naming(path: string): string[];
    /** The patterns that start at `path`, above it or below it. */
    near(path: string): [owner: string, pattern: Pattern][];
    private above;
}
