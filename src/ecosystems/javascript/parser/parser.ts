// This module runs the WebAssembly parser in wasm/, which works on one file at a time.

import { PARSER_BYTES } from '#generated/parser-bytes';
import { MAX_NESTING } from '../../../common/limits.js';
import { startWebAssembly } from '../../shared/webassembly.js';
import type { Dialect, ImportFilter } from './facts.js';
import { findImportsInComment, unquote } from './literals.js';

/** These must keep the order of the enum in wasm/recorder.ts. */
const ERASES = ['unused', 'marked', 'none', 'all'] as const;
/** The parser looks this far past the end of the text, and must find zeros. */
const PADDING = 4;
const MAX_NAME = 256;

/** These are the exports of wasm/index.ts. A boolean comes back as 0 or 1. */
interface Exports {
  readonly memory: { readonly buffer: ArrayBuffer };
  allocateText(length: number): number;
  allocateBytes(size: number): number;
  decodeBytes(address: number, size: number): number;
  open(...settings: (number | boolean)[]): void;
  readModule(start: number, end: number): void;
  readEmbedded(start: number, end: number): number;
  useName(start: number, end: number): void;
  addCommentImport(specifier: number, offset: number): void;
  startOver(): number;
  /** Returns the address of the output's summary. */
  close(): number;
  collectBodies(): void;
  bodyOffset(index: number): number;
  /** Returns the address of the message. */
  errorDetail(): number;
  isErrorALimit(): number;
}

export class Parser {
  readonly wasm: Exports;
  /** The imports in the current file's comments refer to these by index. */
  commentSpecifiers: string[] = [];
  private filter: ImportFilter | undefined;
  private textAddress = 0;
  /** At this offset there is room to write a name that is not in the text. */
  private spareOffset = 0;
  private byteView = Buffer.alloc(0);
  private numberView = new Int32Array(0);
  /** The two negative keys are the constants in wasm/names.ts. */
  private readonly internedStrings = new Map([
    [-1, 'default'],
    [-2, '*'],
  ]);

  constructor() {
    const host = {
      needsUsageCheck: (specifier: number, isRequire: number): boolean =>
        (this.filter as ImportFilter)(this.readInterned(specifier), isRequire === 1),
      readComment: (start: number, end: number): void => this.readComment(start, end),
    };
    this.wasm = startWebAssembly<Exports>(PARSER_BYTES, { host });
  }

  /** Starts on a file. With a filter, the parser may stop early. Without one, it reads the whole file. */
  openText(text: string, dialect: Dialect, filter: ImportFilter | undefined): void {
    this.allocateText(text.length, dialect);
    this.viewBytes().write(text, this.textAddress, 'utf16le');
    this.open(text.length, dialect, filter);
  }

  /** Like `openText`. Returns the length of the text, or `undefined` if the caller must decode this file. */
  openBytes(bytes: Uint8Array, dialect: Dialect, filter: ImportFilter | undefined): number | undefined {
    this.allocateText(bytes.length, dialect);
    const address = this.wasm.allocateBytes(bytes.length);
    this.viewBytes().set(bytes, address);
    const length = this.wasm.decodeBytes(address, bytes.length);
    if (length === -1) return undefined;
    this.open(length, dialect, filter);
    return length;
  }

  useName(name: string): void {
    if (name.length <= MAX_NAME) this.wasm.useName(this.spareOffset, this.writeName(name, this.spareOffset));
  }

  /** Returns the name or specifier that wasm/names.ts stored at this address. */
  readInterned(address: number): string {
    let text = this.internedStrings.get(address);
    if (text === undefined) {
      const length = this.viewNumbers()[address / 4 + 1] as number;
      text = unquote(this.viewBytes().toString('utf16le', address + 8, address + 8 + 2 * length));
      this.internedStrings.set(address, text);
    }
    return text;
  }

  readErrorDetail(): string {
    const address = this.wasm.errorDetail();
    const bytes = this.viewBytes();
    // AssemblyScript stores the size of a string just before it.
    return bytes.toString('utf16le', address, address + bytes.readUInt32LE(address - 4));
  }

  /** Returns the parser's memory. A view is renewed when the memory has grown, which empties the old one. */
  viewNumbers(): Int32Array {
    if (this.numberView.length === 0) this.numberView = new Int32Array(this.wasm.memory.buffer);
    return this.numberView;
  }

  private viewBytes(): Buffer {
    if (this.byteView.length === 0) this.byteView = Buffer.from(this.wasm.memory.buffer);
    return this.byteView;
  }

  private allocateText(length: number, { jsxFactory, jsxFragment }: Dialect): void {
    const extraLength = PADDING + jsxFactory.length + jsxFragment.length + MAX_NAME;
    this.textAddress = this.wasm.allocateText(length + extraLength);
  }

  private open(length: number, dialect: Dialect, filter: ImportFilter | undefined): void {
    this.filter = filter;
    this.commentSpecifiers = [];
    const factoryStart = this.writeName('\0'.repeat(PADDING), length);
    const fragmentStart = this.writeName(dialect.jsxFactory, factoryStart);
    this.spareOffset = this.writeName(dialect.jsxFragment, fragmentStart);
    this.wasm.open(
      length,
      dialect.typescript,
      dialect.jsx,
      ERASES.indexOf(dialect.erases),
      dialect.decoratorMetadata,
      dialect.strictNullChecks,
      factoryStart,
      fragmentStart,
      this.spareOffset,
      MAX_NESTING,
      filter !== undefined,
    );
  }

  /** Returns the offset after the name. For a few characters, this loop is faster than `Buffer.write`. */
  private writeName(name: string, offset: number): number {
    const bytes = this.viewBytes();
    const address = this.textAddress + 2 * offset;
    for (let index = 0; index < name.length; index++) {
      const code = name.charCodeAt(index);
      bytes[address + 2 * index] = code;
      bytes[address + 2 * index + 1] = code >> 8;
    }
    return offset + name.length;
  }

  private readComment(start: number, end: number): void {
    const comment = this.viewBytes().toString(
      'utf16le',
      this.textAddress + 2 * start,
      this.textAddress + 2 * end,
    );
    for (const [specifier, offset] of findImportsInComment(comment))
      this.wasm.addCommentImport(this.commentSpecifiers.push(specifier) - 1, start + offset);
  }
}

let sharedParser: Parser | undefined;

/** Returns the one parser of this process. */
export function getParser(): Parser {
  sharedParser ??= new Parser();
  return sharedParser;
}
