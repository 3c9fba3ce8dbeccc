/** A workflow step that installs a tool: an action with its inputs, or a command. */
export type ToolStep =
  { readonly uses: string; readonly with?: Readonly<Record<string, string>> } | { readonly run: string };

/** A program and its arguments. It runs without a shell, so it may hold names from the repository. */
export interface BuildCommand {
  /** The working folder, relative to the repository's root. */
  readonly folder: string;
  readonly command: readonly string[];
  readonly env?: Readonly<Record<string, string>>;
}

/** How a generated workflow builds a project on an Ubuntu runner. Commands are Bash, and hold no names from the repository. */
export interface Recipe {
  /** Run at the repository's root, after the checkout. A step that several projects share runs once. */
  readonly tools: readonly ToolStep[];
  /** Run once a job, in the project's folder. */
  readonly install?: string | undefined;
  /**
   * Run for each unit, in the project's folder, with its name in `$UNIT` and its absolute folder or file in
   * `$UNIT_PATH`. Without it, the workflow marks the place for the user's command.
   */
  readonly build?: string | undefined;
  /** Returns the commands that build and test several units at once. It takes the place of `build`. */
  readonly buildTogether?: (units: readonly string[]) => readonly BuildCommand[];
  /** `build` compiles or fetches what the unit depends on, so unaffected dependencies need no run of their own. */
  readonly bringsDependencies?: boolean;
}
