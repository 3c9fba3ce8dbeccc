// Parses the directives at the top of a Dart file, such as `import`, `export` and `part`.
import type { Lexer } from './lexer.js';
import { decodeString } from './strings.js';

/** A URI that uses interpolation is invalid, and is `undefined` here. */
type Uri = string | undefined;

/** One `if (dart.library.io) 'uri'` of a directive. A branch whose condition holds on no platform is dropped. */
export interface Branch {
  readonly library: string;
  readonly uri: Uri;
  readonly line: number;
}

/** An export makes the same edge as an import, so it has the kind `import`. */
export interface Directive {
  readonly kind: 'import' | 'part';
  readonly uri: Uri;
  readonly line: number;
  readonly branches: readonly Branch[];
}

export interface Header {
  readonly isPart: boolean;
  readonly directives: readonly Directive[];
}

type LineAt = (offset: number) => number;

const KEYWORDS: ReadonlySet<string> = new Set(['import', 'export', 'part', 'library']);
const COMBINATORS: ReadonlySet<string> = new Set(['as', 'show', 'hide', ',']);
const LIBRARY_TEST = 'dart.library.';

/** Reads the directives, and leaves the lexer at the first declaration. */
export function readHeader(lexer: Lexer, lineAt: LineAt): Header {
  const directives: Directive[] = [];
  let isPart = false;
  skipAnnotations(lexer);
  while (KEYWORDS.has(lexer.text)) {
    const { text: keyword, start } = lexer;
    lexer.advance();
    // These four words can also name a function, and then no URI or name follows.
    if (lexer.is('(') || lexer.is('<')) break;
    if (keyword === 'library') readDottedName(lexer);
    else if (keyword === 'part' && lexer.accept('of')) {
      isPart = true;
      if (lexer.hasKind('string')) readUri(lexer);
      else readDottedName(lexer);
    } else if (lexer.hasKind('string')) {
      const line = lineAt(start);
      const uri = readUri(lexer);
      const kind = keyword === 'part' ? 'part' : 'import';
      directives.push({ kind, uri, line, branches: readBranches(lexer, lineAt) });
    } else lexer.reportError(start, `"${keyword}" must be followed by a URI in quotes`);
    finishDirective(lexer, start);
    skipAnnotations(lexer);
  }
  return { isPart, directives };
}

export function skipAnnotations(lexer: Lexer): void {
  while (lexer.accept('@')) {
    readDottedName(lexer);
    skipTypeArguments(lexer);
    if (lexer.accept('.')) readDottedName(lexer);
    if (lexer.is('(')) lexer.skipBalanced();
  }
}

export function skipTypeArguments(lexer: Lexer): void {
  if (!lexer.accept('<')) return;
  let depth = 1;
  while (depth > 0 && !lexer.is(';') && !lexer.hasKind('end')) {
    if (lexer.is('<')) depth++;
    else if (lexer.is('>')) depth--;
    lexer.skipBalanced();
  }
}

function readDottedName(lexer: Lexer): string {
  let name = '';
  while (lexer.hasKind('word')) {
    name += lexer.text;
    lexer.advance();
    if (!lexer.accept('.')) break;
    name += '.';
  }
  return name;
}

/** Joins adjacent strings, as Dart does. */
function readUri(lexer: Lexer): Uri {
  let uri: Uri = lexer.hasKind('string') ? '' : undefined;
  while (lexer.hasKind('string')) {
    const piece = lexer.isUnclosed ? undefined : decodeString(lexer.text);
    uri = uri === undefined || piece === undefined ? undefined : uri + piece;
    lexer.advance();
  }
  return uri;
}

function readBranches(lexer: Lexer, lineAt: LineAt): Branch[] {
  const branches: Branch[] = [];
  while (lexer.is('if')) {
    const { start } = lexer;
    lexer.advance();
    if (!lexer.accept('(')) break;
    const name = readDottedName(lexer);
    const wanted = lexer.accept('=') && lexer.accept('=') ? readUri(lexer) : 'true';
    if (!lexer.accept(')')) break;
    const uri = readUri(lexer);
    if (wanted === 'true' && name.startsWith(LIBRARY_TEST))
      branches.push({ library: name.slice(LIBRARY_TEST.length), uri, line: lineAt(start) });
  }
  return branches;
}

/** Skips `deferred as x show a, b;`. When the semicolon is missing, the next directive is still read. */
function finishDirective(lexer: Lexer, start: number): void {
  lexer.accept('deferred');
  while (COMBINATORS.has(lexer.text)) {
    lexer.advance();
    if (lexer.hasKind('word')) lexer.advance();
  }
  if (!lexer.accept(';')) lexer.reportError(start, 'this directive does not end with ";"');
}
