// Splits Dart into just enough tokens to find directives and `main`. A full parser would spend its time on bodies.

/** A `word` is a name, a keyword or a number. A `punctuation` token is one character. */
export type TokenKind = 'word' | 'string' | 'punctuation' | 'end';

export interface ScanError {
  readonly offset: number;
  readonly detail: string;
}

interface Quote {
  readonly closer: string;
  readonly isRaw: boolean;
  /** The number of braces that are open in the current `${...}`. */
  braces: number;
}

const WORD = /[\w$]+/y;
const BLANKS = /[\0- \ufeff]+/y;
const COMMENT_DELIMITER = /\/\*|\*\//g;
const STRING_DELIMITER = /['"\\\n]|\$\{/g;
const CODE_DELIMITER = /['"()[\]{}]|\/[/*]/g;

/** Holds one token at a time. It never throws and never goes back, so any text takes linear time. */
export class Lexer {
  kind: TokenKind = 'end';
  /** The token as written. */
  text = '';
  start = 0;
  /** The token is a string that has no closing quote. */
  isUnclosed = false;
  /** The first syntax error. */
  error: ScanError | undefined;
  private offset = 0;

  constructor(private readonly source: string) {
    if (source.startsWith('#!')) this.skipLine();
    this.advance();
  }

  advance(): void {
    const { source } = this;
    do this.skip(BLANKS);
    while (this.skipComment());
    this.start = this.offset;
    const quote = source[source[this.offset] === 'r' ? this.offset + 1 : this.offset];
    if (this.offset >= source.length) this.kind = 'end';
    else if (quote === "'" || quote === '"') {
      this.kind = 'string';
      if (source[this.offset] === 'r') this.offset++;
      this.isUnclosed = !this.skipString();
    } else if (this.skip(WORD)) this.kind = 'word';
    else {
      this.kind = 'punctuation';
      this.offset++;
    }
    this.text = source.slice(this.start, this.offset);
  }

  is(text: string): boolean {
    return this.text === text;
  }

  hasKind(kind: TokenKind): boolean {
    return this.kind === kind;
  }

  accept(text: string): boolean {
    if (this.text !== text) return false;
    this.advance();
    return true;
  }

  /** Skips the token. When it is an opening bracket, skips up to and including the matching one. */
  skipBalanced(): void {
    const { start, text } = this;
    let depth = isOpener(text) ? 1 : 0;
    while (depth > 0 && this.seek(CODE_DELIMITER)) {
      const punctuation = this.source[this.offset] as string;
      if (punctuation === "'" || punctuation === '"') this.skipString();
      else if (!this.skipComment()) {
        depth += isOpener(punctuation) ? 1 : -1;
        this.offset++;
      }
    }
    if (depth > 0) this.reportError(start, `this "${text}" is never closed`);
    this.advance();
  }

  reportError(offset: number, detail: string): void {
    this.error ??= { offset, detail };
  }

  private skipComment(): boolean {
    const { source, offset: start } = this;
    if (source[start] !== '/') return false;
    if (source[start + 1] === '/') this.skipLine();
    else if (source[start + 1] === '*') {
      let depth = 1;
      this.offset += 2;
      while (depth > 0 && this.seek(COMMENT_DELIMITER)) {
        depth += source[this.offset] === '/' ? 1 : -1;
        this.offset += 2;
      }
      if (depth > 0) this.reportError(start, 'this comment is never closed');
    }
    return this.offset > start;
  }

  /**
   * Skips the string that starts here, and returns false when it is never closed. Strings nest through `${...}`, so
   * the open ones are kept on a stack.
   */
  private skipString(): boolean {
    const start = this.offset;
    const open = [this.openQuote()];
    while (open.length > 0) {
      const quote = open.at(-1) as Quote;
      const canContinue = quote.braces > 0 ? this.stepInCode(open, quote) : this.stepInText(open, quote);
      if (canContinue) continue;
      this.reportError(start, 'this string is never closed');
      return false;
    }
    return true;
  }

  private openQuote(): Quote {
    const { source, offset } = this;
    const single = source[offset] as string;
    const closer = source[offset + 1] === single && source[offset + 2] === single ? single.repeat(3) : single;
    this.offset += closer.length;
    return {
      closer,
      isRaw: source[offset - 1] === 'r' && !/[\w$]/.test(source[offset - 2] ?? ''),
      braces: 0,
    };
  }

  private stepInText(open: Quote[], quote: Quote): boolean {
    if (!this.seek(STRING_DELIMITER)) return false;
    const punctuation = this.source[this.offset];
    if (punctuation === '\n' && quote.closer.length === 1) return false;
    if (this.source.startsWith(quote.closer, this.offset)) {
      this.offset += quote.closer.length;
      open.pop();
    } else if (quote.isRaw || (punctuation !== '\\' && punctuation !== '$')) this.offset++;
    else {
      if (punctuation === '$') quote.braces = 1;
      this.offset += 2;
    }
    return true;
  }

  private stepInCode(open: Quote[], quote: Quote): boolean {
    if (!this.seek(CODE_DELIMITER)) return false;
    const punctuation = this.source[this.offset];
    if (punctuation === "'" || punctuation === '"') open.push(this.openQuote());
    else if (!this.skipComment()) {
      if (punctuation === '{') quote.braces++;
      else if (punctuation === '}') quote.braces--;
      this.offset++;
    }
    return true;
  }

  private skipLine(): void {
    this.offset = this.source.indexOf('\n', this.offset) + 1 || this.source.length;
  }

  private skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.offset;
    if (!pattern.test(this.source)) return false;
    this.offset = pattern.lastIndex;
    return true;
  }

  /** Moves to the next match, or to the end of the text. */
  private seek(pattern: RegExp): boolean {
    pattern.lastIndex = this.offset;
    const found = pattern.exec(this.source);
    this.offset = found?.index ?? this.source.length;
    return found !== null;
  }
}

function isOpener(punctuation: string): boolean {
  return punctuation === '(' || punctuation === '[' || punctuation === '{';
}
