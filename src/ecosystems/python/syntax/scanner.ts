// Calls the scanner in wasm/, and turns its records into objects.
import { PYTHON_SCANNER_BYTES } from '#generated/python-scanner-bytes';
import { startWebAssembly } from '../../shared/webassembly.js';
import { type Source, sliceSource } from './source.js';

// These three lists are in the order of the enums in wasm/output.ts.
const STATEMENT_KINDS = [
  'other',
  'import',
  'import-call',
  'global',
  'if',
  'elif',
  'else',
  'def',
  'class',
  'try',
  'except',
  'try-else',
  'finally',
  'with',
  'for',
  'while',
  'loop-else',
  'match',
  'case',
] as const;
const TOKEN_KINDS = ['word', 'string', 'symbol'] as const;
const ERRORS = [
  undefined,
  'a string starts here and is never closed',
  'a bracket opens here and is never closed',
  'a closing bracket has no matching opening one',
  'a character here is not allowed outside strings and comments',
  'a backslash outside a string must end its line',
  'a colon is missing at the end of this statement',
  'this line ends in a colon, but starts no block',
  'this line is indented, but no block starts before it',
  'this line starts a block, but no indented line follows',
  'the indent of this line matches no enclosing block',
  'brackets or blocks are nested too deeply',
] as const;

export type StatementKind = (typeof STATEMENT_KINDS)[number];

/** A simple statement, or the header of a block without its colon. */
export interface Statement {
  /** An `import-call` is no statement: its text starts at the name `import_module`, wherever that stands. */
  readonly kind: StatementKind;
  readonly text: string;
  readonly start: number;
  readonly line: number;
  /** The number of blocks around it. */
  readonly depth: number;
}

export interface Token {
  /** A `word` is a name, a keyword or part of a number. An f-string is a `string` on each side of its code. */
  readonly kind: (typeof TOKEN_KINDS)[number];
  readonly text: string;
  /** The offset in the statement's text. */
  readonly start: number;
  readonly line: number;
  /** The number of bracket pairs around it. */
  readonly depth: number;
}

export interface ScanError {
  readonly line: number;
  readonly detail: string;
}

export interface ScannedFile {
  readonly statements: readonly Statement[];
  /** The first syntax error. The statements after it are still there. */
  readonly error: ScanError | undefined;
}

/** The exports of wasm/index.ts. */
interface Scanner {
  readonly memory: { readonly buffer: ArrayBuffer };
  makeRoom(length: number): number;
  scanFile(length: number, wantsAll: boolean): number;
  tokenize(length: number): number;
  getRecordsEnd(): number;
  getErrorKind(): number;
  getErrorLine(): number;
}

const RECORD_FIELDS = 5;
/** Enough text after `import_module` to hold its first argument. */
const CALL_LENGTH = 300;
const BEYOND_LATIN_1 = /[^\0-\xff]/g;

const scanner = startWebAssembly<Scanner>(PYTHON_SCANNER_BYTES);
let bytes = Buffer.from(scanner.memory.buffer);
let numbers = new Int32Array(scanner.memory.buffer);

/**
 * `imports` returns the imports, the headers of the blocks around them, and each `if` and `elif` outside functions.
 * `all` adds every other statement outside functions, and each `global`.
 */
export function scanFile(source: Source, wanted: 'imports' | 'all'): ScannedFile {
  writeSource(source);
  const first = scanner.scanFile(source.length, wanted === 'all') / Int32Array.BYTES_PER_ELEMENT;
  const last = scanner.getRecordsEnd() / Int32Array.BYTES_PER_ELEMENT;
  renewViews();
  const statements: Statement[] = [];
  for (let index = first; index < last; index += RECORD_FIELDS) {
    const kind = STATEMENT_KINDS[numbers[index] as number] as StatementKind;
    const start = numbers[index + 1] as number;
    const end = kind === 'import-call' ? start + CALL_LENGTH : (numbers[index + 2] as number);
    const text = sliceSource(source, start, end);
    statements.push({
      kind,
      text,
      start,
      line: numbers[index + 3] as number,
      depth: numbers[index + 4] as number,
    });
  }
  const detail = ERRORS[scanner.getErrorKind()];
  return { statements, error: detail && { line: scanner.getErrorLine(), detail } };
}

export function tokenize({ text, line }: Pick<Statement, 'text' | 'line'>): Token[] {
  writeSource(text);
  const first = scanner.tokenize(text.length) / Int32Array.BYTES_PER_ELEMENT;
  const last = scanner.getRecordsEnd() / Int32Array.BYTES_PER_ELEMENT;
  renewViews();
  const tokens: Token[] = [];
  for (let index = first; index < last; index += RECORD_FIELDS) {
    const start = numbers[index + 1] as number;
    tokens.push({
      kind: TOKEN_KINDS[numbers[index] as number] as Token['kind'],
      text: text.slice(start, numbers[index + 2]),
      start,
      line: line + (numbers[index + 3] as number) - 1,
      depth: numbers[index + 4] as number,
    });
  }
  return tokens;
}

function writeSource(source: Source): void {
  const address = scanner.makeRoom(source.length);
  renewViews();
  if (typeof source !== 'string') bytes.set(source, address);
  // The scanner takes every character outside ASCII for a letter, so one such letter can stand for all.
  else bytes.write(source.replace(BEYOND_LATIN_1, '\xff'), address, 'latin1');
}

/** Growing the memory empties the views of it. */
function renewViews(): void {
  if (numbers.length > 0) return;
  bytes = Buffer.from(scanner.memory.buffer);
  numbers = new Int32Array(scanner.memory.buffer);
}
