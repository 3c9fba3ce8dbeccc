import { ExportTable } from './export-table.js';
import type { Import } from './facts.js';
import { importsInComment, nameAt, quotedAt } from './literals.js';
import { FORMS, LOADS, MEANINGS, type Parser, startParser } from './parser.js';

/** Whether the caller needs to know if an import of this specifier is erased. */
export type Matters = (found: Import) => boolean;

// Every form of import holds one of these; a slash may open a comment inside it. A const enum erases others' imports.
const SIGN_OF_IMPORT = /import\s*[('"/]|from\s*['"/]|require\s*[(/]|<reference|const\s+enum\s/g;

/** What the parser has told of one file. */
export class Findings {
  /** By number. The parser takes some back. */
  readonly met: Import[] = [];
  readonly kept: Import[] = [];
  readonly stars: Import[] = [];
  readonly exports = new ExportTable();
  /** A second reading adds only uses, and exports of imported names. */
  isRereading = false;

  constructor(
    readonly text: string,
    readonly matters: Matters | undefined,
  ) {}

  nameAt(start: number, end: number): string {
    return nameAt(this.text, start, end);
  }

  /** Gives its number. */
  meet(specifier: string, offset: number, form: Import['form']): number {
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
      awaited: false,
    };
    return this.met.push(found) - 1;
  }
}

let now: Findings;
let parser: Parser | undefined;

/** The parser, which from now on reports to `findings`. */
export function parserFor(findings: Findings): Parser {
  now = findings;
  parser ??= startParser(HOST);
  return parser;
}

/** As wasm/host.ts declares them. */
const HOST = {
  newImport: (start: number, end: number, offset: number, form: 0 | 1 | 2 | 3): number =>
    now.meet(quotedAt(now.text, start, end), offset, FORMS[form]),
  keepImport(id: number, loads: 0 | 1 | 2, deferrals: number, isTypeOnly: number, isAwaited: number): void {
    const found = now.met[id] as Import;
    found.loads = LOADS[loads];
    found.deferrals = deferrals;
    found.isTypeOnly = isTypeOnly === 1;
    found.awaited = isAwaited === 1;
    now.kept.push(found);
  },
  matters: (id: number): boolean => now.matters?.(now.met[id] as Import) ?? true,
  noteUse(id: number, start: number, end: number): void {
    const found = now.met[id] as Import;
    if (found.used) found.used.push(now.nameAt(start, end));
    else found.used = [now.nameAt(start, end)];
  },
  noteForward(id: number, start: number, end: number, isExported: number): void {
    const found = now.met[id] as Import;
    found.forwarded ??= [];
    found.forwarded.push(now.nameAt(start, end));
    found.isExported ||= isExported === 1;
  },
  readComment(start: number, end: number): void {
    for (const [specifier, offset] of importsInComment(now.text.slice(start, end)))
      parser?.addCommentImport(now.meet(specifier, start + offset, 'comment'));
  },
  nextSignOfImport(from: number): number {
    SIGN_OF_IMPORT.lastIndex = from;
    return SIGN_OF_IMPORT.test(now.text) ? SIGN_OF_IMPORT.lastIndex : -1;
  },
  noteDeclaration: (start: number, end: number, meaning: 0 | 1 | 2): void =>
    now.exports.declare(now.nameAt(start, end), MEANINGS[meaning]),
  exportLocal(start: number, end: number, localStart: number, localEnd: number): void {
    if (!now.isRereading) now.exports.exportLocal(now.nameAt(start, end), now.nameAt(localStart, localEnd));
  },
  exportImported(start: number, end: number, id: number, nameStart: number, nameEnd: number): void {
    now.exports.exportOther(now.nameAt(start, end), {
      from: now.met[id] as Import,
      name: now.nameAt(nameStart, nameEnd),
    });
  },
  exportType: (start: number, end: number): void => now.exports.exportOther(now.nameAt(start, end), 'type'),
  exportStar(id: number): void {
    if (!now.isRereading) now.stars.push(now.met[id] as Import);
  },
};
