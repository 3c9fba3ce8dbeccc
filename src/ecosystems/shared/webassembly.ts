import { AddressSpaceError } from '../../common/errors.js';

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: unknown };
};

/** Starts a module that .ci/generate.mjs compiled, and returns its exports. */
export function startWebAssembly<Exports>(base64: string, imports: object = {}): Exports {
  const module = new WebAssembly.Module(Buffer.from(base64, 'base64'));
  try {
    return new WebAssembly.Instance(module, imports).exports as Exports;
  } catch (error) {
    throw error instanceof RangeError ? new AddressSpaceError() : error;
  }
}
