import { Form, Import, Loads } from '../output';
import { Recorder } from '../recorder';
import { codeAt, startsWith, textEquals } from '../text/text';
import { closingBracket, isClosing, isOpening, Token } from '../tokens';
import { Binding } from '../usage';

/**
 * Skips the types of TypeScript and Flow. Types use no values, so only their end and any `import()` matter. Each
 * method returns what decorator metadata makes of the type: an imported name, `emptyType`, or null for anything
 * else.
 */
export abstract class TypeParser extends Recorder {
  /** This stands for `never`, and for `null` when `strictNullChecks` is off. */
  private emptyType: Binding = new Binding(new Import(-1, 0, Form.Import, Loads.Never), 0, 0);
  private awaitedBrackets: Token[] = [];

  /**
   * Reads a type. `beforeArrow` is true for an arrow function's return type, where `=>` may belong to the
   * function.
   */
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

  /** Reads an optional `: type`. Returns the imported name if that is the whole type. */
  annotation(beforeArrow: bool = false): Binding | null {
    if (this.token !== Token.Colon) return null;
    this.next();
    const named: Binding | null = this.atChecks() ? null : this.typeExpression(beforeArrow);
    if (this.atChecks()) {
      this.next();
      this.next();
    }
    return named === this.emptyType ? null : named;
  }

  typeParameters(): void {
    if (this.token === Token.Less) this.brackets();
  }

  /** Moves past the type arguments that the current `<` opens, and returns false if it is an operator. */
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

  /** Skips from an opening bracket to the matching closing one. */
  brackets(): void {
    const open = this.awaitedBrackets;
    const outer = open.length;
    do {
      const token = this.token;
      if (this.isWord) this.wordInType();
      else if (isOpening(token)) {
        open.push(closingBracket(token));
        this.next();
      } else if (isClosing(token) || token === Token.End) this.expect(open.pop() as Token);
      else if (token === Token.Backtick) this.templateType();
      else if (token === Token.Slash || (token === Token.Operator && this.dialect.typescript)) this.fail();
      else this.next();
    } while (open.length > outer);
  }

  /** Skips Flow's `%checks` clause. */
  private atChecks(): bool {
    return this.token === Token.Operator && startsWith('%checks', this.start);
  }

  private wordInType(): void {
    const token = this.token;
    const start = this.start;
    this.next();
    if (token === Token.Import && this.at(Token.OpenParen)) this.recordCall(start, Form.Dynamic, Loads.Never);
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
      if (named === this.emptyType) named = other;
      else if (other !== this.emptyType && other !== named) named = null;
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

  /** Skips Flow's `renders T`, `renders? T` and `renders* T`. */
  rendersClause(): void {
    if (!this.eat(Token.Renders)) return;
    this.eat(Token.Star);
    this.typeExpression();
  }

  private namedByWord(): Binding | null {
    const start = this.start;
    const end = this.end;
    const isNullish = textEquals('null', start, end) || textEquals('undefined', start, end);
    const isEmpty = textEquals('never', start, end) || (isNullish && !this.dialect.strictNullChecks);
    return isEmpty ? this.emptyType : this.binding();
  }

  /** In Flow the brackets may also hold a type, or parameters that have no names. */
  private functionType(beforeArrow: bool): void {
    const isFunction = !beforeArrow || this.at(Token.Less) || this.atParameters();
    this.typeParameters();
    if (this.at(Token.OpenParen)) this.brackets();
    else this.fail(Token.OpenParen);
    if (isFunction && this.eat(Token.Arrow)) this.typeExpression(beforeArrow);
  }

  /** Returns whether a `(` opens the parameters of a function type, by the TypeScript compiler's own rule. */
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
