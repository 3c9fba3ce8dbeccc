// Walks over the tokens of one statement.
import {
  abandonBrackets,
  getBracketDepth,
  getInterruptedStringStyle,
  popBracket,
  pushBracket,
} from './brackets';
import { addRecord, countLine, ErrorKind, getLine, reportError, StatementKind, TokenKind } from './output';
import {
  byteAt,
  Character,
  classAt,
  EQUALS,
  isWordAt,
  NEWLINE,
  skipPlainCharacters,
  skipSpaces,
  skipToLineEnd,
  skipWord,
} from './source';
import { IN_FORMAT_SPEC, NOT_A_PREFIX, readPrefix, skipString, skipStringText } from './strings';

export const enum Purpose {
  SkipStatement,
  /** Also stop at the colon that ends a block's header. */
  SkipHeader,
  RecordTokens,
}

const IMPORT_FUNCTION = 'import_module';
const IMPORT_FUNCTION_LENGTH = 13;
const OPENING_PARENTHESIS = 0x28;

let lastTokenEnd = 0;

/** Where the statement that was read last ends, without the spaces and the comment after it. */
export function getLastTokenEnd(): i32 {
  return lastTokenEnd;
}

/** Returns the position of what ends the statement: a line break, a semicolon, a colon or the end of the text. */
export function readStatement(start: i32, purpose: Purpose): i32 {
  let position = start;
  // Each lambda in a header has a colon of its own.
  let openLambdas = 0;
  lastTokenEnd = start;
  while (true) {
    if (purpose === Purpose.SkipStatement) position = skipPlainTokens(position);
    const tokenStart = position;
    const line = getLine();
    const depth = getBracketDepth();
    let kind = TokenKind.Symbol;
    position++;
    switch (classAt(tokenStart)) {
      case Character.Space:
        position = skipSpaces(position);
        continue;
      case Character.Comment:
        position = skipToLineEnd(position);
        continue;
      case Character.Backslash:
        if (byteAt(position) === NEWLINE) {
          position++;
          countLine();
        } else reportError(ErrorKind.StrayBackslash, line);
        continue;
      case Character.Newline:
        if (depth === 0) return tokenStart;
        position = skipSpaces(position);
        if (startsStatement(position)) {
          abandonBrackets();
          return tokenStart;
        }
        countLine();
        continue;
      case Character.End:
        abandonBrackets();
        return tokenStart;
      case Character.Word: {
        position = skipWord(position);
        const prefix =
          classAt(position) === Character.Quote ? readPrefix(tokenStart, position) : NOT_A_PREFIX;
        if (prefix !== NOT_A_PREFIX) {
          kind = TokenKind.String;
          position = skipString(position, prefix);
          break;
        }
        kind = TokenKind.Word;
        if (position - tokenStart === IMPORT_FUNCTION_LENGTH && purpose !== Purpose.RecordTokens) {
          if (isWordAt(tokenStart, IMPORT_FUNCTION))
            addRecord(StatementKind.ImportCall, tokenStart, position, line, 0);
        } else if (purpose === Purpose.SkipHeader && depth === 0 && isWordAt(tokenStart, 'lambda'))
          openLambdas++;
        break;
      }
      case Character.Quote:
        kind = TokenKind.String;
        position = skipString(tokenStart, 0);
        break;
      case Character.OpeningBracket:
        pushBracket(findClosingByte(byteAt(tokenStart)), 0);
        break;
      case Character.ClosingBracket: {
        const style = getInterruptedStringStyle();
        popBracket(byteAt(tokenStart));
        if (style === 0) break;
        kind = TokenKind.String;
        position = skipStringText(position, style);
        break;
      }
      case Character.Colon:
        if (getInterruptedStringStyle() !== 0) {
          kind = TokenKind.String;
          position = skipStringText(position, getInterruptedStringStyle() | IN_FORMAT_SPEC);
        } else if (byteAt(position) === EQUALS) position++;
        else if (purpose === Purpose.SkipHeader && depth === 0) {
          if (openLambdas === 0) return tokenStart;
          openLambdas--;
        }
        break;
      case Character.Semicolon:
        if (depth === 0) return tokenStart;
        break;
      case Character.Operator:
        if (byteAt(position) === EQUALS) position++;
        break;
      case Character.Invalid:
        reportError(ErrorKind.InvalidCharacter, line);
        break;
    }
    lastTokenEnd = position;
    // A bracket itself counts as outside the pair.
    if (purpose === Purpose.RecordTokens)
      addRecord(kind, tokenStart, position, line, min(depth, getBracketDepth()));
  }
}

/** Most of a file needs no look at each token. This stops before a word that may be a prefix or `import_module`. */
function skipPlainTokens(start: i32): i32 {
  const end = skipPlainCharacters(start);
  let tokensEnd = end;
  while (tokensEnd > start && classAt(tokensEnd - 1) === Character.Space) tokensEnd--;
  if (tokensEnd === start) return end;
  lastTokenEnd = tokensEnd;
  if (classAt(end) !== Character.Quote && !isWordAt(tokensEnd - IMPORT_FUNCTION_LENGTH, IMPORT_FUNCTION))
    return end;
  let wordStart = tokensEnd;
  while (wordStart > start && classAt(wordStart - 1) === Character.Word) wordStart--;
  return wordStart < tokensEnd ? wordStart : end;
}

function findClosingByte(openingByte: i32): i32 {
  return openingByte + (openingByte === OPENING_PARENTHESIS ? 1 : 2);
}

/** No line inside brackets can start like this. Stopping here keeps the imports that follow an unclosed bracket. */
function startsStatement(position: i32): bool {
  if (classAt(position) !== Character.Word) return false;
  if (isWordAt(position, 'import') || isWordAt(position, 'def') || isWordAt(position, 'class')) return true;
  if (!isWordAt(position, 'from')) return false;
  // It could also be the second half of `yield from`.
  let moduleEnd = skipSpaces(skipWord(position));
  while (classAt(moduleEnd) === Character.Word || classAt(moduleEnd) === Character.Separator) moduleEnd++;
  return isWordAt(skipSpaces(moduleEnd), 'import');
}
