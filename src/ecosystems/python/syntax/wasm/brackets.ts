// Keeps the stack of open brackets. The braces around code in an f-string are brackets too.
import { ErrorKind, getLine, reportError } from './output';

/** CPython allows 200. */
const MAX_DEPTH = 500;
const ENTRY_BYTES = 12;
const STACK = memory.data((MAX_DEPTH + 1) * ENTRY_BYTES);

let depth = 0;

export function getBracketDepth(): i32 {
  return depth;
}

/** `stringStyle` is that of the f-string which the bracket interrupts, or 0. */
export function pushBracket(closingByte: i32, stringStyle: i32): void {
  if (depth === MAX_DEPTH) reportError(ErrorKind.TooDeep, getLine());
  else depth++;
  const entry = STACK + depth * ENTRY_BYTES;
  store<i32>(entry, closingByte);
  store<i32>(entry + 4, stringStyle);
  store<i32>(entry + 8, getLine());
}

export function popBracket(closingByte: i32): void {
  // The entry at depth 0 holds zeros, so it matches no bracket.
  if (load<i32>(STACK + depth * ENTRY_BYTES) !== closingByte)
    reportError(ErrorKind.UnmatchedBracket, getLine());
  if (depth > 0) depth--;
}

/** Returns 0 unless the innermost bracket belongs to an f-string. */
export function getInterruptedStringStyle(): i32 {
  return load<i32>(STACK + depth * ENTRY_BYTES + 4);
}

/** Ends a statement, and reports a bracket that is still open. */
export function abandonBrackets(): void {
  if (depth > 0) reportError(ErrorKind.UnclosedBracket, load<i32>(STACK + depth * ENTRY_BYTES + 8));
  depth = 0;
}
