/** A place where a file names an app, a package or a module. */
export interface Reference {
  readonly to: string;
  readonly path: string;
  readonly line: number;
}
