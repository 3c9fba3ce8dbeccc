import { Form, Loads } from './host';
import { Recorder } from './recorder';
import { codeAt, spells, startsWith } from './text';
import { isClosing, isOpening, partnerOf, Token } from './tokens';
import { Binding, Import } from './usage';

/**
 * Passes over TypeScript's and Flow's types. They use no value, so only their end and `import()` matter.
 * Each gives what decorator metadata makes of the type: an imported name, `nothing`, or null for anything else.
 */
export abstract class TypeParser extends Recorder {
  /** Stands for `never`, and for `null` where that is no type of its own. */
  private nothing: Binding = new Binding(new Import(-1, Loads.Never), 0, 0);
  private awaitedBrackets: Token[] = [];

  /** `beforeArrow`: an arrow function's result, where `=>` may belong to the function. */
  typeExpression(beforeArrow: bool = false): Binding | null {
    this.descend();
    let named = this.union(beforeArrow);
    while (this.token === Token.Extends && !this.afterNewline) {
      this.next();
      this.union(false);
      // Without a `?` it was the bound of an `infer`.
      if (!this.eat(Token.Question)) break;
      this.typeExpression();
      this.expect(Token.Colon);
      this.union(beforeArrow);
      named = null;
    }
    this.nesting--;
    return named;
  }

  /** An optional `: type`. Gives the import that is the whole type. */
  annotation(beforeArrow: bool = false): Binding | null {
    if (this.token !== Token.Colon) return null;
    this.next();
    const named: Binding | null = this.atChecks() ? null : this.typeExpression(beforeArrow);
    if (this.atChecks()) {
      this.next();
      this.next();
    }
    return named === this.nothing ? null : named;
  }

  typeParameters(): void {
    if (this.token === Token.Less) this.brackets();
  }

  /** At a `<` after a value: moves past type arguments if that is what it opens. */
  tryTypeArguments(): bool {
    this.guess();
    this.next();
    while (!this.at(Token.Greater) && !this.at(Token.End)) {
      this.typeExpression();
      if (!this.eat(Token.Comma)) break;
    }
    const isClosed = this.at(Token.Greater) && codeAt(this.end) !== Token.Equals;
    if (isClosed) this.next();
    return this.confirm(isClosed && this.canFollowTypeArguments());
  }

  /** From an opening bracket to its partner. */
  brackets(): void {
    const open = this.awaitedBrackets;
    const outer = open.length;
    do {
      const token = this.token;
      if (this.isWord) this.wordInType();
      else if (isOpening(token)) {
        open.push(partnerOf(token));
        this.next();
      } else if (isClosing(token) || token === Token.End) this.expect(open.pop() as Token);
      else if (token === Token.Backtick) this.templateType();
      else if (token === Token.Slash || (token === Token.Operator && this.dialect.typescript)) this.fail();
      else this.next();
    } while (open.length > outer);
  }

  /** Flow's `%checks`. */
  private atChecks(): bool {
    return this.token === Token.Operator && startsWith('%checks', this.start);
  }

  private wordInType(): void {
    const token = this.token;
    const start = this.start;
    this.next();
    if (token === Token.Import && this.at(Token.OpenParen)) this.recordCall(start, Form.Dynamic);
  }

  private canFollowTypeArguments(): bool {
    const token = this.token;
    if (token === Token.OpenParen || token === Token.Backtick) return true;
    if (token === Token.Plus || token === Token.Less || token === Token.Greater) return false;
    if (this.afterNewline) return true;
    if (this.isWord)
      return (
        token === Token.As ||
        token === Token.Satisfies ||
        token === Token.In ||
        token === Token.Instanceof ||
        token === Token.Implements
      );
    return !(
      token === Token.String ||
      token === Token.Number ||
      token === Token.OpenSquare ||
      token === Token.OpenBrace ||
      token === Token.Bang ||
      token === Token.Tilde ||
      token === Token.Increment ||
      token === Token.Slash
    );
  }

  private union(beforeArrow: bool): Binding | null {
    if (this.token === Token.Bar || this.token === Token.Ampersand) this.next();
    let named = this.member(beforeArrow);
    while (this.at(Token.Bar) || this.at(Token.Ampersand)) {
      this.next();
      const other = this.member(beforeArrow);
      if (named === this.nothing) named = other;
      else if (other !== this.nothing && other !== named) named = null;
    }
    return named;
  }

