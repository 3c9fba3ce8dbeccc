// The parser, in AssemblyScript. As JavaScript it spent most of a run waiting for the engine to optimise it.
// It builds no tree. `npm run generate` compiles it into ../parser.generated.ts.
import { FileParser } from './file';
import { Erases, keepImport, Loads } from './host';
import { Dialect } from './recorder';
import { Binding } from './usage';

export { makeRoom } from './text';

let length = 0;
/** The first reading of the file, and the one under way. */
let first: FileParser | null = null;
let current: FileParser | null = null;

/** After `makeRoom`, with the text in place. The names of the JSX factory and fragment stand side by side. */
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
  usage.settle(0);
}

export function addCommentImport(id: i32): void {
  (current as FileParser).add(id, Loads.Never);
}

/** Imports are hoisted: code above one may use its names. If that is in doubt, starts a second reading. */
export function startOver(): bool {
  const parser = first as FileParser;
  for (let at = 0; at < parser.late.length; at++) {
    const local = parser.late[at];
    const binding = local.binding as Binding;
    if (parser.mayStop && binding.source.isUsed) continue;
    if (current === first) current = new FileParser(length, parser.dialect);
    (current as FileParser).usage.watch(local.start, local.end, binding);
  }
  return current !== first;
}

/** Hands over the imports, and gives whether the whole file was read. */
export function close(): bool {
  const parser = first as FileParser;
  for (let at = 0; at < parser.imports.length; at++) {
    const found = parser.imports[at];
    keepImport(found.id, found.loads, found.deferrals, found.isTypeOnly, found.isAwaited);
  }
  return !parser.hasStopped;
}

export function faultOffset(): i32 {
  return (first as FileParser).firstFaultOffset;
}

export function faultDetail(): string {
  return (first as FileParser).firstFaultDetail;
}

export function isFaultALimit(): bool {
  return (first as FileParser).isFirstFaultALimit;
}
