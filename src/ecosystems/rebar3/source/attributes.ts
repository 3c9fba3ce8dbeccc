// Finds the attributes of an Erlang file that make the compiler read another file or module.
import { createLineFinder } from '../../../common/documents/lines.js';
import { TRANSFORM_OPTIONS } from '../terms/compiler-options.js';
import { readNextToken, type Token } from '../terms/tokens.js';

export interface CompileDependency {
  /** A `module` is a behaviour or a transform. */
  readonly kind: 'header' | 'module';
  /** The header's path as written, or the module's name. */
  readonly name: string;
  readonly line: number;
}

// The pattern starts with a fixed character, which lets the search skip quickly over the code between attributes.
const ATTRIBUTE = /-[ \t]*(include_lib|include|behaviou?r|compile)\b/g;
/** Nearly every attribute has one plain string or atom. This reads it much faster than the tokenizer does. */
const PLAIN_ARGUMENT = /\((?:"([\w./-]+)"|([a-z]\w*))\)\.(?=\n)/y;
/** An attribute starts a line or follows the dot of another form, and is not in a comment. */
const BEFORE_ATTRIBUTE = /^(?:[^%]*\.)?[ \t]*$/;

/** Macros are not expanded, so an attribute counts even inside an `-ifdef`. */
export function scanAttributes(text: string): CompileDependency[] {
  const dependencies: CompileDependency[] = [];
  const lineAt = createLineFinder(text);
  let scannedTo = 0;
  for (const match of text.matchAll(ATTRIBUTE)) {
    if (match.index < scannedTo) continue;
    if (!startsForm(text, match.index, scannedTo)) continue;
    const attribute = match[1] as string;
    const kind = attribute.startsWith('include') ? 'header' : 'module';
    const start = match.index + match[0].length;
    PLAIN_ARGUMENT.lastIndex = start;
    const plainName = PLAIN_ARGUMENT.exec(text)?.[kind === 'header' ? 1 : 2];
    if (plainName !== undefined) {
      if (attribute !== 'compile')
        dependencies.push({ kind, name: copyText(plainName), line: lineAt(match.index) });
      continue;
    }
    const tokens = readArguments(text, start);
    scannedTo = tokens.at(-1)?.end ?? scannedTo;
    for (const name of findNames(attribute, tokens))
      dependencies.push({ kind, name: copyText(name), line: lineAt(match.index) });
  }
  return dependencies;
}

/** V8 keeps a whole file's text in memory for as long as a slice of it lives. */
function copyText(slice: string): string {
  return ` ${slice}`.slice(1);
}

function startsForm(text: string, offset: number, scannedTo: number): boolean {
  if (text[offset - 1] === '\n') return true;
  const lineStart = Math.max(text.lastIndexOf('\n', offset) + 1, scannedTo);
  return BEFORE_ATTRIBUTE.test(text.slice(lineStart, offset));
}

/** Returns the tokens up to the dot that ends the attribute. */
function readArguments(text: string, start: number): Token[] {
  const tokens: Token[] = [];
  let token = readNextToken(text, start);
  while (token.kind !== 'dot' && token.kind !== 'end') {
    tokens.push(token);
    token = readNextToken(text, token.end);
  }
  return tokens;
}

function findNames(attribute: string, tokens: readonly Token[]): string[] {
  if (attribute.startsWith('include')) {
    // Adjacent strings are one string.
    const path = tokens.flatMap(({ kind, text }) => (kind === 'string' ? text : [])).join('');
    return path === '' ? [] : [path];
  }
  const atoms = tokens.flatMap(({ kind, text }) => (kind === 'atom' ? text : []));
  if (attribute !== 'compile') return atoms.slice(0, 1);
  return atoms.filter((_, index) => TRANSFORM_OPTIONS.includes(atoms[index - 1] ?? ''));
}
