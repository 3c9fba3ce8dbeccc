// Reads what Erlang's file:consult/1 reads. No library does so while keeping line numbers and evaluating nothing.

import { CONFLICT_ADVICE, createLineFinder, findConflict } from '../../../common/documents/lines.js';
import { MAX_NESTING } from '../../../common/limits.js';
import { decodeText } from '../../../snapshot/decode.js';
import { toCharacter } from './quoted.js';
import type { Term } from './term.js';
import { readNextToken, type Token } from './tokens.js';

export interface ParsedTerms {
  /** After a syntax error, these are the terms before it. */
  readonly terms: readonly Term[];
  readonly error?: { readonly message: string; readonly line: number };
}

const LATIN1_COMMENT = /^(?:[^\n]*\n)?[^%\n]*%[^\n]*coding *[:=] *latin-?1/i;
const CODING_COMMENT_BYTES = 512;

export function decodeErlang(bytes: Buffer): string {
  const text = decodeText(bytes);
  // With one byte for each character, the text is the same in either encoding.
  if (text.length === bytes.length) return text;
  const isLatin1 =
    bytes[0] !== 0xef && LATIN1_COMMENT.test(bytes.toString('latin1', 0, CODING_COMMENT_BYTES));
  return isLatin1 ? decodeText(Buffer.from(bytes.toString('latin1'))) : text;
}

/** Never throws. */
export function parseTerms(text: string): ParsedTerms {
  const terms: Term[] = [];
  const parser = new Parser(text);
  try {
    while (!parser.isAtEnd()) terms.push(parser.parseTopLevelTerm());
    return { terms };
  } catch (error) {
    if (!(error instanceof TermError)) throw error;
    const conflict = findConflict(text);
    if (conflict !== undefined)
      return { terms, error: { message: `The file holds ${CONFLICT_ADVICE}`, line: conflict } };
    const message = `Not valid Erlang terms (${error.message}). Correct the syntax here.`;
    return { terms, error: { message, line: parser.currentLine() } };
  }
}

class TermError extends Error {}

class Parser {
  private token: Token;
  private readonly lineAt: (offset: number) => number;

  constructor(private readonly text: string) {
    this.token = readNextToken(text, 0);
    this.lineAt = createLineFinder(text);
  }

  isAtEnd(): boolean {
    return this.token.kind === 'end';
  }

  currentLine(): number {
    return this.lineAt(this.token.start);
  }

  parseTopLevelTerm(): Term {
    const term = this.parseTerm(0);
    this.expectKind('dot', 'a "." to end the term');
    return term;
  }

  private parseTerm(depth: number): Term {
    if (depth > MAX_NESTING) throw new TermError(`nested more than ${MAX_NESTING} deep`);
    const line = this.currentLine();
    const { kind } = this.token;
    if (kind === 'atom') return this.parseAtomOrFun(line);
    if (kind === 'string') return { kind, text: this.parseStrings(), line };
    if (kind === 'binary') return { kind, text: this.advance().text, line };
    if (kind === 'number') return { kind, text: this.advance().text.replaceAll('_', ''), line };
    const parseNested = (): Term => this.parseTerm(depth + 1);
    if (this.accept('{')) return { kind: 'tuple', items: this.parseSequence('}', parseNested), line };
    if (this.accept('[')) return this.parseList(parseNested, line);
    if (this.accept('<<'))
      return {
        kind: 'binary',
        text: this.parseSequence('>>', () => this.parseBinarySegment(parseNested)).join(''),
        line,
      };
    if (this.accept('#')) return this.parseMap(parseNested, line);
    if (this.accept('-')) return { kind: 'number', text: `-${this.parseNumber(parseNested)}`, line };
    if (this.accept('+')) return { kind: 'number', text: this.parseNumber(parseNested), line };
    if (!this.accept('(')) throw this.describeUnexpected('a term');
    const enclosed = parseNested();
    this.expect(')');
    return enclosed;
  }

  private parseAtomOrFun(line: number): Term {
    const { text, start } = this.advance();
    if (text !== 'fun' || this.text[start] === "'") return { kind: 'atom', text, line };
    const module = this.expectKind('atom', 'a module name');
    this.expect(':');
    const name = this.expectKind('atom', 'a function name');
    this.expect('/');
    return { kind: 'fun', text: `${module}:${name}/${this.expectKind('number', 'an arity')}`, line };
  }

  private parseStrings(): string {
    let joined = '';
    while (this.token.kind === 'string') joined += this.advance().text;
    return joined;
  }

  private parseNumber(parseNested: () => Term): string {
    const term = parseNested();
    if (term.kind !== 'number') throw new TermError('a sign must be followed by a number');
    return term.text;
  }

  private parseList(parseNested: () => Term, line: number): Term {
    const items: Term[] = [];
    if (this.accept(']')) return { kind: 'list', items, line };
    do items.push(parseNested());
    while (this.accept(','));
    const tail = this.accept('|') ? parseNested() : undefined;
    this.expect(']');
    if (tail === undefined) return { kind: 'list', items, line };
    if (tail.kind === 'list' || tail.kind === 'improper list')
      return { kind: tail.kind, items: items.concat(tail.items), line };
    return { kind: 'improper list', items: [...items, tail], line };
  }

  private parseMap(parseNested: () => Term, line: number): Term {
    this.expect('{');
    const pairs = this.parseSequence('}', (): Term[] => {
      const key = parseNested();
      this.expect('=>');
      return [key, parseNested()];
    });
    return { kind: 'map', items: pairs.flat(), line };
  }

  /** Parses `Value:Size/type-unit:8`. Only binaries that hold a name matter here, so size and type are skipped. */
  private parseBinarySegment(parseNested: () => Term): string {
    const value = parseNested();
    if (this.accept(':')) parseNested();
    if (this.accept('/')) {
      do {
        this.expectKind('atom', 'a type');
        if (this.accept(':')) this.expectKind('number', 'a unit');
      } while (this.accept('-'));
    }
    if ('items' in value) throw new TermError('a binary holds only numbers, strings and binaries');
    return value.kind === 'number' ? toCharacter(Number(value.text)) : value.text;
  }

  private parseSequence<Item>(closer: string, item: () => Item): Item[] {
    const items: Item[] = [];
    if (this.accept(closer)) return items;
    do items.push(item());
    while (this.accept(','));
    this.expect(closer);
    return items;
  }

  private advance(): Token {
    const passed = this.token;
    this.token = readNextToken(this.text, passed.end);
    return passed;
  }

  private accept(punctuation: string): boolean {
    if (this.token.kind !== 'punctuation' || this.token.text !== punctuation) return false;
    this.advance();
    return true;
  }

  private expect(punctuation: string): void {
    if (!this.accept(punctuation)) throw this.describeUnexpected(`"${punctuation}"`);
  }

  private expectKind(kind: Token['kind'], wanted: string): string {
    if (this.token.kind !== kind) throw this.describeUnexpected(wanted);
    return this.advance().text;
  }

  private describeUnexpected(wanted: string): TermError {
    const { kind, text } = this.token;
    if (kind === 'unclosed') return new TermError(`this ${text} is never closed`);
    if (kind === 'end') return new TermError(`expected ${wanted}, but the file ends`);
    // Only punctuation is quoted: the file may be a link to something that a log should not show.
    const article = kind === 'atom' ? 'an' : 'a';
    const found = kind === 'punctuation' || kind === 'dot' ? `"${text}"` : `${article} ${kind}`;
    return new TermError(`expected ${wanted}, found ${found}`);
  }
}
