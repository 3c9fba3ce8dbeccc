export interface Place {
    readonly path: string;
    readonly line?: number | undefined;
}
/** An error in the user's files or settings. The CLI and the action print its message, and never a stack trace. */
export declare class InputError extends Error {
    /** This says what is wrong and how to fix it, without the file and line. */
    readonly detail: string;
    readonly place?: Place | undefined;
    readonly name: string;
    constructor(
    /** This says what is wrong and how to fix it, without the file and line. */
    detail: string, place?: Place | undefined);
}
export declare function describePlace(place: Place): string;
export declare function errorMessage(error: unknown): string;
/** Returns the code of a system error, such as `ENOENT`. */
export declare function errorCode(error: unknown): string | undefined;
/** WebAssembly could not reserve its address space, as happens under `ulimit -v`. `NODE_FLAG` makes it reserve less. */
export declare class AddressSpaceError extends Error {
    static readonly NODE_FLAG = "--disable-wasm-trap-handler";
    readonly code = "ENOMEM";
    constructor();
}
