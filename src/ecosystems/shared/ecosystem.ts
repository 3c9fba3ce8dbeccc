// Defines the interface between buildplan and a language or package manager. Each ecosystem implements `Ecosystem`, and
// is listed in ../list.ts.
import type { Host } from '../../common/host.js';
import type { Fixer } from '../../model/fixes.js';
import type { Gate } from '../../model/gate-names.js';
import type { CompilerTimes, CycleSeverity, Edge, ProjectGraph, Vocabulary } from '../../model/graph.js';
import type { LoadOrder } from '../../model/load-order.js';
import type { Recipe } from '../../model/recipe.js';
import type { ScannedInputs } from '../../model/scanned-inputs.js';
import type { TaskRequest, TaskRules } from '../../model/task-rules.js';
import type { Snapshot } from '../../snapshot/snapshot.js';

/** A scan reads sources through this, so that a cache can tell them from the settings that apply to every unit. */
export interface SourceAccess {
  readonly snapshot: Snapshot;
  beforeRead(path: string): void;
}

export interface Entry {
  /** The name of a unit or a file, as the user wrote it. */
  readonly text: string;
  /** The same text, resolved as a path in the snapshot. */
  readonly path: string;
}

export interface SearchContext {
  readonly snapshot: Snapshot;
  /** The folder that the user asked about. */
  readonly scope: string;
  readonly entries: readonly Entry[];
  /** The ecosystem's own options, checked, with their defaults filled in. */
  readonly options: Readonly<Record<string, string>>;
  /** The values of its repeatable options. Those from the config file come first, and then those from flags. */
  readonly repeatedOptions: Readonly<Record<string, readonly string[]>>;
  /** The user named this ecosystem, so weaker signs of a project will do. */
  readonly requested: boolean;
  /** No ecosystem found a project, so the opt-in ones are asked again, and loose source files will do. */
  readonly isLastResort?: boolean;
  /** Applies the user's `exclude` globs. The planner drops excluded units itself, but asking first saves work. */
  isExcluded(path: string): boolean;
  readonly offline: boolean;
  readonly host: Host;
}

export interface ProjectContext extends SearchContext {
  /** The project's root folder. */
  readonly folder: string;
}

/** A project in the head or in the base, with its graph. */
export interface ProjectSide extends ProjectContext {
  readonly graph: ProjectGraph;
}

export interface OptionSpec {
  readonly about: string;
  readonly default?: string;
  /** The allowed values. Without this list, any text is allowed. */
  readonly values?: readonly string[];
  /** The option may be set several times. The ecosystem finds its values in `repeatedOptions`. */
  readonly isRepeatable?: boolean;
  /** The form of a value, for the help text, such as `PREFIX=FOLDER`. */
  readonly placeholder?: string;
  /** Returns a sentence on how to correct a bad value, or `undefined` for a good one. */
  validate?(value: string): string | undefined;
}

/** A folder of downloaded packages that the action restores before planning and saves when the job ends. */
export interface PackageCache {
  /** A short name for the cache key and the log. */
  readonly name: string;
  /** These paths are absolute, and never come from the repository's content. */
  readonly paths: readonly string[];
  /** Text that changes when the dependency list does. */
  readonly dependencies: string;
  /** These absolute paths all exist once the cache is complete. An inner list holds alternatives, of which one is
   * enough. When only some exist, the cache is saved as partial.
   */
  readonly expects: readonly (string | readonly string[])[];
  /** The plan does not read it, so it is restored only when the user asks for every cache. */
  readonly onRequest?: boolean;
  /** It is set when the files do not show whether the cache is complete. `expects` then only shows that an install ran. */
  readonly store?: PackageStore;
}

/** A package manager's download folder. The action saves it again whenever a job adds packages to it. */
export interface PackageStore {
  /** The names of files and folders in the store that hold no packages, such as logs. */
  readonly bookkeeping: readonly string[];
  /** The environment variable with which a user chooses the folder. */
  readonly locationVariable: string;
  /** A fixed command that prints the real folder. The action runs it outside the checkout. */
  readonly locateCommand?: string | undefined;
  /** Variables for later steps, which keep the package manager from choosing another folder. */
  readonly variables?: Readonly<Record<string, string>> | undefined;
}

