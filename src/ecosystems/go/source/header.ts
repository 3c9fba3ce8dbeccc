// Parses the top of a Go file: its build constraints, package clause and imports. Go allows nothing else before those.
import { createLineFinder } from '../../../common/documents/lines.js';
import { type Constraint, parseBuildExpression, parsePlusBuildLine } from './constraints.js';

export interface GoImport {
  readonly importPath: string;
  readonly line: number;
}

export interface Header {
  /** This is '' when the file has no valid package clause. */
  readonly packageName: string;
  readonly constraint: Constraint;
  readonly imports: readonly GoImport[];
  /** The offset of the first token after the imports, or of an error. */
  readonly end: number;
  readonly error?: { readonly line: number; readonly expected: string } | undefined;
}

// Semicolons separate declarations just as line ends do, so they are skipped like white space.
const SKIPPED = /(?:[\s;]+|\/\/[^\n]*|\/\*[\s\S]*?(?:\*\/|$)){1,100}/y;
/** Most imports are alone on their line and have no alias. This matches one, with the space after it. */
const PLAIN_IMPORT = /"([^"\n]*)"\s+(?=[")])/y;
const NAME = /[\w\u0080-\uffff]+/y;
const IMPORT_KEYWORD = /import(?![\w\u0080-\uffff])/y;
const IMPORT_ALIAS = /[\w\u0080-\uffff]+|\./y;
const IMPORT_PATH = /"[^"\n]*"|`[^`]*`/y;
const OPENING = /\(/y;
const CLOSING = /\)/y;
const GO_BUILD_LINE = /^[ \t]*\/\/go:build(?:[ \t](.*))?$/m;
const PLUS_BUILD_LINE = /^[ \t]*\/\/[ \t]*\+build[ \t](.*)$/gm;

export function parseHeader(text: string): Header {
  const findLine = createLineFinder(text);
  const imports: GoImport[] = [];
  let offset = 0;

  function skipSpaceAndComments(): void {
    SKIPPED.lastIndex = offset;
    while (SKIPPED.test(text)) offset = SKIPPED.lastIndex;
  }

  /** Reads the next token if it matches. */
  function read(pattern: RegExp): string | undefined {
    pattern.lastIndex = offset;
    if (!pattern.test(text)) return undefined;
    const token = text.slice(offset, pattern.lastIndex);
    offset = pattern.lastIndex;
    skipSpaceAndComments();
    return token;
  }

  function readImport(): boolean {
    const line = findLine(offset);
    PLAIN_IMPORT.lastIndex = offset;
    const plain = PLAIN_IMPORT.exec(text);
    if (plain) {
      imports.push({ importPath: plain[1] as string, line });
      offset = PLAIN_IMPORT.lastIndex;
      return true;
    }
    const quoted = read(IMPORT_PATH) ?? (read(IMPORT_ALIAS) && read(IMPORT_PATH));
    if (quoted) imports.push({ importPath: quoted.slice(1, -1), line });
    return Boolean(quoted);
  }

  function readImportDeclaration(): boolean {
    if (!read(OPENING)) return readImport();
    while (!read(CLOSING)) if (!readImport()) return false;
    return true;
  }

  skipSpaceAndComments();
  const constraint = parseConstraint(text.slice(0, offset));
  const clauseOffset = offset;
  const packageName = (read(NAME) === 'package' && read(NAME)) || '';
  const header = { packageName, constraint: constraint ?? { all: [] }, imports };
  if (packageName === '') {
    return { ...header, end: offset, error: { line: findLine(clauseOffset), expected: 'a package clause' } };
  }
  while (read(IMPORT_KEYWORD)) {
    if (readImportDeclaration()) continue;
    return {
      ...header,
      end: offset,
      error: { line: findLine(offset), expected: 'an import path in quotes' },
    };
  }
  if (constraint) return { packageName, constraint, imports, end: offset };
  const line = findLine(text.search(GO_BUILD_LINE));
  return { ...header, end: offset, error: { line, expected: 'a valid //go:build expression' } };
}

/** `comments` is the text before the package clause. Returns `undefined` for an expression that is not valid. */
function parseConstraint(comments: string): Constraint | undefined {
  if (!comments.includes('build')) return { all: [] };
  const lineComments = comments.replace(/\/\/.*|\/\*[\s\S]*?\*\//g, (comment) =>
    comment.startsWith('//') ? comment : '/**/',
  );
  const goBuild = GO_BUILD_LINE.exec(lineComments);
  if (goBuild) return parseBuildExpression(goBuild[1] ?? '');
  // A `+build` line counts only in the leading run of line comments, and only if a blank line follows it.
  const leading = lineComments.replace(/^[ \t]*\/\*\*\/[\s\S]*/m, '');
  const beforeBlankLine = /^[\s\S]*\n[ \t]*\n/.exec(leading)?.[0] ?? '';
  return {
    all: [...beforeBlankLine.matchAll(PLUS_BUILD_LINE)].map((match) =>
      parsePlusBuildLine(match[1] as string),
    ),
  };
}
