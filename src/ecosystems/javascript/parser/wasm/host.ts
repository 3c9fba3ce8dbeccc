// The parser calls these JavaScript functions. Everything else reaches the host in one piece, through output.ts.

/** Returns whether the caller needs to know if the compiler erases an import of this interned specifier. */
export declare function needsUsageCheck(specifier: i32, isRequire: bool): bool;
/** Calls `addCommentImport` for each import in the comment. */
export declare function readComment(start: i32, end: i32): void;