export interface Ecosystem {
  readonly name: string;
  /** The files that mark a project, to complete the message "Looked for ...". */
  readonly looksFor: string;
  readonly words: Vocabulary;
  /** Says how large a unit is: about one source file, or a package that is worth a job of its own. */
  readonly grain: 'file' | 'package';
  readonly cycleSeverity: CycleSeverity;
  /** Reports print this beside a legal cycle: why it passes, and how to make it fail. It holds no repository text. */
  readonly whyCyclesAreLegal?: string;
  /** Ecosystems of one family see the same code. Where both are found, the package-grained one fills the matrix. */
  readonly family?: string;
  /** Its units are declared in the config file with their commands, so they need no template. */
  readonly isDeclared?: boolean;
  /**
   * Beside a project of an ecosystem without this flag, its projects are only reported until the `ecosystem` setting
   * names it. This keeps an existing workflow working when buildplan learns another language of the repository.
   */
  readonly isOptIn?: boolean;
  /** When it is `requested` and the planned folder is a project, `detect` leaves out the projects below that folder. */
  readonly skipsNestedWhenNamed?: boolean;
  /** The gates that apply when the user sets no `fail-on`. Default: `new-cycle`. */
  readonly defaultGates?: readonly Gate[];
  /** This is set when the ecosystem's compiler builds dependencies itself, so that its jobs need no order. */
  readonly compiler?: CompilerTimes;
  /** Users set these as `ECOSYSTEM.KEY=VALUE`. */
  readonly options?: Readonly<Record<string, OptionSpec>>;
  /** Returns the root folders of its projects. This runs for every ecosystem on every run, so it must be quick. */
  detect(context: SearchContext): readonly string[] | Promise<readonly string[]>;
  /** Throws an `InputError` only when there can be no plan at all; anything less is reported as a problem. */
  read(context: ProjectContext): Promise<ProjectGraph>;
  /** Loads the code that `read` needs. The CLI calls it while git lists the files, if the folder has one of the manifests. */
  readonly preload?: { readonly manifests: readonly string[]; load(): Promise<unknown> };
  /** Describes what the modules do while they load, so that crashes can be found. A plan never calls it. */
  describeLoadOrder?(
    context: ProjectContext,
    graph: ProjectGraph,
    cycles: readonly { readonly members: readonly string[] }[],
  ): Promise<LoadOrder>;
  /** Returns what proposes the edits of `buildplan fix`. It is called only when there is a cycle to break. */
  openFixer?(context: ProjectContext, graph: ProjectGraph): Promise<Fixer>;
  listPackageCaches?(context: ProjectContext): Promise<readonly PackageCache[]>;
  /** Returns the units that a changed manifest, config or lock file affects, or `undefined` for the general rules. */
  findAffectedUnits?(
    path: string,
    head: ProjectSide,
    base: ProjectSide,
  ): Promise<readonly string[] | undefined>;
  /** Returns the units whose tests the changed file affects. The change does not spread to their dependents. */
  findAffectedTests?(path: string, head: ProjectSide, base: ProjectSide): Promise<readonly string[]>;
  /** Returns for each unit a text that changes when its external packages do. By default, all `packages` count. */
  readExternalVersions?(context: ProjectContext, graph: ProjectGraph): Promise<ReadonlyMap<string, string>>;
  /** Returns a function that finds what a unit reads beyond what the graph says. A plan never calls it. */
  openInputScanner?(
    context: ProjectContext,
    graph: ProjectGraph,
    sources: SourceAccess,
  ): Promise<(unit: string) => Promise<ScannedInputs>>;
  /** Returns, as a JSON value, all that the scan learns from a file that it reads through its `SourceAccess`. */
  summarizeFile?(snapshot: Snapshot, path: string): Promise<unknown>;
  /** Reads the definitions for the `task` setting from the project's own files, such as turbo.json. */
  readTaskRules?(context: ProjectContext, request: TaskRequest): Promise<TaskRules>;
  /** Returns a function that gives the command for a script of a unit, if the unit has that script. */
  readScripts?(context: ProjectContext): Promise<(unit: string, script: string) => string | undefined>;
  /** Says how a CI job sets the project up and builds its units when it has no tasks. */
  createRecipe?(context: ProjectContext): Recipe | Promise<Recipe>;
  /** Returns advice on how to take this edge out of its cycle. It must hold no names from the repository. */
  suggestRemedy?(edge: Edge, context: ProjectContext, graph: ProjectGraph): string | undefined;
}
