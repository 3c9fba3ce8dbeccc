// Keeps the stack of open blocks. A header is recorded only once something inside its block is.
import { addRecord, ErrorKind, getLine, reportError, StatementKind } from './output';

/** CPython allows 100. */
const MAX_DEPTH = 500;
const ENTRY_BYTES = 20;
const STACK = memory.data((MAX_DEPTH + 2) * ENTRY_BYTES);

// The fields of an entry. The entry at depth 0 stands for the file, whose indent is 0.
const KIND = 0;
const START = 4;
const END = 8;
const LINE = 12;
const BODY_INDENT = 16;

/** The indent of a block whose first line is still to come. */
const UNKNOWN_INDENT = -1;
/** The indent of a block that stands on its header's line. */
const SAME_LINE = -2;

let depth = 0;
/** The headers up to this depth are recorded. */
let recordedDepth = 0;
let openFunctions = 0;

function getField(level: i32, field: i32): i32 {
  return load<i32>(STACK + level * ENTRY_BYTES + field);
}

function setField(level: i32, field: i32, value: i32): void {
  store<i32>(STACK + level * ENTRY_BYTES + field, value);
}

export function isInFunction(): bool {
  return openFunctions > 0;
}

export function getEnclosingKind(): StatementKind {
  return getField(depth, KIND);
}

/** The kind of the block that was closed last at this level, which an `else` continues. */
export function getPreviousKind(): StatementKind {
  return getField(depth + 1, KIND);
}

export function openBlock(kind: StatementKind, start: i32, end: i32, line: i32, isOnSameLine: bool): void {
  if (depth === MAX_DEPTH) {
    reportError(ErrorKind.TooDeep, line);
    return;
  }
  depth++;
  setField(depth, KIND, kind);
  setField(depth, START, start);
  setField(depth, END, end);
  setField(depth, LINE, line);
  setField(depth, BODY_INDENT, isOnSameLine ? SAME_LINE : UNKNOWN_INDENT);
  if (kind === StatementKind.Function) openFunctions++;
}

function closeBlock(): void {
  if (getEnclosingKind() === StatementKind.Function) openFunctions--;
  depth--;
  if (recordedDepth > depth) recordedDepth = depth;
}

/** Closes the blocks that a line with this indent is outside of. The end of the text has the indent 0. */
export function startLine(indent: i32): void {
  if (getField(depth, BODY_INDENT) === UNKNOWN_INDENT) {
    if (indent > getField(depth - 1, BODY_INDENT)) setField(depth, BODY_INDENT, indent);
    else reportError(ErrorKind.MissingIndent, getField(depth, LINE));
  }
  while (getField(depth, BODY_INDENT) < 0) closeBlock();
  if (indent > getField(depth, BODY_INDENT)) reportError(ErrorKind.UnexpectedIndent, getLine());
  while (indent < getField(depth, BODY_INDENT)) closeBlock();
  if (indent !== getField(depth, BODY_INDENT)) reportError(ErrorKind.UnmatchedIndent, getLine());
}

export function recordOpenHeaders(): void {
  while (recordedDepth < depth) {
    const level = ++recordedDepth;
    addRecord(
      getField(level, KIND),
      getField(level, START),
      getField(level, END),
      getField(level, LINE),
      level - 1,
    );
  }
}

export function recordStatement(kind: StatementKind, start: i32, end: i32, line: i32): void {
  recordOpenHeaders();
  addRecord(kind, start, end, line, depth);
}
