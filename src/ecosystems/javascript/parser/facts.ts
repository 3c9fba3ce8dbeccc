// These types describe what the parser finds in one source file. Offsets are into its decoded text.

/** A dialect holds everything besides the text that affects how a file is parsed. */
export interface Dialect {
  /** When this is false, the file is JavaScript and may have Flow annotations. */
  readonly typescript: boolean;
  readonly jsx: boolean;
  /**
   * This says which import statements the compiler drops, besides `import type`. `unused` drops those with no name
   * used as a value, and `marked` drops those whose names are all marked `type`.
   */
  readonly erases: 'unused' | 'marked' | 'none' | 'all';
  readonly decoratorMetadata: boolean;
  readonly strictNullChecks: boolean;
  /** Classic JSX calls these names for an element and for a fragment. Both are empty under the automatic runtime. */
  readonly jsxFactory: string;
  readonly jsxFragment: string;
}

export interface Import {
  /** `FileNames` knows the import by this number. */
  readonly id: number;
  readonly specifier: string;
  readonly offset: number;
  readonly line: number;
  readonly form: 'import' | 'export' | 'require' | 'dynamic' | 'comment';
  /** `if-used` means that it loads when a used or forwarded name is a value in the target. */
  readonly loads: 'always' | 'never' | 'if-used';
  /** This counts the functions around the import that do not run while the module loads. */
  readonly deferrals: number;
  /** One of its names is used as a value. */
  readonly isUsed: boolean;
  /** One of its names is exported again or appears in decorator metadata, where it may be a type. */
  readonly isForwarded: boolean;
  /** One of its names is exported again. */
  readonly isExported: boolean;
  /** Every name in the statement is marked `type`. */
  readonly isTypeOnly: boolean;
  /** The parser looked for a use of its names until it found one or the file ended. */
  readonly isUsageKnown: boolean;
}

/** A filter returns whether the caller needs to know if the compiler erases an import of this specifier. It is not asked about relative ones. */
export type ImportFilter = (specifier: string, isRequire: boolean) => boolean;

/** A binding is a name imported from another module. */
export interface Binding {
  readonly from: Pick<Import, 'specifier' | 'form'>;
  /** This is the name as the target exports it. */
  readonly name: string;
}

export type Meaning = 'value' | 'type' | 'const-enum';

export interface ParseError {
  readonly line: number;
  readonly detail: string;
  /** The code may be valid, but it exceeds a limit of the parser. */
  readonly isLimit?: boolean;
}

/** The names that a file imports and exports. Few edges depend on them, so they are worked out on first use. */
export interface FileNames {
  /** Returns the names of the target that are used as values. `*` stands for the whole module. */
  listUsed(found: Import): readonly string[];
  listForwarded(found: Import): readonly string[];
  /** This maps each exported name to its meaning or origin. It is filled only for TypeScript. */
  readonly exports: ReadonlyMap<string, Meaning | Binding>;
  /** These are the `export * from` statements. */
  readonly stars: readonly Import[];
}

export interface FileFacts {
  readonly imports: readonly Import[];
  readonly names: FileNames;
  /** When one of these is false, `names.exports` has no such entry. */
  readonly mayExportConstEnum: boolean;
  readonly mayRenameExport: boolean;
  /** This is false when the parser stopped early. No import is missing then, but uses and exports may be. */
  readonly isComplete: boolean;
  readonly error?: ParseError | undefined;
}
