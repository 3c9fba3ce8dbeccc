import { readComment } from './host';
import { ABOVE_ONE_BYTE, BLOCK_LENGTH, find, findAny, loadBlock, markCode, markStarts } from './text/blocks';
import {
  characterClass,
  classifyWord,
  DIGIT,
  NEWLINE,
  SINGLE,
  SPACE,
  WORD,
  wordEnd,
} from './text/characters';
import { addressOf, codeAt, startsWith } from './text/text';
import { isReserved, Token } from './tokens';

export const QUOTE = 34;
export const APOSTROPHE = 39;
export const MINUS = 45;
const TAB = 9;
const BLANK = 32;
const DOLLAR = 36;
const PERCENT = 37;
const BACKSLASH = 92;
const CARET = 94;
const LINE_SEPARATOR = 0x2028;
const PARAGRAPH_SEPARATOR = 0x2029;

/**
 * Holds the current token. The parser says when a regular expression, a template or JSX text starts. A syntax
 * error throws nothing: the lexer moves to the end of the text, where every loop of the parser stops.
 */
export abstract class Lexer {
  token: Token = Token.End;
  start: i32 = 0;
  end: i32 = 0;
  previousEnd: i32 = 0;
  afterNewline: bool = false;
  /** `isWord` is true for any word, and `isName` only for one that can name a variable. */
  isWord: bool = false;
  isName: bool = false;
  /** The code ends at this offset, where the text holds a zero. */
  limit: i32 = 0;
  /** This is -1 when there is no error. An error is described by `errorDetail`, or else by `expected`. */
  errorOffset: i32 = -1;
  errorDetail: string = '';
  expected: Token = Token.None;

  next(): void {
    let offset = this.end;
    this.previousEnd = offset;
    this.afterNewline = false;
    // Most tokens follow one space or none. Skipping it without a branch saves a misprediction.
    offset += codeAt(offset) === BLANK ? 1 : 0;
    let code = codeAt(offset);
    let kind = characterClass(code);
    while (kind === SPACE || (code === Token.Slash && opensComment(codeAt(offset + 1)))) {
      if (code === NEWLINE) {
        this.afterNewline = true;
        offset = skipIndentation(offset + 1);
      } else offset = code === Token.Slash ? this.skipComment(offset) : offset + 1;
      code = codeAt(offset);
      kind = characterClass(code);
    }
    this.start = offset;
    this.isWord = kind === WORD;
    if (kind === WORD) {
      this.end = wordEnd(offset + 1);
      this.token = classifyWord(offset, this.end);
      this.isName = !isReserved(this.token);
      return;
    }
    this.isName = false;
    this.end = offset + 1;
    if (kind === SINGLE) this.token = code;
    else if (code === APOSTROPHE || code === QUOTE) this.stringLiteral(code);
    else this.token = kind === DIGIT ? this.numberLiteral() : this.operatorToken(code, codeAt(offset + 1));
  }

  at(token: Token): bool {
    return this.token === token;
  }

  eat(token: Token): bool {
    if (this.token !== token) return false;
    this.next();
    return true;
  }

  expect(token: Token): void {
    if (!this.eat(token)) this.fail(token);
  }

  /** Returns whether a list has more items. If not, it moves past the closing token. */
  until(closing: Token): bool {
    if (this.token !== closing && this.token !== Token.End) return true;
    this.expect(closing);
    return false;
  }

  hasError(): bool {
    return this.errorOffset !== -1;
  }

  fail(expected: Token = Token.None): void {
    if (!this.hasError()) this.expected = expected;
    this.failAt(this.start, expected === Token.None ? 'there is an unexpected token' : '');
  }

  failAt(offset: i32, detail: string): void {
    this.noteError(offset, detail);
    this.moveTo(this.limit);
  }

  moveTo(offset: i32): void {
    this.end = offset;
    this.next();
  }

  /** Reads template text after a backtick or a `}`. Returns true if it ends at another `${`. */
  templatePart(): bool {
    for (let offset = this.end; offset < this.limit; offset++) {
      const code = codeAt(offset);
      if (code === BACKSLASH) offset++;
      else if (code === Token.Backtick || (code === DOLLAR && codeAt(offset + 1) === Token.OpenBrace)) {
        this.moveTo(code === DOLLAR ? offset + 2 : offset + 1);
        return code === DOLLAR;
      }
    }
    this.failAt(this.start, 'a template is never closed');
    return false;
  }

  regularExpression(): void {
    let inClass = false;
    for (let offset = this.start + 1; offset < this.limit && codeAt(offset) !== NEWLINE; offset++) {
      const code = codeAt(offset);
      if (code === BACKSLASH) offset++;
      else if (code === Token.OpenSquare || code === Token.CloseSquare) inClass = code === Token.OpenSquare;
      else if (code === Token.Slash && !inClass) {
        this.moveTo(wordEnd(offset + 1));
        return;
      }
    }
    this.failAt(this.start, 'a regular expression is never closed');
  }

  private noteError(offset: i32, detail: string): void {
    if (this.hasError()) return;
    this.errorOffset = offset;
    this.errorDetail = detail;
  }

