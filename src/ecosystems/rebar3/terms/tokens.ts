// Splits Erlang text into tokens.
import { type Scanned, scanCharacter, scanDelimited, scanDoubleQuoted } from './quoted.js';

export interface Token {
  /** `punctuation` also covers characters that no term can hold. An `unclosed` token runs to the end of the file. */
  readonly kind:
    | 'atom'
    | 'string'
    | 'binary'
    | 'number'
    | 'variable'
    | 'punctuation'
    | 'dot'
    | 'unclosed'
    | 'end';
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

const PATTERNS: readonly (readonly [Token['kind'], RegExp])[] = [
  ['atom', /[a-zß-öø-ÿ][\w@À-ÖØ-öø-ÿ]*/y],
  ['punctuation', /[{}[\],]|<<|>>|=>|:=|\+\+|--/y],
  ['number', /\d[\d_]*(?:#\w+|\.\d[\d_]*(?:[eE][+-]?\d[\d_]*)?)?/y],
  ['variable', /[A-Z_À-ÖØ-Þ][\w@À-ÖØ-öø-ÿ]*/y],
];
const SIGIL = /~([bBsS]?)([([{</|'"`#])/y;
const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}', '<': '>' };

/** Returns the first token at or after `offset`. */
export function readNextToken(text: string, offset: number): Token {
  const start = skipBlanks(text, offset);
  const first = text[start];
  if (first === undefined) return { kind: 'end', text: '', start: offset, end: start };
  const toQuotedToken = (kind: Token['kind'], scanned: Scanned | undefined): Token =>
    scanned
      ? { kind, text: scanned.value, start, end: scanned.end }
      : { kind: 'unclosed', text: first, start, end: text.length };

  if (first === '"') return toQuotedToken('string', scanDoubleQuoted(text, start));
  if (first === "'") return toQuotedToken('atom', scanDelimited(text, start, "'", true));
  if (first === '$') {
    const character = scanCharacter(text, start + 1);
    return toQuotedToken(
      'number',
      character && { ...character, value: String(character.value.codePointAt(0)) },
    );
  }
  const sigil = first === '~' ? matchAt(SIGIL, text, start) : null;
  if (sigil) {
    const [, letter = '', opener = ''] = sigil;
    const kind = letter.toLowerCase() === 's' ? 'string' : 'binary';
    return toQuotedToken(kind, scanSigil(text, start + 1 + letter.length, letter, opener));
  }
  for (const [kind, pattern] of PATTERNS) {
    const found = matchAt(pattern, text, start)?.[0];
    if (found) return { kind, text: found, start, end: start + found.length };
  }
  const end = start + 1;
  const endsTerm =
    first === '.' && (end === text.length || text[end] === '%' || isBlank(text.charCodeAt(end)));
  return { kind: endsTerm ? 'dot' : 'punctuation', text: first, start, end };
}

function scanSigil(text: string, start: number, letter: string, opener: string): Scanned | undefined {
  if (opener === '"') return scanDoubleQuoted(text, start, letter);
  return scanDelimited(text, start, CLOSERS[opener] ?? opener, letter === letter.toLowerCase());
}

function matchAt(pattern: RegExp, text: string, start: number): RegExpExecArray | null {
  pattern.lastIndex = start;
  return pattern.exec(text);
}

function skipBlanks(text: string, offset: number): number {
  let index = offset;
  while (index < text.length) {
    if (text[index] === '%') index = text.indexOf('\n', index) + 1 || text.length;
    else if (isBlank(text.charCodeAt(index))) index++;
    else break;
  }
  return index;
}

/** Erlang counts the control characters of Latin-1 as white space. */
function isBlank(code: number): boolean {
  return code <= 0x20 || (code >= 0x80 && code <= 0xa0);
}
