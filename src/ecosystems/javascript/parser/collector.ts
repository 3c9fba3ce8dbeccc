import { ExportTable } from './export-table.js';
import type { Import } from './facts.js';
import { findImportsInComment, readName, readQuoted } from './literals.js';
import { FORMS, LOADS, MEANINGS, type Parser, startParser } from './parser.js';

/** A filter returns whether the caller needs to know if the compiler erases this import. */
export type ImportFilter = (found: Import) => boolean;

// The parser may stop early only when the rest of the file has none of these. Every form of import has one,
// perhaps with a comment inside. A `const enum` and a renamed export can erase imports in other files.
const IMPORT_HINT =
  /import\s*[('"/]|from\s*['"/]|require\s*[(/]|<reference|const\s+enum\s|export\s*\{[^{}]{0,2000}\sas\s/g;

/** Collects what the parser reports about one file. */
export class ImportCollector {
  /** The parser refers to these by index. It drops those that it found on a wrong guess. */
  readonly candidates: Import[] = [];
  readonly imports: Import[] = [];
  readonly stars: Import[] = [];
  readonly exports = new ExportTable();
  /** A second pass adds only uses, and exports of imported names. */
  isRereading = false;

  constructor(
    readonly text: string,
    readonly needsUsageCheck: ImportFilter | undefined,
  ) {}

  readName(start: number, end: number): string {
    return readName(this.text, start, end);
  }

  /** Adds a possible import, and returns its index. */
  addCandidate(specifier: string, offset: number, form: Import['form']): number {
    const found: Import = {
      specifier,
      offset,
      line: 0,
      form,
      loads: 'never',
      deferrals: 0,
      used: undefined,
      forwarded: undefined,
      isExported: false,
      isTypeOnly: false,
      isUsageKnown: false,
    };
    return this.candidates.push(found) - 1;
  }
}

// WebAssembly binds its host functions once, so they find the collector of the current file through this variable.
let current: ImportCollector;
let parser: Parser | undefined;

/** Returns the shared parser, and directs its reports to this collector. */
export function attachParser(collector: ImportCollector): Parser {
  current = collector;
  parser ??= startParser(HOST);
  return parser;
}

/** These are the functions that wasm/host.ts declares. */
const HOST = {
  newImport: (start: number, end: number, offset: number, form: 0 | 1 | 2 | 3): number =>
    current.addCandidate(readQuoted(current.text, start, end), offset, FORMS[form]),
  keepImport(
    id: number,
    loads: 0 | 1 | 2,
    deferrals: number,
    isTypeOnly: number,
    isUsageKnown: number,
  ): void {
    const found = current.candidates[id] as Import;
    found.loads = LOADS[loads];
    found.deferrals = deferrals;
    found.isTypeOnly = isTypeOnly === 1;
    found.isUsageKnown = isUsageKnown === 1;
    current.imports.push(found);
  },
  needsUsageCheck: (id: number): boolean =>
    current.needsUsageCheck?.(current.candidates[id] as Import) ?? true,
  noteUse(id: number, start: number, end: number): void {
    const found = current.candidates[id] as Import;
    if (found.used) found.used.push(current.readName(start, end));
    else found.used = [current.readName(start, end)];
  },
  noteForward(id: number, start: number, end: number, isExported: number): void {
    const found = current.candidates[id] as Import;
    found.forwarded ??= [];
    found.forwarded.push(current.readName(start, end));
    found.isExported ||= isExported === 1;
  },
  readComment(start: number, end: number): void {
    for (const [specifier, offset] of findImportsInComment(current.text.slice(start, end)))
      parser?.addCommentImport(current.addCandidate(specifier, start + offset, 'comment'));
  },
  findImportHint(from: number): number {
    IMPORT_HINT.lastIndex = from;
    return IMPORT_HINT.test(current.text) ? IMPORT_HINT.lastIndex : -1;
  },
  noteDeclaration: (start: number, end: number, meaning: 0 | 1 | 2): void =>
    current.exports.declare(current.readName(start, end), MEANINGS[meaning]),
  exportLocal(start: number, end: number, localStart: number, localEnd: number): void {
    if (!current.isRereading)
      current.exports.exportLocal(current.readName(start, end), current.readName(localStart, localEnd));
  },
  exportImported(start: number, end: number, id: number, nameStart: number, nameEnd: number): void {
    current.exports.exportOther(current.readName(start, end), {
      from: current.candidates[id] as Import,
      name: current.readName(nameStart, nameEnd),
    });
  },
  exportType: (start: number, end: number): void =>
    current.exports.exportOther(current.readName(start, end), 'type'),
  exportStar(id: number): void {
    if (!current.isRereading) current.stars.push(current.candidates[id] as Import);
  },
};
