export interface Place {
  readonly path: string;
  readonly line?: number | undefined;
}

/** A fault in what the user gave us. Front ends print its message, never a stack. */
export class InputError extends Error {
  override readonly name: string = 'InputError';

  constructor(
    /** What is wrong and how to mend it, without the place. */
    readonly detail: string,
    readonly place?: Place,
  ) {
    super(place ? `${describePlace(place)}: ${detail}` : detail);
  }
}

export function describePlace(place: Place): string {
  return place.line === undefined ? place.path : `${place.path}:${place.line}`;
}

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `ENOENT` kind of code that Node puts on system errors. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

/** WebAssembly could not reserve its addresses, as under `ulimit -v`. With this flag of Node it reserves few. */
export class AddressSpaceError extends Error {
  static readonly NODE_FLAG = '--disable-wasm-trap-handler';
  readonly code = 'ENOMEM';

  constructor() {
    super(
      `There is too little address space for WebAssembly. Raise "ulimit -v", or set NODE_OPTIONS=${AddressSpaceError.NODE_FLAG}.`,
    );
  }
}
