// Reads what Erlang's file:consult/1 reads. It is our own because it must keep lines and evaluate nothing.

import { CONFLICT_ADVICE, createLineFinder, findConflict } from '../../../common/documents/lines.js';
import { MAX_NESTING } from '../../../common/limits.js';
import { decodeText } from '../../../snapshot/decode.js';
import { characterOf } from './quoted.js';
import type { Term } from './term.js';
import { nextToken, type Token } from './tokens.js';

export interface ParsedTerms {
  /** With a fault, the terms before it. */
  readonly terms: readonly Term[];
  readonly fault?: { readonly message: string; readonly line: number };
}

const LATIN1_COMMENT = /^(?:[^\n]*\n)?[^%\n]*%[^\n]*coding *[:=] *latin-?1/i;
const CODING_COMMENT_BYTES = 512;

export function decodeErlang(bytes: Buffer): string {
  const text = decodeText(bytes);
  const isLatin1 =
    bytes[0] !== 0xef && LATIN1_COMMENT.test(bytes.toString('latin1', 0, CODING_COMMENT_BYTES));
  return isLatin1 ? decodeText(Buffer.from(bytes.toString('latin1'))) : text;
}

/** Never throws. */
export function parseTerms(text: string): ParsedTerms {
  const terms: Term[] = [];
  const parser = new Parser(text);
  try {
    while (!parser.isAtEnd()) terms.push(parser.wholeTerm());
    return { terms };
  } catch (error) {
    if (!(error instanceof TermError)) throw error;
    const conflict = findConflict(text);
    if (conflict !== undefined)
      return { terms, fault: { message: `The file holds ${CONFLICT_ADVICE}`, line: conflict } };
    const message = `Not valid Erlang terms (${error.message}). Correct the syntax here.`;
    return { terms, fault: { message, line: parser.line() } };
  }
}

class TermError extends Error {}

class Parser {
  private token: Token;
  private readonly lineAt: (offset: number) => number;

  constructor(private readonly text: string) {
    this.token = nextToken(text, 0);
    this.lineAt = createLineFinder(text);
  }

  isAtEnd(): boolean {
    return this.token.kind === 'end';
  }

  line(): number {
    return this.lineAt(this.token.start);
  }

  wholeTerm(): Term {
    const term = this.term(0);
    this.take('dot', 'a "." to end the term');
    return term;
  }

  private term(depth: number): Term {
    if (depth > MAX_NESTING) throw new TermError(`nested more than ${MAX_NESTING} deep`);
    const line = this.line();
    const { kind } = this.token;
    if (kind === 'atom') return this.atomOrFun(line);
    if (kind === 'string') return { kind, text: this.joinedStrings(), line };
    if (kind === 'binary') return { kind, text: this.advance().text, line };
    if (kind === 'number') return { kind, text: this.advance().text.replaceAll('_', ''), line };
    const inner = (): Term => this.term(depth + 1);
    if (this.accept('{')) return { kind: 'tuple', items: this.series('}', inner), line };
    if (this.accept('[')) return this.list(inner, line);
    if (this.accept('<<'))
      return { kind: 'binary', text: this.series('>>', () => this.segment(inner)).join(''), line };
    if (this.accept('#')) return this.map(inner, line);
    if (this.accept('-')) return { kind: 'number', text: `-${this.number(inner)}`, line };
    if (this.accept('+')) return { kind: 'number', text: this.number(inner), line };
    if (!this.accept('(')) throw this.unexpected('a term');
    const enclosed = inner();
    this.expect(')');
    return enclosed;
  }

  private atomOrFun(line: number): Term {
    const { text, start } = this.advance();
    if (text !== 'fun' || this.text[start] === "'") return { kind: 'atom', text, line };
    const module = this.take('atom', 'a module name');
    this.expect(':');
    const name = this.take('atom', 'a function name');
    this.expect('/');
    return { kind: 'fun', text: `${module}:${name}/${this.take('number', 'an arity')}`, line };
  }

  private joinedStrings(): string {
    let joined = '';
    while (this.token.kind === 'string') joined += this.advance().text;
    return joined;
  }

  private number(inner: () => Term): string {
    const term = inner();
    if (term.kind !== 'number') throw new TermError('a sign must be followed by a number');
    return term.text;
  }

  private list(inner: () => Term, line: number): Term {
    const items: Term[] = [];
    if (this.accept(']')) return { kind: 'list', items, line };
    do items.push(inner());
    while (this.accept(','));
    const tail = this.accept('|') ? inner() : undefined;
    this.expect(']');
    if (tail === undefined) return { kind: 'list', items, line };
    if (tail.kind === 'list' || tail.kind === 'improper list')
      return { kind: tail.kind, items: items.concat(tail.items), line };
    return { kind: 'improper list', items: [...items, tail], line };
  }

  private map(inner: () => Term, line: number): Term {
    this.expect('{');
    const pairs = this.series('}', (): Term[] => {
      const key = inner();
      this.expect('=>');
      return [key, inner()];
    });
    return { kind: 'map', items: pairs.flat(), line };
  }

  /** `Value:Size/type-unit:8`. Only binaries that spell a name matter here, so size and type are passed over. */
  private segment(inner: () => Term): string {
    const value = inner();
    if (this.accept(':')) inner();
    if (this.accept('/')) {
      do {
        this.take('atom', 'a type');
        if (this.accept(':')) this.take('number', 'a unit');
      } while (this.accept('-'));
    }
    if ('items' in value) throw new TermError('a binary holds only numbers, strings and binaries');
    return value.kind === 'number' ? characterOf(Number(value.text)) : value.text;
  }

  private series<Item>(closer: string, item: () => Item): Item[] {
    const items: Item[] = [];
    if (this.accept(closer)) return items;
    do items.push(item());
    while (this.accept(','));
    this.expect(closer);
    return items;
  }

  private advance(): Token {
    const passed = this.token;
    this.token = nextToken(this.text, passed.end);
    return passed;
  }

  private accept(mark: string): boolean {
    if (this.token.kind !== 'mark' || this.token.text !== mark) return false;
    this.advance();
    return true;
  }

  private expect(mark: string): void {
    if (!this.accept(mark)) throw this.unexpected(`"${mark}"`);
  }

  private take(kind: Token['kind'], wanted: string): string {
    if (this.token.kind !== kind) throw this.unexpected(wanted);
    return this.advance().text;
  }

  private unexpected(wanted: string): TermError {
    const { kind, text } = this.token;
    if (kind === 'unclosed') return new TermError(`this ${text} is never closed`);
    if (kind === 'end') return new TermError(`expected ${wanted}, but the file ends`);
    // Only punctuation is quoted: the file may be a link to something that a log should not show.
    const found = kind === 'mark' || kind === 'dot' ? `"${text}"` : `${kind === 'atom' ? 'an' : 'a'} ${kind}`;
    return new TermError(`expected ${wanted}, found ${found}`);
  }
}
