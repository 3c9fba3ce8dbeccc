import { type Construct, findEnd, findEndOfEscapedString } from './syntax.js';

/** A part of a value, and the line on which that part starts. */
export interface Piece {
  readonly text: string;
  readonly line: number;
}

export interface WordContext {
  lineAt(offset: number): number;
  /** Returns the value of `${expression}`, if it is known. */
  expand(expression: string, line: number): readonly Piece[] | undefined;
}

const BARE_TEXT = /[^ \t\n\\'"`$;&|<>()]+/y;
const QUOTED_TEXT = /[^\\"`$]+/y;
const NAME = /[A-Za-z_]\w*/y;
const ESCAPED_IN_QUOTES = '$`"\\';
/** This replaces a value that only running the file would reveal. */
const UNKNOWN = '$...';

/** Returns the value of the word that the text starts with. An expansion that is not understood leaves a `$` in it. */
export function readWord(text: string, context: WordContext): Piece[] {
  if (text[0] === '(') return [{ text: UNKNOWN, line: context.lineAt(0) }];
  return new WordReader(text, context).read();
}

class WordReader {
  private readonly pieces: Piece[] = [];
  private isQuoted = false;
  private offset = 0;

  constructor(
    private readonly text: string,
    private readonly context: WordContext,
  ) {}

  read(): Piece[] {
    while (this.offset < this.text.length) {
      const literal = this.isQuoted ? QUOTED_TEXT : BARE_TEXT;
      literal.lastIndex = this.offset;
      if (literal.test(this.text))
        this.append(this.text.slice(this.offset, literal.lastIndex), literal.lastIndex);
      else if (!this.readSpecial()) break;
    }
    return this.pieces;
  }

  /** Returns false when the character ends the word. */
  private readSpecial(): boolean {
    const { text, offset } = this;
    const character = text[offset];
    if (character === '"') {
      this.isQuoted = !this.isQuoted;
      this.offset++;
    } else if (character === "'") {
      const close = text.indexOf("'", offset + 1);
      const end = close === -1 ? text.length : close;
      this.append(text.slice(offset + 1, end), end + 1);
    } else if (character === '\\') this.readEscape(text[offset + 1] ?? '');
    else if (character === '`') this.append(UNKNOWN, this.findEnd('backticks', offset + 1));
    else if (character === '$') this.readExpansion(text[offset + 1]);
    else return false;
    return true;
  }

  private readEscape(escaped: string): void {
    const keepsBackslash = this.isQuoted && !ESCAPED_IN_QUOTES.includes(escaped);
    if (escaped === '\n') this.offset += 2;
    else this.append(keepsBackslash ? `\\${escaped}` : escaped, this.offset + 2);
  }

  private readExpansion(next: string | undefined): void {
    const { text, offset } = this;
    NAME.lastIndex = offset + 1;
    if (NAME.test(text)) this.expand(text.slice(offset + 1, NAME.lastIndex), NAME.lastIndex);
    else if (next === '{') {
      const end = this.findEnd('braces', offset + 2);
      this.expand(text.slice(offset + 2, end - 1), end);
    } else if (next === '(') {
      this.append(UNKNOWN, this.findEnd(text[offset + 2] === '(' ? 'arithmetic' : 'parentheses', offset + 2));
    } else if (next === "'" && !this.isQuoted) {
      const end = findEndOfEscapedString(text, offset + 2) ?? text.length;
      const content = text.slice(offset + 2, end - 1);
      this.append(content.includes('\\') ? UNKNOWN : content, end);
    } else this.append(next === '"' && !this.isQuoted ? '' : '$', offset + 1);
  }

  private expand(expression: string, end: number): void {
    const value = this.context.expand(expression, this.context.lineAt(this.offset));
    for (const piece of value ?? []) this.pieces.push(piece);
    // An expansion that is kept as written must not contain the separators of a dependency list.
    const kept = /[\s(),|]/.test(expression) ? UNKNOWN : this.text.slice(this.offset, end);
    this.append(value ? '' : kept, end);
  }

  private append(text: string, end: number): void {
    if (text !== '') this.pieces.push({ text, line: this.context.lineAt(this.offset) });
    this.offset = end;
  }

  private findEnd(construct: Construct, start: number): number {
    return findEnd(construct, this.text, start) ?? this.text.length;
  }
}
