// Defines what the scanner hands to JavaScript: a list of records, and the first syntax error. ../scanner.ts lists the
// members of these enums in the same order.

/** `If` and all after it open a block. */
export const enum StatementKind {
  Other,
  Import,
  /** Not a statement, but the name `import_module` anywhere in one. */
  ImportCall,
  Global,
  If,
  Elif,
  /** The `else` of an `if`. */
  Else,
  Function,
  Class,
  Try,
  Except,
  TryElse,
  Finally,
  With,
  For,
  While,
  LoopElse,
  Match,
  Case,
}

export const enum TokenKind {
  Word,
  String,
  Symbol,
}

export const enum ErrorKind {
  None,
  UnclosedString,
  UnclosedBracket,
  UnmatchedBracket,
  InvalidCharacter,
  StrayBackslash,
  MissingColon,
  StrayColon,
  UnexpectedIndent,
  MissingIndent,
  UnmatchedIndent,
  TooDeep,
}

const RECORD_BYTES = 20;
const PAGE_BYTES = 0x10000;

let recordsEnd = 0;
let firstErrorKind = ErrorKind.None;
let firstErrorLine = 0;
let currentLine = 1;

export function startOutput(address: i32): void {
  recordsEnd = address;
  firstErrorKind = ErrorKind.None;
  currentLine = 1;
}

export function growMemoryTo(address: i32): void {
  const missingPages = address / PAGE_BYTES + 1 - memory.size();
  if (missingPages > 0 && memory.grow(missingPages) < 0) unreachable();
}

/** `depth` counts the blocks around a statement, or the brackets around a token. */
export function addRecord(kind: i32, start: i32, end: i32, line: i32, depth: i32): void {
  growMemoryTo(recordsEnd + RECORD_BYTES);
  store<i32>(recordsEnd, kind);
  store<i32>(recordsEnd + 4, start);
  store<i32>(recordsEnd + 8, end);
  store<i32>(recordsEnd + 12, line);
  store<i32>(recordsEnd + 16, depth);
  recordsEnd += RECORD_BYTES;
}

/** Only the first error is kept, because later ones often follow from it. */
export function reportError(kind: ErrorKind, line: i32): void {
  if (firstErrorKind !== ErrorKind.None) return;
  firstErrorKind = kind;
  firstErrorLine = line;
}

export function countLine(): void {
  currentLine++;
}

export function getLine(): i32 {
  return currentLine;
}

export function getRecordsEnd(): i32 {
  return recordsEnd;
}

export function getErrorKind(): i32 {
  return firstErrorKind;
}

export function getErrorLine(): i32 {
  return firstErrorLine;
}
