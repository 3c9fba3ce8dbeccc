// Knows just enough of Bash's grammar to tell where a construct ends. Published parsers are WebAssembly or
// unmaintained, and build whole trees where a plan needs a few variables from each of thousands of files.

export type Construct = 'line' | 'quotes' | 'backticks' | 'braces' | 'parentheses' | 'arithmetic';

const CLOSERS: Readonly<Record<Construct, string>> = {
  line: '\n',
  quotes: '"',
  backticks: '`',
  braces: '}',
  parentheses: ')',
  arithmetic: ')',
};
const ORDINARY = /[^\n\\'"`$#<()}]*/y;
// Most lines open nothing that they do not close at once. One match for such a line halves the time of a scan.
const PLAIN_LINE =
  /[ \t]*#[^\n]*\n|[^\n\\'"`$#<(]*(?:(?:"[^\\"`$]*(?:\$(?:\{\w+\}|(?=\w))[^\\"`$]*){0,9}"|\$(?:\{\w+\}|(?=\w))|\(\))[^\n\\'"`$#<(]*){0,9}\n/y;
const HERE_DOCUMENT = /<<(-?)[ \t]*((?:'[^'\n]*'|"[^"\n]*"|[^\s;&|<>()'"]){1,200})/y;
const BEFORE_WORD = ' \t\n;&|(';

/** Returns the offset just past the construct whose content begins at `start`, or `undefined` when it never ends. */
export function findEnd(construct: Construct, text: string, start: number): number | undefined {
  PLAIN_LINE.lastIndex = start;
  if (construct === 'line' && PLAIN_LINE.test(text)) return PLAIN_LINE.lastIndex;
  return new ConstructScanner(text, start, [construct]).run();
}

/** Returns the offset just past the `'` that closes `$'...`, whose content starts at `start`. */
export function findEndOfEscapedString(text: string, start: number): number | undefined {
  for (let offset = start; offset < text.length; offset++) {
    if (text[offset] === "'") return offset + 1;
    if (text[offset] === '\\') offset++;
  }
  return undefined;
}

class ConstructScanner {
  /** The here-documents that this line has opened. Their bodies start on the next line. */
  private hereDocuments: { delimiter: string; indented: boolean }[] = [];

  constructor(
    private readonly text: string,
    private position: number,
    private readonly open: Construct[],
  ) {}

  run(): number | undefined {
    const { text, open } = this;
    while (open.length > 0) {
      ORDINARY.lastIndex = this.position;
      if (!ORDINARY.test(text) || ORDINARY.lastIndex === text.length) {
        return open.length === 1 && open[0] === 'line' ? text.length : undefined;
      }
      const next = this.step(ORDINARY.lastIndex, open[open.length - 1] as Construct);
      if (next === undefined) return undefined;
      this.position = next;
    }
    return this.position;
  }

  /** Handles the special character at `offset`, and returns the offset to continue from. */
  private step(offset: number, inside: Construct): number | undefined {
    const character = this.text[offset];
    const isCommand = inside === 'line' || inside === 'parentheses';
    if (character === '\\') return offset + 2;
    if (character === CLOSERS[inside]) {
      this.open.pop();
      if (inside !== 'line') return offset + 1;
    }
    if (character === '\n' && isCommand) return this.skipHereDocuments(offset + 1);
    if (inside === 'backticks') return offset + 1;
    if (character === '`') return this.enter('backticks', offset + 1);
    if (character === '$') return this.skipDollar(offset + 1, inside);
    if (inside === 'quotes') return offset + 1;
    if (character === '"') return this.enter('quotes', offset + 1);
    if (character === "'") return this.text.indexOf("'", offset + 1) + 1 || undefined;
    if (character === '(' && inside === 'arithmetic') return this.enter('arithmetic', offset + 1);
    return isCommand ? this.stepInCommand(offset, inside) : offset + 1;
  }

  private stepInCommand(offset: number, inside: Construct): number {
    const { text } = this;
    if (text[offset] === '#' && (offset === 0 || BEFORE_WORD.includes(text[offset - 1] as string)))
      return this.findLineEnd(offset);
    if (text[offset] === '<') return this.skipRedirection(offset);
    if (text[offset] !== '(') return offset + 1;
    if (text[offset + 1] === '(') return this.enter('arithmetic', offset + 1);
    // On a line of its own a `(` need not be matched: the patterns of `case` have a lone `)`.
    return inside === 'parentheses' ? this.enter('parentheses', offset + 1) : offset + 1;
  }

  private skipDollar(offset: number, inside: Construct): number | undefined {
    const next = this.text[offset];
    if (next === '{') return this.enter('braces', offset + 1);
    if (next === '(')
      return this.enter(this.text[offset + 1] === '(' ? 'arithmetic' : 'parentheses', offset + 1);
    if (next === "'" && inside !== 'quotes') return findEndOfEscapedString(this.text, offset + 1);
    return next === '$' ? offset + 1 : offset;
  }

  private skipRedirection(offset: number): number {
    if (this.text.startsWith('<<<', offset)) return offset + 3;
    HERE_DOCUMENT.lastIndex = offset;
    const [whole, dash, word] = HERE_DOCUMENT.exec(this.text) ?? [];
    if (whole === undefined || word === undefined) return offset + 1;
    this.hereDocuments.push({ delimiter: word.replace(/['"\\]/g, ''), indented: dash === '-' });
    return offset + whole.length;
  }

  private skipHereDocuments(start: number): number | undefined {
    let offset = start;
    for (const { delimiter, indented } of this.hereDocuments) {
      let line: string | undefined;
      while (line !== delimiter) {
        if (offset >= this.text.length) return undefined;
        const end = this.findLineEnd(offset);
        line = indented ? this.text.slice(offset, end).replace(/^\t+/, '') : this.text.slice(offset, end);
        offset = end + 1;
      }
    }
    this.hereDocuments = [];
    return offset;
  }

  private enter(construct: Construct, offset: number): number {
    this.open.push(construct);
    return offset;
  }

  private findLineEnd(offset: number): number {
    const end = this.text.indexOf('\n', offset);
    return end === -1 ? this.text.length : end;
  }
}
