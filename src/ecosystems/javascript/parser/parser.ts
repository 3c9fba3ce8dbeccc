// The instance of the parser in wasm/. It holds one file at a time.

import { PARSER_BYTES } from '#generated/parser-bytes';
import { AddressSpaceError } from '../../../common/errors.js';

// In the order of the enums in wasm/host.ts.
export const FORMS = ['import', 'export', 'require', 'dynamic'] as const;
export const LOADS = ['always', 'never', 'if-used'] as const;
export const ERASES = ['unused', 'marked', 'none', 'all'] as const;
export const MEANINGS = ['value', 'type', 'const-enum'] as const;

/** The exports of wasm/index.ts. A boolean comes back as 0 or 1. */
export interface Parser {
  readonly memory: { readonly buffer: ArrayBuffer };
  makeRoom(length: number): number;
  open(...settings: (number | boolean)[]): void;
  readModule(start: number, end: number): void;
  readEmbedded(start: number, end: number): number;
  useName(start: number, end: number): void;
  addCommentImport(id: number): void;
  startOver(): number;
  close(): number;
  faultOffset(): number;
  /** The address of the text. */
  faultDetail(): number;
  isFaultALimit(): number;
}

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Parser };
};

/** `host` has the functions that wasm/host.ts declares. */
export function startParser(host: Readonly<Record<string, (...numbers: never[]) => unknown>>): Parser {
  const module = new WebAssembly.Module(Buffer.from(PARSER_BYTES, 'base64'));
  try {
    return new WebAssembly.Instance(module, { host }).exports;
  } catch (error) {
    throw error instanceof RangeError ? new AddressSpaceError() : error;
  }
}

let view = Buffer.alloc(0);

/** A view is emptied whenever the memory grows. */
export function memoryOf({ memory }: Parser): Buffer {
  if (view.length === 0) view = Buffer.from(memory.buffer);
  return view;
}

/** An AssemblyScript string has its size in bytes before it. */
export function stringAt(parser: Parser, address: number): string {
  const memory = memoryOf(parser);
  return memory.toString('utf16le', address, address + memory.readUInt32LE(address - 4));
}
