import { Token } from '../tokens';
import { FunctionParser } from './functions';

/** Parses array, object and template literals, and lists of arguments. */
export abstract class LiteralParser extends FunctionParser {
  abstract expressions(): void;

  /** Reads a list of arguments, an array literal or an index. */
  list(closing: Token): void {
    this.next();
    while (this.until(closing)) {
      if (this.token === Token.Comma && closing === Token.CloseSquare) {
        this.next();
        continue;
      }
      this.eat(Token.Spread);
      this.expression(false);
      if (this.token === Token.Comma) this.next();
      else if (this.token !== closing) this.fail(closing);
    }
  }

  object(): void {
    this.next();
    while (this.until(Token.CloseBrace)) {
      if (this.eat(Token.Spread)) this.expression(false);
      else this.property();
      if (this.token === Token.Comma) this.next();
      else if (this.token !== Token.CloseBrace) this.fail(Token.CloseBrace);
    }
  }

  private property(): void {
    const token = this.token;
    const isName = this.isName;
    const start = this.start;
    const end = this.end;
    this.eat(Token.Star);
    this.propertyKey();
    if (this.eat(Token.Colon)) {
      this.expression(false);
      return;
    }
    if ((token === Token.Async || token === Token.Get || token === Token.Set) && this.atPropertyKey()) {
      this.eat(Token.Star);
      this.propertyKey();
    }
    if (this.at(Token.OpenParen) || this.at(Token.Less)) this.functionRest();
    else if (!isName) this.fail(Token.Colon);
    else {
      this.usage.useName(start, end);
      if (this.eat(Token.Equals)) this.expression(false);
    }
  }

  template(): void {
    while (this.templatePart()) {
      this.expressions();
      if (this.token !== Token.CloseBrace) {
        this.fail(Token.CloseBrace);
        return;
      }
    }
  }
}
