// The parser may stop early only when the rest of the file has no import hint. Every form of import has one, perhaps
// with a comment inside. A `const enum` and a renamed export count too, because they can erase imports in other files.

import { APOSTROPHE, QUOTE } from './lexer';
import { BLOCK_LENGTH, loadBlock, markStarts } from './text/blocks';
import { characterClass, SPACE } from './text/characters';
import { codeAt, startsWith } from './text/text';
import { Token } from './tokens';

const MAX_EXPORT_LIST_LENGTH = 2000;

/** Returns the offset after the next hint, or -1 if there is none. */
export function findImportHint(from: i32, limit: i32): i32 {
  for (let offset = from; offset < limit; offset += BLOCK_LENGTH) {
    let mask = findPossibleHints(offset);
    while (mask !== 0 && offset + ctz(mask) < limit) {
      const end = matchHint(offset + ctz(mask), limit);
      if (end !== -1) return end;
      mask &= mask - 1;
    }
  }
  return -1;
}

/** Returns a mask of the places in a block where one of the words of `matchHint` may start. */
function findPossibleHints(offset: i32): i32 {
  const first = loadBlock(offset);
  const second = loadBlock(offset + 1);
  const third = loadBlock(offset + 2);
  let marks = markStarts('import', first, second, third);
  marks = v128.or(marks, markStarts('from', first, second, third));
  marks = v128.or(marks, markStarts('require', first, second, third));
  marks = v128.or(marks, markStarts('enum', first, second, third));
  marks = v128.or(marks, markStarts('export', first, second, third));
  return i8x16.bitmask(v128.or(marks, markStarts('<reference', first, second, third)));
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
    case 0x65:
      if (startsWith('enum', start)) return followsConst(start) && isSpaceAt(start + 4) ? start + 5 : -1;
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

function followsConst(start: i32): bool {
  let offset = start;
  while (offset > 0 && isSpaceAt(offset - 1)) offset--;
  return offset < start && offset >= 5 && startsWith('const', offset - 5);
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
