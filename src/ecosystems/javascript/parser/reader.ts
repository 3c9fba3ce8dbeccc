import { createLineFinder } from '../../../common/documents/lines.js';
import type { Dialect, FileFacts, Import, ImportFilter, ParseError } from './facts.js';
import { closeFile } from './output.js';
import { getParser, type Parser } from './parser.js';

/**
 * Reads a JavaScript or TypeScript file from its bytes, which is faster than decoding them first. Returns
 * `undefined` if they are not UTF-8 or may hold merge conflict markers.
 */
export function readBytes(bytes: Uint8Array, dialect: Dialect, filter?: ImportFilter): FileFacts | undefined {
  Reader.closeCurrent();
  const parser = getParser();
  const length = parser.openBytes(bytes, dialect, filter);
  if (length === undefined) return undefined;
  parser.wasm.readModule(0, length);
  if (parser.wasm.startOver()) parser.wasm.readModule(0, length);
  return closeFile(parser);
}

/**
 * Reads one text. Creating another reader closes this one, after which only `record` and `facts` work. The parser
 * is our own because libraries need 1.1 to 3.8 s for 10 MB of TypeScript, several times a whole plan.
 */
export class Reader {
  private static open: Reader | undefined;
  private readonly parser: Parser = getParser();
  private readonly findLine: (offset: number) => number;
  private readonly imports: Import[] = [];
  private markupError: ParseError | undefined;
  private parsed: FileFacts | undefined;

  /** With a filter, the parser may stop early. Without one, it reads the whole file. */
  constructor(
    private readonly text: string,
    dialect: Dialect,
    filter?: ImportFilter,
  ) {
    Reader.closeCurrent();
    this.findLine = createLineFinder(text);
    this.parser.openText(text, dialect, filter);
    Reader.open = this;
  }

  static closeCurrent(): void {
    Reader.open?.close();
  }

  readFile(): FileFacts {
    const read = (): void => this.readModule(0, this.text.length);
    read();
    this.revisit(read);
    return this.facts();
  }

  /** Reads the file, and returns the outermost function bodies with their braces. After an error it returns none. */
  findFunctionBodies(): { start: number; end: number }[] {
    const { wasm } = this.parser;
    wasm.collectBodies();
    this.readModule(0, this.text.length);
    if (this.close().error) return [];
    const bodies = [];
    for (let index = 0; wasm.bodyOffset(index) !== -1; index += 2) {
      bodies.push({ start: wasm.bodyOffset(index), end: wasm.bodyOffset(index + 1) });
    }
    return bodies;
  }

  readModule(start: number, end: number): void {
    this.parser.wasm.readModule(start, end);
  }

  /**
   * Reads code in a template, up to `end` or an unmatched `}`. Returns where it ended, or `undefined` if it is not
   * code.
   */
  readEmbedded(start: number, end: number): number | undefined {
    const ending = this.parser.wasm.readEmbedded(start, end);
    return ending === -1 ? undefined : ending;
  }

  /** Records that a template uses this name. */
  useName(local: string): void {
    this.parser.useName(local);
  }

  /** Imports are hoisted, so code above an import may use its names. Calls `read` again if that may have happened. */
  revisit(read: () => void): void {
    if (this.parser.wasm.startOver()) read();
  }

  /** Records an import that is written in markup, such as `<script src>`. It binds no names. */
  record(specifier: string, offset: number, form: Import['form'], loads: Import['loads']): void {
    this.imports.push({
      id: -1,
      specifier,
      offset,
      line: this.findLine(offset),
      form,
      loads,
      deferrals: 0,
      isUsed: false,
      isForwarded: false,
      isExported: false,
      isTypeOnly: false,
      isUsageKnown: false,
    });
  }

  /** Records an error in the markup. It takes precedence over errors in the code, which it may have caused. */
  noteError(offset: number, detail: string): void {
    this.markupError ??= { line: this.findLine(offset), detail };
  }

  facts(): FileFacts {
    const parsed = this.close();
    return { ...parsed, imports: this.imports, error: this.markupError ?? parsed.error };
  }

  private close(): FileFacts {
    if (this.parsed) return this.parsed;
    Reader.open = undefined;
    this.parsed = closeFile(this.parser);
    for (const found of this.parsed.imports) this.imports.push(found);
    return this.parsed;
  }
}
