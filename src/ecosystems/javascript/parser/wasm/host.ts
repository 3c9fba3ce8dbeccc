// The parser calls these JavaScript functions. It refers to an import by number, and to text by two offsets.

/** These offsets stand for the names `default` and `*`, which need not appear in the text. */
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

/** Registers a possible import and returns its number. `start` and `end` include the quotes of the specifier. */
export declare function newImport(start: i32, end: i32, offset: i32, form: Form): i32;
/** Confirms an import when parsing ends. Imports that were found on a wrong guess are never confirmed. */
export declare function keepImport(
  id: i32,
  loads: Loads,
  deferrals: i32,
  isTypeOnly: bool,
  isUsageKnown: bool,
): void;
/** Returns whether the caller needs to know if the compiler erases this import. */
export declare function needsUsageCheck(id: i32): bool;
export declare function noteUse(id: i32, nameStart: i32, nameEnd: i32): void;
export declare function noteForward(id: i32, nameStart: i32, nameEnd: i32, isExported: bool): void;
/** Calls `addCommentImport` for each import in the comment. */
export declare function readComment(start: i32, end: i32): void;
/** Returns the offset after the next text that looks like an import, or -1 if there is none. */
export declare function findImportHint(from: i32): i32;

export declare function noteDeclaration(start: i32, end: i32, meaning: Meaning): void;
export declare function exportLocal(start: i32, end: i32, localStart: i32, localEnd: i32): void;
export declare function exportImported(start: i32, end: i32, id: i32, nameStart: i32, nameEnd: i32): void;
export declare function exportType(start: i32, end: i32): void;
export declare function exportStar(id: i32): void;
