// Scans string literals. A "style" is the byte of a string's quote, combined with the flags below.
import { getInterruptedStringStyle, popBracket, pushBracket } from './brackets';
import { countLine, ErrorKind, getLine, reportError } from './output';
import { BACKSLASH, byteAt, CLOSING_BRACE, NEWLINE, OPENING_BRACE, skipPlainCharacters } from './source';

const QUOTE_MASK = 0xff;
const TRIPLE = 0x100;
const RAW = 0x200;
/** An f-string or a t-string. */
const FORMATTED = 0x400;
/** Inside the part after the colon of `{value:spec}`. */
export const IN_FORMAT_SPEC = 0x800;

export const NOT_A_PREFIX = -1;

const LOWER_CASE_BIT = 0x20;
const CAPITAL_N = 0x4e;

/** Returns the flags of a word that a quote follows, such as `rb` or `f`. */
export function readPrefix(start: i32, end: i32): i32 {
  if (end - start > 2) return NOT_A_PREFIX;
  let flags = 0;
  for (let position = start; position < end; position++) {
    const letter = byteAt(position) | LOWER_CASE_BIT;
    if (isLetter(letter, 'r')) flags |= RAW;
    else if (isLetter(letter, 'f') || isLetter(letter, 't')) flags |= FORMATTED;
    else if (!isLetter(letter, 'b') && !isLetter(letter, 'u')) return NOT_A_PREFIX;
  }
  return flags;
}

function isLetter(byte: i32, letter: string): bool {
  return byte === letter.charCodeAt(0);
}

/** Returns the position after the string, or after the brace that starts the first code in an f-string. */
export function skipString(quotePosition: i32, prefixFlags: i32): i32 {
  const style = byteAt(quotePosition) | prefixFlags;
  if (isTripleQuote(quotePosition)) return skipStringText(quotePosition + 3, style | TRIPLE);
  return skipStringText(quotePosition + 1, style);
}

/** Works like `skipString`, from a position inside the string. */
export function skipStringText(start: i32, startStyle: i32): i32 {
  const startLine = getLine();
  const quote = startStyle & QUOTE_MASK;
  let style = startStyle;
  let position = start;
  while (true) {
    position = skipPlainCharacters(position);
    const byte = byteAt(position);
    if (byte === quote) {
      if ((style & TRIPLE) === 0) return position + 1;
      if (isTripleQuote(position)) return position + 3;
    } else if (byte === BACKSLASH) {
      position = skipEscape(position, style);
      continue;
    } else if (byte <= NEWLINE) {
      if (byte === 0 || (byte === NEWLINE && (style & (TRIPLE | IN_FORMAT_SPEC)) === 0)) break;
      if (byte === NEWLINE) countLine();
    } else if (byte === OPENING_BRACE && (style & FORMATTED) !== 0) {
      const isDoubled = (style & IN_FORMAT_SPEC) === 0 && byteAt(position + 1) === OPENING_BRACE;
      position++;
      if (!isDoubled) {
        pushBracket(CLOSING_BRACE, style);
        return position;
      }
    } else if (byte === CLOSING_BRACE && (style & IN_FORMAT_SPEC) !== 0) {
      style = getInterruptedStringStyle();
      popBracket(CLOSING_BRACE);
    }
    position++;
  }
  reportError(ErrorKind.UnclosedString, startLine);
  return position;
}

function isTripleQuote(position: i32): bool {
  return byteAt(position + 1) === byteAt(position) && byteAt(position + 2) === byteAt(position);
}

function skipEscape(backslash: i32, style: i32): i32 {
  const escaped = byteAt(backslash + 1);
  // A backslash does not escape a brace.
  if (escaped === 0 || escaped === OPENING_BRACE || escaped === CLOSING_BRACE) return backslash + 1;
  if (escaped === NEWLINE) countLine();
  // The braces of \N{DASH} hold a character's name, which is not code.
  const isNamed = escaped === CAPITAL_N && (style & RAW) === 0 && byteAt(backslash + 2) === OPENING_BRACE;
  return backslash + (isNamed ? 3 : 2);
}
