// Defines what an ecosystem hands to `buildplan fix`. Modules are named as their units are.

/** Replaces a range of a file's decoded text, whose line ends are `\n`. */
export interface TextEdit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** One thing that a fix does, for reports. The names and the specifier are text from the repository. */
export interface ImportChange {
  /** `redirect` imports the names from the file that defines them. `mark-type` imports them only as types. */
  readonly kind: 'redirect' | 'mark-type';
  readonly path: string;
  /** The line of the import before the edit. */
  readonly line: number;
  readonly names: readonly string[];
  /** Where the names are imported from after the edit. */
  readonly specifier: string;
}

/** A place where one module loads another. Positions only order the things that happen within one file. */
export interface Load {
  readonly module: string;
  readonly position: number;
  /** The module is no unit, and is imported only for its side effect, as a polyfill or a stylesheet is. */
  readonly isExternal?: boolean;
}

/** The edits of one file that remove all of its `load` edges to one module. */
export interface ImportFix {
  readonly from: string;
  readonly to: string;
  readonly path: string;
  readonly edits: readonly TextEdit[];
  /** What the file loads in place of `to`. */
  readonly loads: readonly Load[];
  readonly changes: readonly ImportChange[];
}

export const REFUSAL_CODES = [
  'needs-value',
  'decorator-metadata',
  'unsupported-import',
  'unknown-definition',
  'package-boundary',
  'replaced-module',
  'uneditable-file',
  'side-effect',
  'adds-crash',
  'failed-check',
  'cycle-remains',
] as const;

/** Says why an import is left as it is. */
export interface Refusal {
  readonly code: (typeof REFUSAL_CODES)[number];
  /** One or two sentences. They may hold names from the repository. */
  readonly reason: string;
}

/** A statement that runs while its module loads, and for which the order of loading matters. */
export interface Effect {
  /** A `write` may change something outside its module. A `read` may depend on what a write has done. */
  readonly kind: 'read' | 'write';
  readonly position: number;
  readonly line: number;
}

export interface Fixer {
  /** The result need not be safe. The caller checks side effects, cycles and crashes. */
  proposeFix(from: string, to: string): ImportFix | Refusal;
  /** Lists what a module loads, in order. */
  listLoads(module: string): readonly Load[];
  /** Lists a module's effects, in order. This is the slow part, so few modules are asked for it. */
  listEffects(module: string): readonly Effect[];
  /** Tells whether code that starts at a module can do without an external module that it loads now. */
  isOptional?(start: string, external: string): boolean;
  /** Lists the packages that are loaded before a module, outermost first. */
  listParents?(module: string): readonly string[];
}

/** The checked edits that a report offers for a project's new cycles. */
export interface SuggestedFix {
  readonly cycles: readonly {
    readonly members: readonly string[];
    readonly changes: readonly ImportChange[];
    /** After the edits, nothing of the cycle is new. */
    readonly isUndone: boolean;
  }[];
  /** This is `undefined` when a file is not UTF-8. */
  readonly patch: string | undefined;
}

export function isRefusal<Other extends object>(result: Other | Refusal): result is Refusal {
  return 'reason' in result;
}
