/** What a scan of a package's files shows beyond its manifest. Paths are relative to the snapshot's root. */
export interface ScannedInputs {
  /** The files outside the package that it reads. Some may be missing or ignored by git. */
  readonly files: readonly string[];
  /** Those of `files` that only its tests read, so that a change to one does not reach its dependents. */
  readonly testOnlyFiles?: readonly string[];
  /** The units that it uses without declaring a dependency on them. */
  readonly undeclaredDependencies: readonly string[];
  /** The source files that its dependents read, such as its manifest and the sources that it exports. */
  readonly exportedFiles: readonly string[];
  /** The files that its dependents load and that git does not list. Its build is expected to write them. */
  readonly builtEntryPoints: readonly string[];
  /** The configs that the scan looked for and that git does not list. A tool may generate one later. */
  readonly unlistedConfigs?: readonly string[];
}

/** The scanned inputs of a project, by unit name. */
export type ProjectScan = ReadonlyMap<string, ScannedInputs>;
