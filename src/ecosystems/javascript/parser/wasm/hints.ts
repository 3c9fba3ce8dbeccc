// The parser may stop early only when the rest of the file has no import hint. Every form of import has one, perhaps
// with a comment inside. A `const enum` and a renamed export count too, because they can erase imports in other files.
import { characterClass, SLOTS, SPACE } from './characters';
import { APOSTROPHE, QUOTE } from './lexer';
import { codeAt, startsWith } from './text';
import { Token } from './tokens';

const MAX_EXPORT_LIST_LENGTH = 2000;
const FIRST_WORDS: StaticArray<string> = ['import', 'from', 'require', '<reference', 'const', 'export'];
/** This table marks the hashes of three characters from the first or second position of each word. */
const POSSIBLE_STARTS = memory.data(SLOTS);

for (let index = 0; index < FIRST_WORDS.length; index++) {
  const word = FIRST_WORDS[index];
  store<u8>(POSSIBLE_STARTS + mix(word.charCodeAt(0), word.charCodeAt(1), word.charCodeAt(2)), 1);
  store<u8>(POSSIBLE_STARTS + mix(word.charCodeAt(1), word.charCodeAt(2), word.charCodeAt(3)), 1);
}

function mix(first: i32, second: i32, third: i32): i32 {
  return ((first << 7) ^ (second << 4) ^ third) & (SLOTS - 1);
}

/** Returns the offset after the next hint, or -1 if there is none. It looks at every second position. */
export function findImportHint(from: i32, limit: i32): i32 {
  for (let offset = from + 1; offset < limit; offset += 2) {
    if (load<u8>(POSSIBLE_STARTS + mix(codeAt(offset), codeAt(offset + 1), codeAt(offset + 2))) === 0)
      continue;
    let end = matchHint(offset - 1, limit);
    if (end === -1) end = matchHint(offset, limit);
    if (end !== -1) return end;
  }
  return -1;
}

/** Returns the end of the hint that starts here, or -1. */
function matchHint(start: i32, limit: i32): i32 {
  // These are the codes of the words' first letters.
  switch (codeAt(start)) {
    case 0x69:
      return startsWith('import', start) ? matchNext(start + 6, true, true) : -1;
    case 0x66:
      return startsWith('from', start) ? matchNext(start + 4, false, true) : -1;
    case 0x72:
      return startsWith('require', start) ? matchNext(start + 7, true, false) : -1;
    case 0x63:
      return startsWith('const', start) ? matchEnum(start + 5) : -1;
    case 0x65:
      return startsWith('export', start) ? matchRenaming(skipSpaces(start + 6), limit) : -1;
    case Token.Less:
      return startsWith('<reference', start) ? start + 10 : -1;
    default:
      return -1;
  }
}

/** A slash always matches, because it may open a comment. */
function matchNext(from: i32, takesParenthesis: bool, takesQuote: bool): i32 {
  const offset = skipSpaces(from);
  const code = codeAt(offset);
  const isQuote = code === QUOTE || code === APOSTROPHE;
  const matches =
    code === Token.Slash || (takesParenthesis && code === Token.OpenParen) || (takesQuote && isQuote);
  return matches ? offset + 1 : -1;
}

function matchEnum(from: i32): i32 {
  const offset = skipSpaces(from);
  return offset > from && startsWith('enum', offset) && isSpaceAt(offset + 4) ? offset + 5 : -1;
}

/** Finds the last `as` in the export list that opens here. */
function matchRenaming(opening: i32, limit: i32): i32 {
  if (codeAt(opening) !== Token.OpenBrace) return -1;
  let end = -1;
  for (let offset = opening + 1; offset < limit && offset - opening <= MAX_EXPORT_LIST_LENGTH + 1; offset++) {
    if (codeAt(offset) === Token.OpenBrace || codeAt(offset) === Token.CloseBrace) break;
    if (isSpaceAt(offset) && startsWith('as', offset + 1) && isSpaceAt(offset + 3)) end = offset + 4;
  }
  return end;
}

function skipSpaces(from: i32): i32 {
  let offset = from;
  while (isSpaceAt(offset)) offset++;
  return offset;
}

function isSpaceAt(offset: i32): bool {
  return characterClass(codeAt(offset)) === SPACE;
}
