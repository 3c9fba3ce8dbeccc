// These types hold the definitions behind `--task`, whether they come from buildplan.yml, turbo.json or the packages'
// scripts.

import type { Place } from '../common/errors.js';

type OneOrMany = string | readonly string[] | undefined;

/** The name that stands for the project's root in a task's name, as in `//#format`. */
export const ROOT_UNIT = '//';

/** These mean what the keys of the same name mean in buildplan.yml. Globs start at the unit's folder. */
export interface TaskSettings {
  /** Without a command, the task only passes on the order and its inputs. */
  readonly run?: string | undefined;
  readonly inputs?: OneOrMany;
  readonly outputs?: OneOrMany;
  readonly byproducts?: OneOrMany;
  /** In a rule, an entry is `TASK` of the same unit, `^TASK` of each dependency, or `UNIT#TASK`. */
  readonly needs?: OneOrMany;
  readonly env?: OneOrMany;
  readonly probes?: OneOrMany;
  readonly version?: string | number | undefined;
  readonly portable?: boolean | undefined;
  readonly trace?: 'constructive' | 'verifying' | undefined;
  readonly cache?: boolean | undefined;
  readonly cutoff?: boolean | undefined;
  readonly transitive?: boolean | undefined;
}

/** A complete list of a task's inputs. Paths and globs start at the snapshot's root. */
export interface ExplicitInputs {
  /** Every file in this folder counts, unless git ignores it or one of `globs` takes it out. */
  readonly defaultFolder: string | undefined;
  /** The files that match count even if git ignores them. Exclusions come last. */
  readonly globs: readonly string[];
  /** Works like `globs`, but shared by every task, and unaffected by a task's own exclusions. */
  readonly globalGlobs: readonly string[];
  /** The files and folders that always count. In a folder, only files that git does not ignore count. */
  readonly paths: readonly string[];
  /** The files that define the task. A change to one selects it, but it runs again only if its definition differs. */
  readonly definitionFiles: readonly string[];
  /** Lists of variable names. Within a list, `*` matches any text and `!NAME` takes a name out. */
  readonly variableLists: readonly (readonly string[])[];
}

/** The definition of one task of one unit. */
export interface TaskRule extends TaskSettings {
  /** Where the task is defined. */
  readonly place?: Place | undefined;
  /** The task never ends, like a development server. */
  readonly isPersistent?: boolean | undefined;
  /** When set, these replace buildplan's own rules on what the unit reads. */
  readonly explicitInputs?: ExplicitInputs | undefined;
}

/** The task definitions of one project. */
export interface TaskRules {
  /** Where the definitions come from, for messages, such as "turbo.json". */
  readonly source: string;
  /** The names that a user may ask for. */
  readonly taskNames: readonly string[];
  /** Returns `undefined` when the unit has no such task. The unit may be `ROOT_UNIT`. */
  findRule(unit: string, task: string): TaskRule | undefined;
  /** The units that `^TASK` waits for, where a loop is an error. The default is the unit's edges, without loops. */
  listDependencies?(unit: string): readonly string[];
  /** Describes the settings that buildplan ignores, among those that apply to these rules. */
  listWarnings?(used: readonly { readonly unit: string; readonly task: string }[]): string[];
}

/** What an ecosystem needs to know to define tasks. */
export interface TaskRequest {
  /** The task names that the user asked for. */
  readonly tasks: readonly string[];
  /** The unit template of buildplan.yml, which says how a unit is built. */
  readonly template: TaskRule | undefined;
  /** Returns true when git tracks this path of the snapshot. */
  isTracked(path: string): boolean;
}
