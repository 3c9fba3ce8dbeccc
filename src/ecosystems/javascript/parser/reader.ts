import { createLineFinder } from '../../../common/documents/lines.js';
import { MAX_NESTING } from '../../../common/limits.js';
import { attachParser, ImportCollector, type ImportFilter } from './collector.js';
import type { Dialect, FileFacts, Import, ParseError } from './facts.js';
import { ERASES, type Parser, readString, viewMemory } from './parser.js';

// The parser looks this far past the end of the text.
const PADDING = '\0\0\0\0';
const MAX_NAME = 256;

/**
 * Reads one file. Creating another reader closes this one, after which only `record` and `facts` work. The parser
 * is our own because libraries need 1.1 to 3.8 s for 10 MB of TypeScript, several times a whole plan.
 */
export class Reader {
  private static open: Reader | undefined;
  private readonly collector: ImportCollector;
  private readonly parser: Parser;
  private readonly address: number;
  /** At this offset there is room to write a name that is not in the text. */
  private readonly spare: number;
  private error: ParseError | undefined;
  private isComplete = true;

  /** With a filter, the parser may stop early. Without one, it reads the whole file. */
  constructor(text: string, dialect: Dialect, needsUsageCheck?: ImportFilter) {
    Reader.open?.close();
    this.collector = new ImportCollector(text, needsUsageCheck);
    this.parser = attachParser(this.collector);
    const factoryStart = text.length + PADDING.length;
    const fragmentStart = factoryStart + dialect.jsxFactory.length;
    this.spare = fragmentStart + dialect.jsxFragment.length;
    this.address = this.parser.allocateText(this.spare + MAX_NAME);
    this.write(text, 0);
    this.write(PADDING + dialect.jsxFactory + dialect.jsxFragment, text.length);
    this.parser.open(
      text.length,
      dialect.typescript,
      dialect.jsx,
      ERASES.indexOf(dialect.erases),
      dialect.decoratorMetadata,
      dialect.strictNullChecks,
      factoryStart,
      fragmentStart,
      this.spare,
      MAX_NESTING,
      needsUsageCheck !== undefined,
    );
    Reader.open = this;
  }

  readFile(): FileFacts {
    const read = (): void => this.readModule(0, this.collector.text.length);
    read();
    this.revisit(read);
    return this.facts();
  }

  /** Reads the file, and returns the outermost function bodies with their braces. After an error it returns none. */
  findFunctionBodies(): { start: number; end: number }[] {
    const { parser } = this;
    parser.collectBodies();
    this.readModule(0, this.collector.text.length);
    this.close();
    if (this.error) return [];
    const bodies = [];
    for (let index = 0; parser.bodyOffset(index) !== -1; index += 2) {
      bodies.push({ start: parser.bodyOffset(index), end: parser.bodyOffset(index + 1) });
    }
    return bodies;
  }

  readModule(start: number, end: number): void {
    this.parser.readModule(start, end);
  }

  /**
   * Reads code in a template, up to `end` or an unmatched `}`. Returns where it ended, or `undefined` if it is not
   * code.
   */
  readEmbedded(start: number, end: number): number | undefined {
    const ending = this.parser.readEmbedded(start, end);
    return ending === -1 ? undefined : ending;
  }

  /** Records that a template uses this name. */
  useName(local: string): void {
    if (local.length > MAX_NAME) return;
    this.write(local, this.spare);
    this.parser.useName(this.spare, this.spare + local.length);
  }

  /** Imports are hoisted, so code above an import may use its names. Calls `read` again if that may have happened. */
  revisit(read: () => void): void {
    if (!this.parser.startOver()) return;
    this.collector.isRereading = true;
    read();
  }

  /** Records an import that is written in markup, such as `<script src>`. */
  record(specifier: string, offset: number, form: Import['form'], loads: Import['loads']): void {
    const { collector } = this;
    collector.imports.push({
      ...(collector.candidates[collector.addCandidate(specifier, offset, form)] as Import),
      loads,
    });
  }

  /** Records an error in the markup. It takes precedence over errors in the code, which it may have caused. */
  noteError(offset: number, detail: string): void {
    this.error ??= { offset, detail };
  }

  facts(): FileFacts {
    this.close();
    const { text, imports, stars } = this.collector;
    const exports = this.collector.exports.finish();
    const constEnums: string[] = [];
    exports.forEach((meaning, name) => {
      if (meaning === 'const-enum') constEnums.push(name);
    });
    const lineAt = createLineFinder(text);
    for (const found of imports) found.line = lineAt(found.offset);
    const error = this.error && { ...this.error, line: lineAt(this.error.offset) };
    return {
      imports: imports,
      exports,
      stars,
      constEnums,
      isComplete: this.isComplete,
      error,
    };
  }

  private close(): void {
    if (Reader.open !== this) return;
    Reader.open = undefined;
    const { parser } = this;
    this.isComplete = parser.close() === 1;
    const offset = parser.errorOffset();
    if (offset === -1) return;
    this.error ??= {
      offset,
      detail: readString(parser, parser.errorDetail()),
      isLimit: parser.isErrorALimit() === 1,
    };
  }

  private write(text: string, offset: number): void {
    viewMemory(this.parser).write(text, this.address + 2 * offset, 'utf16le');
  }
}
