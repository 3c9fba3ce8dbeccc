// What the parser tells and asks JavaScript. An import is known by its number, and a text by its two offsets.

/** Offsets for the two names that need not be written. */
export const DEFAULT_NAME = -1;
export const WHOLE_MODULE = -2;

// ../parser.ts lists the members of these in the same order.
export const enum Form {
  Import,
  Export,
  Require,
  Dynamic,
}

export const enum Loads {
  Always,
  Never,
  IfUsed,
}

export const enum Erases {
  Unused,
  Marked,
  None,
  All,
}

export const enum Meaning {
  Value,
  Type,
  ConstEnum,
}

/** The offsets enclose the specifier's quotes. */
export declare function newImport(start: i32, end: i32, offset: i32, form: Form): i32;
/** For each import that is left when reading ends. */
export declare function keepImport(
  id: i32,
  loads: Loads,
  deferrals: i32,
  isTypeOnly: bool,
  isAwaited: bool,
): void;
/** Whether the caller needs to know if this import is erased. */
export declare function matters(id: i32): bool;
export declare function noteUse(id: i32, nameStart: i32, nameEnd: i32): void;
export declare function noteForward(id: i32, nameStart: i32, nameEnd: i32, isExported: bool): void;
/** Calls `addCommentImport` for each import in the comment. */
export declare function readComment(start: i32, end: i32): void;
/** The offset after the next text that may be an import, or -1. */
export declare function nextSignOfImport(from: i32): i32;

export declare function noteDeclaration(start: i32, end: i32, meaning: Meaning): void;
export declare function exportLocal(start: i32, end: i32, localStart: i32, localEnd: i32): void;
export declare function exportImported(start: i32, end: i32, id: i32, nameStart: i32, nameEnd: i32): void;
export declare function exportType(start: i32, end: i32): void;
export declare function exportStar(id: i32): void;
