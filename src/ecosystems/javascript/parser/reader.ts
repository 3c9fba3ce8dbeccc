import { createLineFinder } from '../../../common/documents/lines.js';
import { MAX_NESTING } from '../../../common/limits.js';
import type { Dialect, Fault, FileFacts, Import } from './facts.js';
import { Findings, type Matters, parserFor } from './findings.js';
import { ERASES, memoryOf, type Parser, stringAt } from './parser.js';

// The parser looks this far past the end of the text.
const PADDING = '\0\0\0\0';
const MAX_NAME = 256;

/**
 * Reads one file. Making another reader closes this one, which can then only `record` and give its `facts`.
 * The parser is our own because the libraries need 1.1 to 3.8 s for 10 MB of TypeScript, several times a whole plan.
 */
export class Reader {
  private static open: Reader | undefined;
  private readonly findings: Findings;
  private readonly parser: Parser;
  private readonly address: number;
  /** The offset of the room for a name that is not in the text. */
  private readonly spare: number;
  private fault: Fault | undefined;
  private isComplete = true;

  /** Without `matters`, the whole file is read. */
  constructor(text: string, dialect: Dialect, matters?: Matters) {
    Reader.open?.close();
    this.findings = new Findings(text, matters);
    this.parser = parserFor(this.findings);
    const factoryStart = text.length + PADDING.length;
    const fragmentStart = factoryStart + dialect.jsxFactory.length;
    this.spare = fragmentStart + dialect.jsxFragment.length;
    this.address = this.parser.makeRoom(this.spare + MAX_NAME);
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
      matters !== undefined,
    );
    Reader.open = this;
  }

  readFile(): FileFacts {
    const read = (): void => this.readModule(0, this.findings.text.length);
    read();
    this.revisit(read);
    return this.facts();
  }

  readModule(start: number, end: number): void {
    this.parser.readModule(start, end);
  }

  /** Reads code in a template, up to `end` or a stray `}`. Gives where it ended, or nothing if it is not code. */
  readEmbedded(start: number, end: number): number | undefined {
    const ending = this.parser.readEmbedded(start, end);
    return ending === -1 ? undefined : ending;
  }

  /** A name that a template uses. */
  useName(local: string): void {
    if (local.length > MAX_NAME) return;
    this.write(local, this.spare);
    this.parser.useName(this.spare, this.spare + local.length);
  }

  /** Imports are hoisted: code above one may use its names. Calls `read` again if that is in doubt. */
  revisit(read: () => void): void {
    if (!this.parser.startOver()) return;
    this.findings.isRereading = true;
    read();
  }

  /** An import that stands in markup. */
  record(specifier: string, offset: number, form: Import['form'], loads: Import['loads']): void {
    const { findings } = this;
    findings.kept.push({ ...(findings.met[findings.meet(specifier, offset, form)] as Import), loads });
  }

  /** A fault of the markup, which explains any that the code seems to have. */
  noteFault(offset: number, detail: string): void {
    this.fault ??= { offset, detail };
  }

  facts(): FileFacts {
    this.close();
    const { text, kept, stars } = this.findings;
    const exports = this.findings.exports.finish();
    const constEnums: string[] = [];
    exports.forEach((meaning, name) => {
      if (meaning === 'const-enum') constEnums.push(name);
    });
    const lineAt = createLineFinder(text);
    for (const found of kept) found.line = lineAt(found.offset);
    const fault = this.fault && { ...this.fault, line: lineAt(this.fault.offset) };
    return {
      imports: kept,
      exports,
      stars,
      constEnums,
      complete: this.isComplete,
      fault,
    };
  }

  private close(): void {
    if (Reader.open !== this) return;
    Reader.open = undefined;
    const { parser } = this;
    this.isComplete = parser.close() === 1;
    const offset = parser.faultOffset();
    if (offset === -1) return;
    this.fault ??= {
      offset,
      detail: stringAt(parser, parser.faultDetail()),
      isLimit: parser.isFaultALimit() === 1,
    };
  }

  private write(text: string, offset: number): void {
    memoryOf(this.parser).write(text, this.address + 2 * offset, 'utf16le');
  }
}
