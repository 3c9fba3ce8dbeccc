import { Form } from '../output';
import { closingBracket, isParameterModifier, Token } from '../tokens';
import { Binding } from '../usage';
import { TypeParser } from './types';

/** This locates a function that contains imports, including any parentheses around it. */
export class FunctionSpan {
  constructor(
    public start: i32,
    public end: i32,
    public firstImport: i32,
  ) {}
}

/** A signature holds the imported types of a member, which decorator metadata turns into values. */
export class Signature {
  types: Binding[] = [];
  isDecorated: bool = false;
}

/** Parses patterns, parameters and function bodies. These shadow names and defer `require` calls. */
export abstract class FunctionParser extends TypeParser {
  lastFunction: FunctionSpan | null = null;
  /** When set, it collects the start and the end of each outermost function body. */
  bodies: i32[] | null = null;

  /** Reads one expression, up to a comma. `beforeColon` is true in the middle part of `a ? b : c`. */
  abstract expression(beforeColon: bool): void;
  abstract statementsInBraces(): void;
  abstract decorators(): void;

  pattern(isHoisted: bool): void {
    if (this.token !== Token.OpenBrace && this.token !== Token.OpenSquare) {
      this.declareName(isHoisted);
      return;
    }
    const closing = closingBracket(this.token);
    this.descend();
    this.next();
    while (this.until(closing)) {
      if (closing === Token.CloseSquare && this.eat(Token.Comma)) continue;
      if (closing === Token.CloseSquare || this.at(Token.Spread)) {
        this.eat(Token.Spread);
        this.pattern(isHoisted);
      } else this.patternProperty(isHoisted);
      if (this.eat(Token.Equals)) this.expression(false);
      if (!this.at(closing)) this.expect(Token.Comma);
    }
    this.nesting--;
  }

  propertyKey(): void {
    if (this.isWord || this.token === Token.String || this.token === Token.Number) this.next();
    else {
      this.expect(Token.OpenSquare);
      const firstUse = this.usage.pending.length;
      this.expression(false);
      // A colon makes this an index signature, whose name is not a use.
      if (this.at(Token.Colon)) this.usage.forget(firstUse);
      this.annotation();
      this.expect(Token.CloseSquare);
    }
  }

  atPropertyKey(): bool {
    const token = this.token;
    return (
      this.isWord ||
      token === Token.String ||
      token === Token.Number ||
      token === Token.OpenSquare ||
      token === Token.Star
    );
  }

  /** Reads a function from its type parameters on, and returns whether it has a body. */
  functionRest(signature: Signature | null = null): bool {
    const scope = this.usage.enter();
    const firstImport = this.imports.length;
    this.typeParameters();
    this.parameters(signature);
    const result = this.annotation();
    if (result && signature) signature.types.push(result);
    if (!this.dialect.typescript) this.rendersClause();
    const hasBody = this.token === Token.OpenBrace;
    if (hasBody) this.functionBody();
    this.usage.leave(scope);
    this.defer(firstImport);
    return hasBody;
  }

  /** Reads a function expression. The current token is `function`. */
  functionExpression(start: i32): void {
    const scope = this.usage.enter();
    const firstImport = this.imports.length;
    this.next();
    const isGenerator = this.eat(Token.Star);
    if (this.isName) this.declareName(false);
    if (!this.functionRest()) this.fail(Token.OpenBrace);
    this.usage.leave(scope);
    // Calling a generator runs none of it.
    if (!isGenerator) this.noteFunction(start, firstImport);
  }

  /** Reads an arrow function if one starts at the current `(`, `<` or name, and returns whether it did. */
  tryArrow(start: i32, beforeColon: bool): bool {
    const firstImport = this.imports.length;
    this.guess();
    const scope = this.usage.enter();
    let hasResult = false;
    if (this.isName) this.declareName(false);
    else {
      this.typeParameters();
      this.parameters(null);
      hasResult = this.at(Token.Colon);
      this.annotation(true);
    }
    // In `a ? (b) : c => d` the colon is the conditional's, unless another follows.
    const isAmbiguous = hasResult && beforeColon;
    let isArrow = this.at(Token.Arrow);
    if (!isAmbiguous) isArrow = this.confirm(isArrow);
    if (isArrow) this.arrowBody(beforeColon);
    this.usage.leave(scope);
    if (isAmbiguous) isArrow = this.confirm(isArrow && this.at(Token.Colon));
    if (!isArrow) return false;
    this.defer(firstImport);
    this.noteFunction(start, firstImport);
    return true;
  }

  /** Reads a block that is also the scope of its `var` declarations. */
  body(): void {
    const usage = this.usage;
    const hoistDepth = usage.hoistDepth;
    const scope = usage.enter();
    usage.hoistDepth = usage.depth;
    this.statementsInBraces();
    usage.hoistDepth = hoistDepth;
    usage.leave(scope);
  }

  /** Marks the imports from `firstImport` on as inside one more function. */
  defer(firstImport: i32): void {
    for (let index = firstImport; index < this.imports.length; index++) this.imports[index].deferrals++;
  }

  /** Undoes `defer` for a function that is invoked immediately. */
  cancelDeferral(firstImport: i32): void {
    for (let index = firstImport; index < this.imports.length; index++) {
      // The module does not wait for an async function, so an `import()` in one stays deferred.
      if (this.imports[index].form !== Form.Dynamic) this.imports[index].deferrals--;
    }
  }

  private noteFunction(start: i32, firstImport: i32): void {
    if (this.imports.length > firstImport)
      this.lastFunction = new FunctionSpan(start, this.previousEnd, firstImport);
  }

  private functionBody(): void {
    const bodies = this.bodies;
    const start = this.start;
    this.body();
    if (!bodies) return;
    // Drop the bodies inside this one, and this one itself if it was read before.
    while (bodies.length > 0 && bodies[bodies.length - 2] >= start) bodies.length -= 2;
    bodies.push(start);
    bodies.push(this.previousEnd);
  }

  private arrowBody(beforeColon: bool): void {
    this.next();
    if (this.token === Token.OpenBrace) this.functionBody();
    else this.expression(beforeColon);
  }

  private patternProperty(isHoisted: bool): void {
    const isName = this.isName;
    const start = this.start;
    const end = this.end;
    this.propertyKey();
    if (this.eat(Token.Colon)) this.pattern(isHoisted);
    else if (!isName) this.fail(Token.Colon);
    else this.usage.declareName(start, end, isHoisted);
  }

  private parameters(signature: Signature | null): void {
    this.expect(Token.OpenParen);
    while (this.until(Token.CloseParen)) {
      if (this.token !== Token.Name) this.parameterPrefix(signature);
      this.pattern(false);
      // Flow's components rename a property.
      if (this.token === Token.As && !this.dialect.typescript && this.eat(Token.As)) this.pattern(false);
      this.eat(Token.Question);
      const named = this.annotation();
      if (named && signature) signature.types.push(named);
      if (this.eat(Token.Equals)) this.expression(false);
      if (!this.at(Token.CloseParen)) this.expect(Token.Comma);
    }
  }

  private parameterPrefix(signature: Signature | null): void {
    if (this.token === Token.At) {
      const firstUse = this.usage.pending.length;
      this.decorators();
      // They run outside the function, so its parameters shadow nothing in them.
      this.usage.commitUses(firstUse);
      if (signature) signature.isDecorated = true;
    }
    while (isParameterModifier(this.token) && this.peek() === Token.Name) this.next();
    if (this.at(Token.String) && !this.dialect.typescript) {
      this.next();
      this.expect(Token.As);
    }
    this.eat(Token.Spread);
  }
}
