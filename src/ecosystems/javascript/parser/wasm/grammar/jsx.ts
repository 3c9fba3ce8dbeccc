import { APOSTROPHE, MINUS, QUOTE } from '../lexer';
import { find } from '../text/blocks';
import { characterClass, SPACE, wordEnd } from '../text/characters';
import { codeAt } from '../text/text';
import { Token } from '../tokens';
import { ExpressionParser } from './expressions';

/** Parses JSX. Its text and attribute strings are not tokens, so they are skipped before the lexer sees them. */
export abstract class JsxParser extends ExpressionParser {
  /** Reads an element from its `<`. Its last `>` stays the current token. */
  jsxElement(): void {
    this.descend();
    let open = 0;
    do {
      const start = this.start;
      this.next();
      if (open > 0 && this.eat(Token.Slash)) {
        open--;
        if (this.isWord) this.jsxName();
      } else if (this.openingTag()) open++;
      if (!this.at(Token.Greater)) this.fail(Token.Greater);
      else if (open > 0) this.children(start);
    } while (open > 0 && !this.at(Token.End));
    this.nesting--;
  }

  /** Reads an opening tag, and returns whether children follow. */
  private openingTag(): bool {
    const usage = this.usage;
    const dialect = this.dialect;
    usage.useName(dialect.factoryStart, dialect.fragmentStart);
    if (this.at(Token.Greater)) {
      usage.useName(dialect.fragmentStart, dialect.fragmentEnd);
      return true;
    }
    const first = codeAt(this.start);
    const after = codeAt(this.end);
    const isLowerCase = first >= 97 && first <= 122;
    const isIntrinsic = (isLowerCase && after !== Token.Dot) || after === MINUS || after === Token.Colon;
    if (this.isWord && !isIntrinsic) usage.use(this.binding());
    this.jsxName();
    this.typeParameters();
    while (this.isWord || this.at(Token.OpenBrace)) this.attribute();
    return !this.eat(Token.Slash);
  }

  private jsxName(): void {
    do {
      while (this.isWord && codeAt(this.end) === MINUS) this.end = wordEnd(this.end + 1);
      this.skipWord();
    } while (this.eat(Token.Dot) || this.eat(Token.Colon));
  }

  private attribute(): void {
    if (this.isWord) {
      this.jsxName();
      if (!this.at(Token.Equals) || this.quotedValue()) return;
      this.next();
    }
    if (this.at(Token.Less)) this.jsxElement();
    else if (this.at(Token.OpenBrace)) this.container();
    else if (!this.at(Token.String)) this.fail();
    this.next();
  }

  private quotedValue(): bool {
    let offset = this.end;
    while (characterClass(codeAt(offset)) === SPACE) offset++;
    const quote = codeAt(offset);
    if (quote !== QUOTE && quote !== APOSTROPHE) return false;
    const closing = find(quote, offset + 1, this.limit);
    if (closing === this.limit) this.failAt(offset, 'a string is never closed');
    else this.moveTo(closing + 1);
    return true;
  }

  /** Reads an expression in braces. The closing `}` stays the current token. */
  private container(): void {
    this.next();
    this.eat(Token.Spread);
    if (!this.at(Token.CloseBrace)) this.expressions();
    if (!this.at(Token.CloseBrace)) this.fail(Token.CloseBrace);
  }

  /** Moves to the `<` of the next tag. */
  private children(tagStart: i32): void {
    for (let offset = this.end; offset < this.limit; offset++) {
      const code = codeAt(offset);
      if (code !== Token.Less && code !== Token.OpenBrace) continue;
      this.moveTo(offset);
      if (code === Token.Less) return;
      this.container();
      offset = this.end - 1;
    }
    this.failAt(tagStart, 'a tag is never closed');
  }
}
