// This parser is written in AssemblyScript, because a JavaScript version spent most of a run waiting for the
// engine to optimize it. It builds no syntax tree. `.ci/generate.mjs` compiles it into generated/parser-bytes.js.

import { FileParser } from './grammar/file';
import { Form, finishOutput, Loads, startOutput, startRereading } from './output';
import { Dialect, Erases } from './recorder';
import { BLOCK_LENGTH } from './text/blocks';
import { decodeUtf8 } from './text/decode';
import { Binding } from './usage';

export { allocateText } from './text/text';

let length = 0;
/** A file is read once, or twice if `startOver` asks for it. These are the first pass and the running one. */
let first: FileParser | null = null;
let current: FileParser | null = null;

/** Returns room for a file's bytes. Call `allocateText` first, with a length of at least `size`. */
export function allocateBytes(size: i32): usize {
  const address = heap.alloc(size + BLOCK_LENGTH);
  v128.store(address + size, i8x16.splat(0));
  return address;
}

/** Makes the bytes the text. Returns its length, or -1 if the host must decode this file. */
export function decodeBytes(address: usize, size: i32): i32 {
  return decodeUtf8(address, address + size);
}

/**
 * Starts on a file. Call `allocateText` and write the text first, followed by the names of the JSX factory and
 * fragment.
 */
export function open(
  textLength: i32,
  typescript: bool,
  jsx: bool,
  erases: Erases,
  decoratorMetadata: bool,
  strictNullChecks: bool,
  factoryStart: i32,
  fragmentStart: i32,
  fragmentEnd: i32,
  maxNesting: i32,
  mayStop: bool,
): void {
  startOutput();
  const dialect = new Dialect();
  dialect.typescript = typescript;
  dialect.jsx = jsx;
  dialect.erases = erases;
  dialect.decoratorMetadata = decoratorMetadata;
  dialect.strictNullChecks = strictNullChecks;
  dialect.factoryStart = factoryStart;
  dialect.fragmentStart = fragmentStart;
  dialect.fragmentEnd = fragmentEnd;
  dialect.maxNesting = maxNesting;
  const parser = new FileParser(textLength, dialect);
  parser.mayStop = mayStop;
  length = textLength;
  first = parser;
  current = parser;
}

export function readModule(start: i32, end: i32): void {
  (current as FileParser).readModule(start, end);
}

export function readEmbedded(start: i32, end: i32): i32 {
  return (current as FileParser).readEmbedded(start, end);
}

export function useName(start: i32, end: i32): void {
  const usage = (current as FileParser).usage;
  usage.useName(start, end);
  usage.commitUses(0);
}

export function addCommentImport(specifier: i32, offset: i32): void {
  (current as FileParser).add(specifier, offset, Form.Comment, Loads.Never);
}

/** Imports are hoisted, so code above an import may use its names. Starts a second pass if that may have happened. */
export function startOver(): bool {
  const parser = first as FileParser;
  for (let index = 0; index < parser.lateImports.length; index++) {
    const local = parser.lateImports[index];
    const binding = local.binding as Binding;
    if (parser.mayStop && binding.source.isUsed) continue;
    if (current === first) current = new FileParser(length, parser.dialect);
    (current as FileParser).usage.watch(local.start, local.end, binding);
  }
  if (current !== first) startRereading();
  return current !== first;
}

/** Returns the address of the summary that output.ts describes. */
export function close(): usize {
  const parser = first as FileParser;
  return finishOutput(parser.imports, !parser.hasStopped, parser.firstErrorOffset);
}

/** Makes the parser note where function bodies are. Call it before `readModule`. */
export function collectBodies(): void {
  (first as FileParser).bodies = [];
}

/** Returns the starts and ends of the outermost bodies in turn, and -1 after the last. */
export function bodyOffset(index: i32): i32 {
  const bodies = (first as FileParser).bodies as i32[];
  return index < bodies.length ? bodies[index] : -1;
}

export function errorDetail(): string {
  return (first as FileParser).firstErrorDetail;
}

export function isErrorALimit(): bool {
  return (first as FileParser).isFirstErrorALimit;
}
