// Just enough of bash's grammar to tell where a construct ends. Published parsers are WebAssembly or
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

/** The offset just past the end of the construct whose content starts at `start`. Nothing when it never ends. */
export function endOf(construct: Construct, text: string, start: number): number | undefined {
  PLAIN_LINE.lastIndex = start;
  if (construct === 'line' && PLAIN_LINE.test(text)) return PLAIN_LINE.lastIndex;
  return new Skipper(text, start, [construct]).run();
}

/** The offset just past the `'` that closes `$'...`, whose content starts at `start`. */
export function endOfEscapedString(text: string, start: number): number | undefined {
  for (let at = start; at < text.length; at++) {
    if (text[at] === "'") return at + 1;
    if (text[at] === '\\') at++;
  }
  return undefined;
}

class Skipper {
  /** Their bodies start on the next line. */
  private hereDocuments: { delimiter: string; indented: boolean }[] = [];

  constructor(
    private readonly text: string,
    private at: number,
    private readonly open: Construct[],
  ) {}

  run(): number | undefined {
    const { text, open } = this;
    while (open.length > 0) {
      ORDINARY.lastIndex = this.at;
      if (!ORDINARY.test(text) || ORDINARY.lastIndex === text.length) {
        return open.length === 1 && open[0] === 'line' ? text.length : undefined;
      }
      const next = this.step(ORDINARY.lastIndex, open[open.length - 1] as Construct);
      if (next === undefined) return undefined;
      this.at = next;
    }
    return this.at;
  }

  /** Takes the special character at `at`, and gives the offset to go on from. */
  private step(at: number, inside: Construct): number | undefined {
    const character = this.text[at];
    const isCommand = inside === 'line' || inside === 'parentheses';
    if (character === '\\') return at + 2;
    if (character === CLOSERS[inside]) {
      this.open.pop();
      if (inside !== 'line') return at + 1;
    }
    if (character === '\n' && isCommand) return this.afterHereDocuments(at + 1);
    if (inside === 'backticks') return at + 1;
    if (character === '`') return this.enter('backticks', at + 1);
    if (character === '$') return this.afterDollar(at + 1, inside);
    if (inside === 'quotes') return at + 1;
    if (character === '"') return this.enter('quotes', at + 1);
    if (character === "'") return this.text.indexOf("'", at + 1) + 1 || undefined;
    if (character === '(' && inside === 'arithmetic') return this.enter('arithmetic', at + 1);
    return isCommand ? this.stepInCommand(at, inside) : at + 1;
  }

  private stepInCommand(at: number, inside: Construct): number {
    const { text } = this;
    if (text[at] === '#' && (at === 0 || BEFORE_WORD.includes(text[at - 1] as string)))
      return this.endOfLine(at);
    if (text[at] === '<') return this.afterRedirection(at);
    if (text[at] !== '(') return at + 1;
    if (text[at + 1] === '(') return this.enter('arithmetic', at + 1);
    // On a line of its own a `(` need not be matched: the patterns of `case` have a lone `)`.
    return inside === 'parentheses' ? this.enter('parentheses', at + 1) : at + 1;
  }

  private afterDollar(at: number, inside: Construct): number | undefined {
    const next = this.text[at];
    if (next === '{') return this.enter('braces', at + 1);
    if (next === '(') return this.enter(this.text[at + 1] === '(' ? 'arithmetic' : 'parentheses', at + 1);
    if (next === "'" && inside !== 'quotes') return endOfEscapedString(this.text, at + 1);
    return next === '$' ? at + 1 : at;
  }

  private afterRedirection(at: number): number {
    if (this.text.startsWith('<<<', at)) return at + 3;
    HERE_DOCUMENT.lastIndex = at;
    const [whole, dash, word] = HERE_DOCUMENT.exec(this.text) ?? [];
    if (whole === undefined || word === undefined) return at + 1;
    this.hereDocuments.push({ delimiter: word.replace(/['"\\]/g, ''), indented: dash === '-' });
    return at + whole.length;
  }

  private afterHereDocuments(start: number): number | undefined {
    let at = start;
    for (const { delimiter, indented } of this.hereDocuments) {
      for (let line: string | undefined; line !== delimiter; ) {
        if (at >= this.text.length) return undefined;
        const end = this.endOfLine(at);
        line = indented ? this.text.slice(at, end).replace(/^\t+/, '') : this.text.slice(at, end);
        at = end + 1;
      }
    }
    this.hereDocuments = [];
    return at;
  }

  private enter(construct: Construct, at: number): number {
    this.open.push(construct);
    return at;
  }

  private endOfLine(at: number): number {
    const end = this.text.indexOf('\n', at);
    return end === -1 ? this.text.length : end;
  }
}
