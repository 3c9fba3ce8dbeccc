import { Form, Loads } from '../output';
import { wordEnd } from '../text/characters';
import { codeAt, textEquals } from '../text/text';
import { Token } from '../tokens';
import { FunctionSpan } from './functions';
import { LiteralParser } from './literals';

/** Parses expressions. Precedence affects neither uses nor imports, so operators are read as a flat list. */
export abstract class ExpressionParser extends LiteralParser {
  /** This is the offset of the latest `require` call. */
  lastRequire: i32 = -1;
  /** This is the offset of the operand of the latest `await`. */
  private awaitedOperand: i32 = -1;

  abstract classRest(isDecorated: bool, isExpression: bool): void;
  abstract jsxElement(): void;

  expressions(): void {
    do this.expression(false);
    while (this.eat(Token.Comma));
  }

  expression(beforeColon: bool): void {
    this.descend();
    do this.operand(beforeColon);
    while (this.infix());
    this.nesting--;
  }

  /** Reads a value with its calls and member accesses, but no operator. */
  chain(isDecorator: bool): void {
    this.descend();
    this.primary(false);
    this.suffixes(isDecorator);
    this.nesting--;
  }

  /** Moves past the operator between two operands. Returns false if the expression ends here. */
  private infix(): bool {
    while (true) {
      switch (this.token) {
        case Token.Comma:
        case Token.CloseParen:
        case Token.Semicolon:
          return false;
        case Token.Equals:
        case Token.Operator:
        case Token.Plus:
        case Token.Star:
        case Token.Slash:
        case Token.Bar:
        case Token.Ampersand:
        case Token.In:
        case Token.Instanceof:
          this.next();
          return true;
        case Token.Question:
          this.next();
          this.expression(true);
          this.expect(Token.Colon);
          return true;
        case Token.Less:
        case Token.Greater:
          while (codeAt(this.end) === codeAt(this.start)) this.end++;
          this.moveTo(codeAt(this.end) === Token.Equals ? this.end + 1 : this.end);
          return true;
        case Token.As:
        case Token.Satisfies:
          if (this.afterNewline) return false;
          this.next();
          if (!this.eat(Token.Const)) this.typeExpression();
          break;
        default:
          return false;
      }
    }
  }

  private operand(beforeColon: bool): void {
    let isConstructed = false;
    while (this.token !== Token.Name && this.token !== Token.String) {
      const token = this.token;
      if (token === Token.OpenParen || token === Token.Less) {
        if (this.mayOpenArrow() && this.tryArrow(this.start, beforeColon)) return;
        if (token === Token.OpenParen || this.dialect.jsx) break;
        this.brackets();
      } else if (token === Token.Await || token === Token.Yield || token === Token.New) {
        isConstructed = token === Token.New;
        this.next();
        if (token === Token.Await) this.awaitedOperand = this.start;
        if (token === Token.Yield) this.eat(Token.Star);
        if (this.atOperandEnd() || (token === Token.Yield && this.afterNewline)) {
          this.suffixes(false);
          return;
        }
      } else if (this.atPrefix()) this.next();
      else break;
    }
    const start = this.start;
    if (!this.primary(beforeColon)) return;
    const span = this.lastFunction;
    if (span && span.start === start) this.noteImmediateCall(span, isConstructed);
    this.suffixes(false);
  }

  private atPrefix(): bool {
    const token = this.token;
    if (token === Token.Bang || token === Token.Plus || token === Token.Increment || token === Token.Tilde)
      return true;
    return token === Token.Typeof || token === Token.Void || token === Token.Delete || token === Token.Throw;
  }

  /**
   * Returns whether no operand follows, as after the `new` of `new.target`, a bare `yield`, or a variable named
   * `await`.
   */
  private atOperandEnd(): bool {
    const token = this.token;
    return (
      !this.isWord &&
      (token === Token.CloseParen ||
        token === Token.CloseSquare ||
        token === Token.CloseBrace ||
        token === Token.Comma ||
        token === Token.Semicolon ||
        token === Token.Colon ||
        token === Token.Dot ||
        token === Token.Equals ||
        token === Token.Operator ||
        token === Token.End)
    );
  }

