import { codeAt, startsWith } from '../text/text';
import { Token } from '../tokens';
import { ClassParser } from './classes';

/** Parses the statements of plain JavaScript, except declarations of functions and classes. */
export abstract class StatementParser extends ClassParser {
  /** Reads an import, an export or a declaration, if one starts here. */
  abstract declaration(isDecorated: bool): bool;

  statementsInBraces(): void {
    this.expect(Token.OpenBrace);
    while (this.until(Token.CloseBrace)) {
      this.statement();
      this.stopIfDone();
    }
  }

  statement(): void {
    this.descend();
    if (this.token === Token.Name || !(this.controlFlow() || this.declaration(false)))
      this.expressionStatement();
    this.nesting--;
  }

  /** Returns whether a variable declaration starts here. It moves past the `await` of `await using`. */
  atVariables(): bool {
    const token = this.token;
    if (token === Token.Const || token === Token.Var) return true;
    if (token === Token.Let) {
      const next = this.peek();
      return (
        next === Token.Name || next === Token.OpenBrace || next === Token.OpenSquare || next === Token.None
      );
    }
    if (token === Token.Await && startsWith(' using ', this.end)) this.next();
    return this.at(Token.Using) && this.peek() === Token.Name;
  }

  /** Reads the variables that follow `var`, `let`, `const` or `using`. */
  variables(isHoisted: bool): void {
    do {
      this.noteVariable();
      this.pattern(isHoisted);
      if (this.token === Token.Bang && !this.afterNewline) this.next();
      this.annotation();
      if (this.eat(Token.Equals)) this.expression(false);
    } while (this.eat(Token.Comma));
  }

  abstract noteVariable(): void;

  private expressionStatement(): void {
    if (this.isName && codeAt(this.end) === Token.Colon) this.next();
    else this.expressions();
    // After a label the statement is read like any that follows.
    if (!this.eat(Token.Colon)) this.endOfStatement();
  }

  private controlFlow(): bool {
    const token = this.token;
    switch (token) {
      case Token.Const:
        return false;
      case Token.Return:
      case Token.Throw:
        this.next();
        if (
          !this.afterNewline &&
          !this.at(Token.Semicolon) &&
          !this.at(Token.CloseBrace) &&
          !this.at(Token.End)
        )
          this.expressions();
        this.endOfStatement();
        return true;
      case Token.If:
        this.ifChain();
        return true;
      case Token.OpenBrace:
        this.block();
        return true;
      case Token.Semicolon:
        this.next();
        return true;
      case Token.For:
        this.forLoop();
        return true;
      case Token.While:
      case Token.With:
      case Token.Switch:
        this.condition();
        this.statement();
        return true;
      case Token.Case:
      case Token.Default:
        this.next();
        if (token === Token.Case) this.expression(true);
        this.expect(Token.Colon);
        return true;
      case Token.Do:
        this.next();
        this.statement();
        this.condition();
        this.eat(Token.Semicolon);
        return true;
      case Token.Try:
        this.tryStatement();
        return true;
      case Token.Break:
      case Token.Continue:
        this.next();
        if (this.isName && !this.afterNewline) this.next();
        this.endOfStatement();
        return true;
      default:
        return false;
    }
  }

  private block(): void {
    const scope = this.usage.enter();
    this.statementsInBraces();
    this.usage.leave(scope);
  }

  /** Reads a keyword and the expression in parentheses after it. */
  private condition(): void {
    this.next();
    this.expect(Token.OpenParen);
    this.expressions();
    this.expect(Token.CloseParen);
  }

  private ifChain(): void {
    do {
      this.condition();
      this.statement();
      if (!this.eat(Token.Else)) return;
    } while (this.token === Token.If);
    this.statement();
  }

  private forLoop(): void {
    const scope = this.usage.enter();
    this.next();
    this.eat(Token.Await);
    this.expect(Token.OpenParen);
    if (this.atVariables()) {
      const isHoisted = this.at(Token.Var);
      this.next();
      this.variables(isHoisted);
    } else if (!this.at(Token.Semicolon)) this.expressions();
    while (this.eat(Token.Semicolon) || this.eat(Token.Of) || this.eat(Token.In)) {
      if (!this.at(Token.Semicolon) && !this.at(Token.CloseParen)) this.expressions();
    }
    this.expect(Token.CloseParen);
    this.statement();
    this.usage.leave(scope);
  }

  private tryStatement(): void {
    this.next();
    this.block();
    if (this.eat(Token.Catch)) {
      const scope = this.usage.enter();
      if (this.eat(Token.OpenParen)) {
        this.pattern(false);
        this.annotation();
        this.expect(Token.CloseParen);
      }
      this.block();
      this.usage.leave(scope);
    }
    if (this.eat(Token.Finally)) this.block();
  }
}
