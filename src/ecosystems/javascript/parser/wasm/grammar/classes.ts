import { textEquals } from '../text/text';
import { isMemberModifier, Token } from '../tokens';
import { Signature } from './functions';
import { JsxParser } from './jsx';

/** Parses classes and decorators, and finds the types that decorator metadata turns into values. */
export abstract class ClassParser extends JsxParser {
  /** This is called between members and between statements, where the parser may stop early. */
  abstract stopIfDone(): void;

  decorators(): void {
    while (this.eat(Token.At)) this.chain(true);
  }

  /** Reads a class. The current token is `class`. */
  classRest(isDecorated: bool, isExpression: bool): void {
    this.expect(Token.Class);
    const scope = isExpression ? this.usage.enter() : 0;
    if (this.isName && !this.at(Token.Implements)) this.declareName(false);
    this.typeParameters();
    if (this.eat(Token.Extends)) {
      this.chain(false);
      this.typeParameters();
    }
    if (this.eat(Token.Implements)) {
      do this.typeExpression();
      while (this.eat(Token.Comma));
    }
    this.expect(Token.OpenBrace);
    while (this.until(Token.CloseBrace)) {
      if (!this.eat(Token.Semicolon)) this.classMember(isDecorated);
      this.stopIfDone();
    }
    if (isExpression) this.usage.leave(scope);
  }

  endOfStatement(): void {
    const token = this.token;
    if (token === Token.Semicolon) this.next();
    else if (token !== Token.CloseBrace && token !== Token.End && !this.afterNewline) this.fail();
  }

  private classMember(inDecoratedClass: bool): void {
    const signature = this.dialect.decoratorMetadata ? new Signature() : null;
    let isDecorated = this.at(Token.At);
    this.decorators();
    let isStatic = false;
    while (true) {
      // Skip the star of a generator, or Flow's variance sign.
      if (this.token === Token.Star || this.token === Token.Plus) this.next();
      const token = this.token;
      const start = this.start;
      this.propertyKey();
      if (token === Token.Static && this.at(Token.OpenBrace)) {
        this.body();
        return;
      }
      if (!isMemberModifier(token) || !(this.atPropertyKey() || this.at(Token.Plus))) {
        if (inDecoratedClass && textEquals('constructor', start, this.previousEnd)) isDecorated = true;
        break;
      }
      if (token === Token.Static) isStatic = true;
    }
    if (this.at(Token.Question) || this.at(Token.Bang)) this.next();
    if (!this.at(Token.OpenParen) && !this.at(Token.Less)) this.field(signature, isStatic);
    else if (!this.functionRest(signature)) {
      this.endOfStatement();
      return;
    }
    if (!signature || !(isDecorated || signature.isDecorated)) return;
    for (let index = 0; index < signature.types.length; index++)
      this.usage.forward(signature.types[index], false);
  }

  private field(signature: Signature | null, isStatic: bool): void {
    const named = this.annotation();
    if (named && signature) signature.types.push(named);
    if (this.eat(Token.Equals)) {
      const firstImport = this.imports.length;
      this.expression(false);
      if (!isStatic) this.defer(firstImport);
    }
    this.endOfStatement();
  }
}