  private member(beforeArrow: bool): Binding | null {
    let isPlain = true;
    while (this.atTypePrefix()) {
      isPlain = false;
      this.next();
    }
    const named = this.primaryType(beforeArrow);
    while (!this.afterNewline && (this.at(Token.OpenSquare) || this.eat(Token.OptionalDot))) {
      isPlain = false;
      if (this.at(Token.OpenSquare)) this.brackets();
    }
    const isFlowFunction = this.at(Token.Arrow) && !beforeArrow && !this.dialect.typescript;
    if (isFlowFunction || (this.at(Token.Is) && !this.afterNewline)) {
      this.next();
      this.typeExpression(beforeArrow);
      return null;
    }
    return isPlain ? named : null;
  }

  private atTypePrefix(): bool {
    switch (this.token) {
      case Token.Name:
        return !this.dialect.typescript && startsWith('implies ', this.start);
      case Token.Typeof:
      case Token.Keyof:
      case Token.Readonly:
      case Token.New:
      case Token.Plus:
      case Token.Question:
        return true;
      case Token.Unique:
      case Token.Infer:
      case Token.Asserts:
      case Token.Renders:
        return this.peek() === Token.Name;
      case Token.Abstract:
        return this.peek() === Token.New;
      case Token.Interface:
      case Token.Hook:
        return (
          !this.dialect.typescript && (this.peek() === Token.OpenBrace || this.peek() === Token.OpenParen)
        );
      default:
        return false;
    }
  }

  private primaryType(beforeArrow: bool): Binding | null {
    if (this.isWord) return this.typeReference();
    const token = this.token;
    if (token === Token.OpenParen && this.dialect.typescript && !this.atParameters()) {
      this.next();
      const named = this.typeExpression();
      this.expect(Token.CloseParen);
      return named;
    }
    if (token === Token.OpenParen || token === Token.Less) this.functionType(beforeArrow);
    else if (token === Token.OpenBrace || token === Token.OpenSquare) this.brackets();
    else if (token === Token.Backtick) this.templateType();
    else if (token === Token.String || token === Token.Number || token === Token.Star) this.next();
    else this.fail();
    return null;
  }

  private typeReference(): Binding | null {
    const named = this.dialect.decoratorMetadata ? this.namedByWord() : null;
    const isCalled = this.at(Token.Import) || (this.at(Token.Component) && !this.dialect.typescript);
    this.wordInType();
    if (isCalled) this.typeParameters();
    if (isCalled && this.at(Token.OpenParen)) this.brackets();
    while (this.eat(Token.Dot)) this.skipWord();
    if (!this.afterNewline) this.typeParameters();
    if (isCalled) this.rendersClause();
    return named;
  }

  /** Flow's `renders T`, `renders? T` and `renders* T`. */
  rendersClause(): void {
    if (!this.eat(Token.Renders)) return;
    this.eat(Token.Star);
    this.typeExpression();
  }

  private namedByWord(): Binding | null {
    const start = this.start;
    const end = this.end;
    const isNullish = spells('null', start, end) || spells('undefined', start, end);
    const isNothing = spells('never', start, end) || (isNullish && !this.dialect.strictNullChecks);
    return isNothing ? this.nothing : this.binding();
  }

  /** In Flow the brackets may also hold a type, or parameters that have no names. */
  private functionType(beforeArrow: bool): void {
    const isFunction = !beforeArrow || this.at(Token.Less) || this.atParameters();
    this.typeParameters();
    if (this.at(Token.OpenParen)) this.brackets();
    else this.fail(Token.OpenParen);
    if (isFunction && this.eat(Token.Arrow)) this.typeExpression(beforeArrow);
  }

  /** Whether a `(` opens a function type's parameters, by the compiler's own rule. */
  private atParameters(): bool {
    this.guess();
    this.next();
    let found = this.at(Token.CloseParen) || this.at(Token.Spread);
    if (this.isName || this.at(Token.OpenBrace) || this.at(Token.OpenSquare)) {
      if (this.isName) this.next();
      else this.brackets();
      found =
        this.token === Token.Colon ||
        this.token === Token.Comma ||
        this.token === Token.Question ||
        this.token === Token.Equals;
      if (!found) found = this.dialect.typescript && this.eat(Token.CloseParen) && this.at(Token.Arrow);
    }
    this.rewind();
    return found;
  }

  private templateType(): void {
    while (this.templatePart()) {
      this.typeExpression();
      if (!this.at(Token.CloseBrace)) {
        this.fail(Token.CloseBrace);
        return;
      }
    }
  }
}