  private mayOpenArrow(): bool {
    if (this.token === Token.OpenParen || !this.dialect.jsx || !this.dialect.typescript) return true;
    // In .tsx a lone `<T>` is a tag.
    return codeAt(wordEnd(this.end)) !== Token.Greater;
  }

  /**
   * Reads a primary expression. Returns false for an arrow function, which cannot be followed by a call or member
   * access.
   */
  private primary(beforeColon: bool): bool {
    if (this.isName) return this.name(beforeColon);
    const start = this.start;
    switch (this.token) {
      case Token.String:
      case Token.Number:
        this.next();
        break;
      case Token.OpenBrace:
        this.object();
        break;
      case Token.OpenParen:
        this.parenthesized();
        break;
      case Token.OpenSquare:
        this.list(Token.CloseSquare);
        break;
      case Token.Backtick:
        this.template();
        break;
      case Token.Less:
        this.jsxElement();
        this.next();
        break;
      case Token.Slash:
        this.regularExpression();
        break;
      case Token.Function:
        this.functionExpression(start);
        break;
      case Token.At:
      case Token.Class:
        this.decorators();
        this.classRest(this.start > start, true);
        break;
      case Token.Import:
        this.next();
        if (this.at(Token.OpenParen)) {
          // Outside functions, an awaited `import()` must finish before this module has loaded.
          this.recordCall(start, Form.Dynamic, start === this.awaitedOperand ? Loads.Always : Loads.Never);
        } else if (!this.at(Token.Dot)) this.fail();
        break;
      default:
        this.fail();
    }
    return true;
  }

  private name(beforeColon: bool): bool {
    const token = this.token;
    const start = this.start;
    const end = this.end;
    this.next();
    if (this.token === Token.Arrow) {
      this.moveTo(start);
      return !this.tryArrow(start, beforeColon);
    }
    if (token === Token.Async && !this.afterNewline) {
      if (this.token === Token.Function) {
        this.functionExpression(start);
        return true;
      }
      if (
        (this.isName || this.at(Token.OpenParen) || this.at(Token.Less)) &&
        this.tryArrow(start, beforeColon)
      )
        return false;
    } else if (token === Token.Require && this.token === Token.OpenParen) {
      this.lastRequire = start;
      this.recordCall(start, Form.Require, Loads.Always);
    }
    this.usage.useName(start, end);
    return true;
  }

  private suffixes(isDecorator: bool): void {
    while (true) {
      const token = this.token;
      if (token === Token.Dot) {
        this.next();
        this.skipWord();
      } else if (token === Token.OpenParen) this.list(Token.CloseParen);
      else if (token === Token.Comma || token === Token.CloseParen || token === Token.Semicolon) return;
      // After a decorator, a square bracket opens the member's key.
      else if (token === Token.OpenSquare && !isDecorator) this.list(Token.CloseSquare);
      else if (token === Token.OptionalDot) {
        this.next();
        if (this.isWord) this.next();
      } else if (token === Token.Backtick) this.template();
      else if ((token === Token.Bang || token === Token.Increment) && !this.afterNewline) this.next();
      else if (token !== Token.Less || !this.tryTypeArguments()) return;
    }
  }

  private parenthesized(): void {
    const start = this.start;
    this.next();
    const innerStart = this.start;
    this.expressions();
    const span = this.lastFunction;
    if (span && span.start === innerStart && span.end === this.previousEnd) {
      span.start = start;
      span.end = this.end;
    }
    if (!this.dialect.typescript) this.annotation();
    this.expect(Token.CloseParen);
  }

  private noteImmediateCall(span: FunctionSpan, isConstructed: bool): void {
    this.lastFunction = null;
    if (span.end !== this.previousEnd) return;
    this.guess();
    const isApplied =
      this.eat(Token.Dot) &&
      (textEquals('call', this.start, this.end) || textEquals('apply', this.start, this.end));
    if (isApplied) this.next();
    const isCalled = this.at(Token.OpenParen);
    this.rewind();
    if (isCalled || isConstructed) this.cancelDeferral(span.firstImport);
    // Brackets further out may still be called.
    else this.lastFunction = span;
  }
}