  /** Only a comment that opens with a third slash or a doubled star can hold an import. */
  private skipComment(start: i32): i32 {
    const isDoubled = codeAt(start + 2) === codeAt(start + 1);
    if (codeAt(start + 1) === Token.Slash) {
      const end = findLineEnd(start + 2, this.limit);
      if (end < this.limit) this.afterNewline = true;
      if (isDoubled) readComment(start, end);
      return end;
    }
    let slash = find(Token.Slash, start + 3, this.limit);
    while (slash < this.limit && codeAt(slash - 1) !== Token.Star)
      slash = find(Token.Slash, slash + 1, this.limit);
    if (find(NEWLINE, start + 2, slash) < slash) this.afterNewline = true;
    if (slash === this.limit) {
      this.noteError(start, 'a comment is never closed');
      return this.limit;
    }
    if (isDoubled && mentionsImport(start + 2, slash)) readComment(start, slash + 1);
    return slash + 1;
  }

  private stringLiteral(quote: i32): void {
    let offset = findAny(quote, NEWLINE, BACKSLASH, this.end, this.limit);
    while (offset < this.limit && codeAt(offset) === BACKSLASH)
      offset = findAny(quote, NEWLINE, BACKSLASH, offset + 2, this.limit);
    if (offset < this.limit && codeAt(offset) === quote) {
      this.token = Token.String;
      this.end = offset + 1;
    } else this.failAt(this.start, 'a string is never closed');
  }

  /** The sign of an exponent is left to be read as an operator, which does no harm. */
  private numberLiteral(): Token {
    this.end = wordEnd(this.end);
    if (codeAt(this.end) === Token.Dot) this.end = wordEnd(this.end + 1);
    return Token.Number;
  }

  private operatorToken(code: i32, second: i32): Token {
    switch (code) {
      case Token.Dot:
        if (second === Token.Dot && codeAt(this.end + 1) === Token.Dot) return this.extend(2, Token.Spread);
        return characterClass(second) === DIGIT ? this.numberLiteral() : Token.Dot;
      case Token.Equals:
        if (second === Token.Greater) return this.extend(1, Token.Arrow);
        return second === Token.Equals ? this.longOperator(1) : Token.Equals;
      case Token.Bang:
        return second === Token.Equals ? this.longOperator(1) : Token.Bang;
      case Token.Question:
        if (second === Token.Dot && characterClass(codeAt(this.end + 1)) !== DIGIT)
          return this.extend(1, Token.OptionalDot);
        return second === Token.Question ? this.longOperator(1) : Token.Question;
      case Token.Plus:
      case MINUS:
        if (second === code) return this.extend(1, Token.Increment);
        return second === Token.Equals ? this.extend(1, Token.Operator) : Token.Plus;
      case Token.Ampersand:
      case Token.Bar:
      case Token.Star:
        return second === code || second === Token.Equals ? this.longOperator(1) : code;
      case Token.Slash:
        return this.extend(second === Token.Equals ? 1 : 0, Token.Slash);
      case PERCENT:
      case CARET:
        return this.longOperator(0);
      default:
        if (this.start < this.limit) this.noteError(this.start, 'this character is not valid here');
        this.start = this.limit;
        this.end = this.limit;
        return Token.End;
    }
  }

  private extend(by: i32, token: Token): Token {
    this.end += by;
    return token;
  }

  private longOperator(by: i32): Token {
    return this.extend(codeAt(this.end + by) === Token.Equals ? by + 1 : by, Token.Operator);
  }
}

function skipIndentation(from: i32): i32 {
  const block = loadBlock(from);
  const length = ctz(~i8x16.bitmask(v128.or(markCode(block, BLANK), markCode(block, TAB))));
  return length === BLOCK_LENGTH ? skipLongIndentation(from + length) : from + length;
}

function skipLongIndentation(from: i32): i32 {
  let offset = from;
  while (load<u32>(addressOf(offset)) === (BLANK << 16) + BLANK) offset += 2;
  return offset;
}

function findLineEnd(from: i32, limit: i32): i32 {
  let offset = findAny(NEWLINE, NEWLINE, ABOVE_ONE_BYTE, from, limit);
  while (offset < limit && !isLineEnd(codeAt(offset)))
    offset = findAny(NEWLINE, NEWLINE, ABOVE_ONE_BYTE, offset + 1, limit);
  return offset;
}

function isLineEnd(code: i32): bool {
  return code === NEWLINE || code === LINE_SEPARATOR || code === PARAGRAPH_SEPARATOR;
}

function mentionsImport(start: i32, end: i32): bool {
  for (let offset = start; offset < end; offset += BLOCK_LENGTH) {
    let mask = i8x16.bitmask(
      markStarts('import', loadBlock(offset), loadBlock(offset + 1), loadBlock(offset + 2)),
    );
    while (mask !== 0) {
      if (offset + ctz(mask) < end && startsWith('import', offset + ctz(mask))) return true;
      mask &= mask - 1;
    }
  }
  return false;
}

function opensComment(second: i32): bool {
  return second === Token.Slash || second === Token.Star;
}
