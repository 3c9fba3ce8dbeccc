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
  readonly specifier: string;
  readonly offset: number;
  line: number;
  readonly form: 'import' | 'export' | 'require' | 'dynamic' | 'comment';
  /** `if-used` means that it loads when a name in `used` or `forwarded` is a value in the target. */
  loads: 'always' | 'never' | 'if-used';
  /** This counts the functions around the import that do not run while the module loads. */
  deferrals: number;
  /** These names of the target are used as values. `*` stands for the whole module. */
  used: string[] | undefined;
  /** These names of the target are exported again or appear in decorator metadata, so they may be types. */
  forwarded: string[] | undefined;
  /** One of its names is exported again. */
  isExported: boolean;
  /** Every name in the statement is marked `type`. */
  isTypeOnly: boolean;
  /** The parser looked for a use of its names until it found one or the file ended. */
  isUsageKnown: boolean;
}

/** A binding is a name imported from another module. */
export interface Binding {
  readonly from: Import;
  /** This is the name as the target exports it. */
  readonly name: string;
}

export type Meaning = 'value' | 'type' | 'const-enum';

export interface ParseError {
  readonly offset: number;
  readonly detail: string;
  /** The code may be valid, but it exceeds a limit of the parser. */
  readonly isLimit?: boolean;
}

export interface FileFacts {
  readonly imports: readonly Import[];
  /** This maps each exported name to its meaning or origin. It is filled only for TypeScript. */
  readonly exports: ReadonlyMap<string, Meaning | Binding>;
  /** These are the `export * from` statements. */
  readonly stars: readonly Import[];
  /** These are the exported `const enum` names. The list is whole even when the parser stopped early. */
  readonly constEnums: readonly string[];
  /** This is false when the parser stopped early. No import is missing then, but uses and exports may be. */
  readonly isComplete: boolean;
  readonly error?: (ParseError & { readonly line: number }) | undefined;
}
