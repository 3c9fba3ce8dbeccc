// This module starts the WebAssembly parser in wasm/, which works on one file at a time.

import { PARSER_BYTES } from '#generated/parser-bytes';
import { AddressSpaceError } from '../../../common/errors.js';

// These lists must keep the order of the enums in wasm/host.ts.
export const FORMS = ['import', 'export', 'require', 'dynamic'] as const;
export const LOADS = ['always', 'never', 'if-used'] as const;
export const ERASES = ['unused', 'marked', 'none', 'all'] as const;
export const MEANINGS = ['value', 'type', 'const-enum'] as const;

/** These are the exports of wasm/index.ts. A boolean comes back as 0 or 1. */
export interface Parser {
  readonly memory: { readonly buffer: ArrayBuffer };
  allocateText(length: number): number;
  open(...settings: (number | boolean)[]): void;
  readModule(start: number, end: number): void;
  readEmbedded(start: number, end: number): number;
  useName(start: number, end: number): void;
  addCommentImport(id: number): void;
  startOver(): number;
  close(): number;
  collectBodies(): void;
  bodyOffset(index: number): number;
  errorOffset(): number;
  /** Returns the address of the message. */
  errorDetail(): number;
  isErrorALimit(): number;
}

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Parser };
};

/** Starts the parser. `host` must have the functions that wasm/host.ts declares. */
export function startParser(host: Readonly<Record<string, (...numbers: never[]) => unknown>>): Parser {
  const module = new WebAssembly.Module(Buffer.from(PARSER_BYTES, 'base64'));
  try {
    return new WebAssembly.Instance(module, { host }).exports;
  } catch (error) {
    throw error instanceof RangeError ? new AddressSpaceError() : error;
  }
}

let view = Buffer.alloc(0);

/** Returns the parser's memory. The view is renewed when the memory has grown, which empties the old one. */
export function viewMemory({ memory }: Parser): Buffer {
  if (view.length === 0) view = Buffer.from(memory.buffer);
  return view;
}

/** Reads an AssemblyScript string, whose size in bytes is stored just before it. */
export function readString(parser: Parser, address: number): string {
  const memory = viewMemory(parser);
  return memory.toString('utf16le', address, address + memory.readUInt32LE(address - 4));
}
