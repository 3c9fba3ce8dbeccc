// This is the Python scanner, in AssemblyScript. JavaScript that looks at every character would run unoptimised for
// most of a plan. .ci/generate.mjs compiles this folder, and ../scanner.ts calls it.
import { Purpose, readStatement } from './lexer';
import { growMemoryTo, startOutput } from './output';
import { SOURCE } from './source';
import { readFile } from './statements';

export { getErrorKind, getErrorLine, getRecordsEnd } from './output';

/** The scanner looks a few characters ahead. */
const PADDING = 16;

/** Returns the address at which the caller must write the text. */
export function makeRoom(length: i32): i32 {
  growMemoryTo(SOURCE + length + PADDING);
  memory.fill(SOURCE + length, 0, PADDING);
  return SOURCE;
}

/** Returns the address of the first record. */
export function scanFile(length: i32, wantsAll: bool): i32 {
  const records = startRecords(length);
  readFile(length, wantsAll);
  return records;
}

/** The text must be one statement. Returns the address of the first record. */
export function tokenize(length: i32): i32 {
  const records = startRecords(length);
  readStatement(0, Purpose.RecordTokens);
  return records;
}

function startRecords(length: i32): i32 {
  // The caller reads the records as an Int32Array, so their address is a multiple of four.
  const address = (SOURCE + length + PADDING) & ~3;
  startOutput(address);
  return address;
}
