import { classOf, DIGIT, NEWLINE, SINGLE, SPACE, tokenOfWord, WORD, wordEnd } from './characters';
import { readComment } from './host';
import { codeAt, find, startsWith } from './text';
import { isReserved, Token } from './tokens';

export const QUOTE = 34;
export const APOSTROPHE = 39;
export const MINUS = 45;
const DOLLAR = 36;
const PERCENT = 37;
const BACKSLASH = 92;
const CARET = 94;
const LETTER_I = 105;

/**
 * Holds one token. The parser says when `/`, a backtick or JSX text starts, so nothing is guessed here.
 * A fault throws nothing: it moves to the end, where every loop of the parser stops.
 */
export abstract class Lexer {
  token: Token = Token.End;
  start: i32 = 0;
  end: i32 = 0;
  previousEnd: i32 = 0;
  afterNewline: bool = false;
  /** Any word; and one that can name a variable. */
  isWord: bool = false;
  isName: bool = false;
  /** Where the code ends. The text holds a zero there. */
  limit: i32 = 0;
  /** -1 without a fault. One is described by `faultDetail`, or else by the token that was expected. */
  faultOffset: i32 = -1;
  faultDetail: string = '';
  expected: Token = Token.None;

  next(): void {
    let at = this.end;
    this.previousEnd = at;
    this.afterNewline = false;
    let code = codeAt(at);
    let kind = classOf(code);
    while (kind === SPACE || (code === Token.Slash && opensComment(codeAt(at + 1)))) {
      if (code === NEWLINE) this.afterNewline = true;
      at = code === Token.Slash ? this.skipComment(at) : at + 1;
      code = codeAt(at);
      kind = classOf(code);
    }
    this.start = at;
    this.isWord = kind === WORD;
    if (kind === WORD) {
      this.end = wordEnd(at + 1);
      this.token = tokenOfWord(at, this.end);
      this.isName = !isReserved(this.token);
      return;
    }
    this.isName = false;
    this.end = at + 1;
    if (kind === SINGLE) this.token = code;
    else if (code === APOSTROPHE || code === QUOTE) this.stringLiteral(code);
    else this.token = kind === DIGIT ? this.numberLiteral() : this.operatorToken(code, codeAt(at + 1));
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

  /** Whether a list goes on. At its closing token, moves past it. */
  until(closing: Token): bool {
    if (this.token !== closing && this.token !== Token.End) return true;
    this.expect(closing);
    return false;
  }

  hasFault(): bool {
    return this.faultOffset !== -1;
  }

  fail(expected: Token = Token.None): void {
    if (!this.hasFault()) this.expected = expected;
    this.failAt(this.start, expected === Token.None ? 'this is unexpected' : '');
  }

  failAt(offset: i32, detail: string): void {
    this.noteFault(offset, detail);
    this.moveTo(this.limit);
  }

  moveTo(offset: i32): void {
    this.end = offset;
    this.next();
  }

  /** From a backtick or the `}` of a substitution. True when it moved into another substitution. */
  templatePart(): bool {
    for (let at = this.end; at < this.limit; at++) {
      const code = codeAt(at);
      if (code === BACKSLASH) at++;
      else if (code === Token.Backtick || (code === DOLLAR && codeAt(at + 1) === Token.OpenBrace)) {
        this.moveTo(code === DOLLAR ? at + 2 : at + 1);
        return code === DOLLAR;
      }
    }
    this.failAt(this.start, 'a template is never closed');
    return false;
  }

  regularExpression(): void {
    let inClass = false;
    for (let at = this.start + 1; at < this.limit && codeAt(at) !== NEWLINE; at++) {
      const code = codeAt(at);
      if (code === BACKSLASH) at++;
      else if (code === Token.OpenSquare || code === Token.CloseSquare) inClass = code === Token.OpenSquare;
      else if (code === Token.Slash && !inClass) {
        this.moveTo(wordEnd(at + 1));
        return;
      }
    }
    this.failAt(this.start, 'a regular expression is never closed');
  }

  private noteFault(offset: i32, detail: string): void {
    if (this.hasFault()) return;
    this.faultOffset = offset;
    this.faultDetail = detail;
  }

  /** Only a comment that opens with a third slash or a doubled star can hold an import. */
  private skipComment(start: i32): i32 {
    const isDoubled = codeAt(start + 2) === codeAt(start + 1);
    if (codeAt(start + 1) === Token.Slash) {
      const end = find(NEWLINE, start + 2, this.limit);
      if (isDoubled) readComment(start, end);
      return end;
    }
    let mentionsImport = false;
    for (let at = start + 2; at < this.limit; at++) {
      const code = codeAt(at);
      if (code === NEWLINE) this.afterNewline = true;
      else if (code === LETTER_I && isDoubled && startsWith('import', at)) mentionsImport = true;
      else if (code === Token.Star && codeAt(at + 1) === Token.Slash) {
        if (mentionsImport) readComment(start, at + 2);
        return at + 2;
      }
    }
    this.noteFault(start, 'a comment is never closed');
    return this.limit;
  }

  private stringLiteral(quote: i32): void {
    for (let at = this.end; at < this.limit; at++) {
      const code = codeAt(at);
      if (code === quote) {
        this.token = Token.String;
        this.end = at + 1;
        return;
      }
      if (code === NEWLINE) break;
      if (code === BACKSLASH) at++;
    }
    this.failAt(this.start, 'a string is never closed');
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
        return classOf(second) === DIGIT ? this.numberLiteral() : Token.Dot;
      case Token.Equals:
        if (second === Token.Greater) return this.extend(1, Token.Arrow);
        return second === Token.Equals ? this.longOperator(1) : Token.Equals;
      case Token.Bang:
        return second === Token.Equals ? this.longOperator(1) : Token.Bang;
      case Token.Question:
        if (second === Token.Dot && classOf(codeAt(this.end + 1)) !== DIGIT)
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
        if (this.start < this.limit) this.noteFault(this.start, 'this character is not code');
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

function opensComment(second: i32): bool {
  return second === Token.Slash || second === Token.Star;
}
