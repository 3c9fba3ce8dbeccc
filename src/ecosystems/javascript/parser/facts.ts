// What reading one source file yields. Offsets are into its decoded text.

/** All that the reading of a file depends on, besides its text. */
export interface Dialect {
  /** Otherwise JavaScript, where Flow's annotations are taken too. */
  readonly typescript: boolean;
  readonly jsx: boolean;
  /**
   * Which import statements the compiler drops, besides those that begin `import type`:
   * those with no name used as a value, those with every name marked `type`, none, or all.
   */
  readonly erases: 'unused' | 'marked' | 'none' | 'all';
  readonly decoratorMetadata: boolean;
  readonly strictNullChecks: boolean;
  /** The names that classic JSX calls for an element and for a fragment. Empty under the automatic runtime. */
  readonly jsxFactory: string;
  readonly jsxFragment: string;
}

export interface Import {
  readonly specifier: string;
  readonly offset: number;
  line: number;
  readonly form: 'import' | 'export' | 'require' | 'dynamic' | 'comment';
  /** `if-used`: when a name in `used` or `forwarded` is a value in the target. */
  loads: 'always' | 'never' | 'if-used';
  /** How many functions stand between a `require` and load time. */
  deferrals: number;
  /** The target's names that are used as values. `*` is the whole module. */
  used: string[] | undefined;
  /** The target's names that are exported again, or named in decorator metadata: they may be types. */
  forwarded: string[] | undefined;
  /** One of its names is exported again. */
  isExported: boolean;
  /** It has braces or names, and each name is marked `type`. */
  isTypeOnly: boolean;
  /** Reading went on until a use was found, or the file ended. */
  awaited: boolean;
}

/** A name that belongs to another module. */
export interface Binding {
  readonly from: Import;
  /** As the target exports it. */
  readonly name: string;
}

export type Meaning = 'value' | 'type' | 'const-enum';

export interface Fault {
  readonly offset: number;
  readonly detail: string;
  /** The code may be valid, but it is beyond what we are willing to read. */
  readonly isLimit?: boolean;
}

export interface FileFacts {
  readonly imports: readonly Import[];
  /** By exported name. Filled for TypeScript only. */
  readonly exports: ReadonlyMap<string, Meaning | Binding>;
  /** The `export * from` statements. */
  readonly stars: readonly Import[];
  /** The exported ones. They are all here even when reading stopped early. */
  readonly constEnums: readonly string[];
  /** False when reading stopped early: no import is missing then, but uses and exports may be. */
  readonly complete: boolean;
  readonly fault?: (Fault & { readonly line: number }) | undefined;
}
