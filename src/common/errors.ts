export interface Place {
  readonly path: string;
  readonly line?: number | undefined;
}

/** An error in the user's files or settings. The CLI and the action print its message, and never a stack trace. */
export class InputError extends Error {
  override readonly name: string = 'InputError';

  constructor(
    /** This says what is wrong and how to fix it, without the file and line. */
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

/** Returns the code of a system error, such as `ENOENT`. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

/** WebAssembly could not reserve its address space, as happens under `ulimit -v`. `NODE_FLAG` makes it reserve less. */
export class AddressSpaceError extends Error {
  static readonly NODE_FLAG = '--disable-wasm-trap-handler';
  readonly code = 'ENOMEM';

  constructor() {
    super(
      `There is too little address space for WebAssembly. Raise "ulimit -v", or set NODE_OPTIONS=${AddressSpaceError.NODE_FLAG}.`,
    );
  }
}
