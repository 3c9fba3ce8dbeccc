export interface SourceLine {
    /** Relative to the snapshot's root. */
    readonly path: string;
    readonly line: number;
}
export interface ModuleBinding {
    readonly module: string;
    readonly binding: string;
}
/** Runs another module, unless it has started already. A module that is not in the table is ignored. */
export interface ImportStep {
    readonly kind: 'import';
    readonly module: string;
    readonly line: number;
    /** Nothing is loaded if this name is bound already, as in Python's `from package import submodule`. */
    readonly unlessBound?: ModuleBinding;
}
/** Initialises a name of the running module. */
export interface BindStep {
    readonly kind: 'bind';
    readonly name: string;
    readonly line: number;
    /** It binds the name only if a read of each of these would succeed, which tracks a value that was copied. */
    readonly requires?: readonly ModuleBinding[];
}
/** Binds the names that another module has bound so far, as `from m import *` does. It does not load it. */
export interface CopyStep {
    readonly kind: 'copy';
    readonly module: string;
    readonly line: number;
    /** Tells which names are copied. Default: all. */
    readonly accepts?: (name: string) => boolean;
}
/**
 * Reads a name of a module, which may be the running one. This is a crash when the name is not bound yet, although
 * a `bind` or `copy` step of that module can bind it. A name that the module never binds is ignored.
 *
 * `path` and `line` are where the read is written, which may be in a function of another file.
 */
export interface ReadStep extends SourceLine, ModuleBinding {
    readonly kind: 'read';
    /** The name as the reader spells it. */
    readonly name: string;
    /** The class of the error that an early read throws. Without one, it yields `undefined` and loading goes on. */
    readonly error?: string | undefined;
    /** The code is written to cope with `undefined` here, so the read is at most fragile. */
    readonly isExpected?: boolean;
    /** For a read inside a function: the statement of the running module that calls it. */
    readonly calledFrom?: SourceLine | undefined;
    /** A module that binds the name by finishing, as a Python submodule does in its package. */
    readonly submodule?: string | undefined;
    /** The read happens only if the module has bound this other name, as Python's star import needs `__all__`. */
    readonly onlyAfter?: string;
}
/** Runs `body`. If that throws an error that a handler catches, the modules that failed are unloaded. */
export interface TryStep {
    readonly kind: 'try';
    readonly body: readonly LoadStep[];
    readonly handlers: readonly {
        readonly catches: readonly string[];
        readonly steps: readonly LoadStep[];
    }[];
    /** These steps follow a body that threw nothing. The handlers do not cover them. */
    readonly otherwise?: readonly LoadStep[];
}
/** Steps that may or may not run. Their imports and binds count, and no read during them is reported. */
export interface OptionalStep {
    readonly kind: 'optional';
    readonly steps: readonly LoadStep[];
}
/** A top-level `await`. It may not be nested in another step. */
export interface AwaitStep {
    readonly kind: 'await';
}
export type LoadStep = ImportStep | BindStep | CopyStep | ReadStep | TryStep | OptionalStep | AwaitStep;
export interface LoadModule {
    readonly path: string;
    /** The packages that are loaded before it, outermost first. */
    readonly parents?: readonly string[];
    /** This is set when its names can be read without loading it, as through a re-export of an ES module. */
    readonly mayBeReadBeforeStart?: boolean;
    /** What happens while it loads, in order. */
    readonly steps: readonly LoadStep[];
}
export interface LoadOrder {
    /** The modules at which the program really starts. A crash that one of them leads to is live. */
    readonly entryPoints: readonly string[];
    /** Returns true for one of `entryPoints` that a closer look shows to be none. It is asked only when one crashes. */
    isLoadedLate?(entry: string): boolean;
    /** Says whether a crash is also live when every member of its cycle fails if it is loaded first. */
    readonly isLiveWhenNoOrderWorks?: boolean;
    /** Returns the members of the cycles that are too large to parse. `readModules` leaves out what they read. */
    listUnparsed?(): readonly string[];
    /** Returns the modules by name. This is the slow part, and a diff calls it only when it must. */
    readModules(): Promise<ReadonlyMap<string, LoadModule>>;
    /**
     * Quickly describes all that one file adds to the crashes, or returns '' if it adds nothing. A diff skips
     * `readModules` when this is the same in base and head for every file that changed.
     */
    fingerprint?(path: string): string;
    /** Returns sentences on how to fix this early read, in place of the general advice. They hold no names from the repository. */
    suggestRemedy?(read: ReadStep): string | undefined;
}
