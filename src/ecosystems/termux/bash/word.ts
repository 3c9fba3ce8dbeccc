import { type Construct, endOf, endOfEscapedString } from './syntax.js';

/** Part of a value. What it holds before its first line break was written on `line`. */
export interface Piece {
  readonly text: string;
  readonly line: number;
}

export interface WordContext {
  lineAt(offset: number): number;
  /** What `${expression}` stands for, where that is known. */
  expand(expression: string, line: number): readonly Piece[] | undefined;
}

const BARE_TEXT = /[^ \t\n\\'"`$;&|<>()]+/y;
const QUOTED_TEXT = /[^\\"`$]+/y;
const NAME = /[A-Za-z_]\w*/y;
const ESCAPED_IN_QUOTES = '$`"\\';
/** Stands for what only running the file could tell. */
const UNKNOWN = '$...';

/** The value of the word that the text starts with. An expansion that is not understood leaves a `$` in it. */
export function readWord(text: string, context: WordContext): Piece[] {
  if (text[0] === '(') return [{ text: UNKNOWN, line: context.lineAt(0) }];
  return new WordReader(text, context).read();
}

class WordReader {
  private readonly pieces: Piece[] = [];
  private quoted = false;
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly context: WordContext,
  ) {}

  read(): Piece[] {
    while (this.at < this.text.length) {
      const literal = this.quoted ? QUOTED_TEXT : BARE_TEXT;
      literal.lastIndex = this.at;
      if (literal.test(this.text)) this.take(this.text.slice(this.at, literal.lastIndex), literal.lastIndex);
      else if (!this.readSpecial()) break;
    }
    return this.pieces;
  }

  /** False when the character ends the word. */
  private readSpecial(): boolean {
    const { text, at } = this;
    const character = text[at];
    if (character === '"') {
      this.quoted = !this.quoted;
      this.at++;
    } else if (character === "'") {
      const close = text.indexOf("'", at + 1);
      const end = close === -1 ? text.length : close;
      this.take(text.slice(at + 1, end), end + 1);
    } else if (character === '\\') this.readEscape(text[at + 1] ?? '');
    else if (character === '`') this.take(UNKNOWN, this.endOf('backticks', at + 1));
    else if (character === '$') this.readExpansion(text[at + 1]);
    else return false;
    return true;
  }

  private readEscape(escaped: string): void {
    const keepsBackslash = this.quoted && !ESCAPED_IN_QUOTES.includes(escaped);
    if (escaped === '\n') this.at += 2;
    else this.take(keepsBackslash ? `\\${escaped}` : escaped, this.at + 2);
  }

  private readExpansion(next: string | undefined): void {
    const { text, at } = this;
    NAME.lastIndex = at + 1;
    if (NAME.test(text)) this.expand(text.slice(at + 1, NAME.lastIndex), NAME.lastIndex);
    else if (next === '{') {
      const end = this.endOf('braces', at + 2);
      this.expand(text.slice(at + 2, end - 1), end);
    } else if (next === '(') {
      this.take(UNKNOWN, this.endOf(text[at + 2] === '(' ? 'arithmetic' : 'parentheses', at + 2));
    } else if (next === "'" && !this.quoted) {
      const end = endOfEscapedString(text, at + 2) ?? text.length;
      const content = text.slice(at + 2, end - 1);
      this.take(content.includes('\\') ? UNKNOWN : content, end);
    } else this.take(next === '"' && !this.quoted ? '' : '$', at + 1);
  }

  private expand(expression: string, end: number): void {
    const value = this.context.expand(expression, this.context.lineAt(this.at));
    for (const piece of value ?? []) this.pieces.push(piece);
    // What is kept must not look like the separators of a list.
    const kept = /[\s(),|]/.test(expression) ? UNKNOWN : this.text.slice(this.at, end);
    this.take(value ? '' : kept, end);
  }

  private take(text: string, end: number): void {
    if (text !== '') this.pieces.push({ text, line: this.context.lineAt(this.at) });
    this.at = end;
  }

  private endOf(construct: Construct, start: number): number {
    return endOf(construct, this.text, start) ?? this.text.length;
  }
}
