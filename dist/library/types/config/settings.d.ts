import { type Gate } from '../model/gate-names.js';
import { type OptionValues } from './options.js';
import type { Config } from './schema.js';
export declare const CONFIG_FILE = "buildplan.yml";
export declare const SELECTIONS: readonly ['all', 'affected'];
export declare const FAIL_ON: readonly (Gate | 'none')[];
export declare const DEFAULT_GATES: readonly Gate[];
/** The name under which the `tasks` of the config file are planned. */
export declare const TASKS_ECOSYSTEM = "tasks";
export declare const ECOSYSTEM_NAMES: readonly string[];
/** What flags, action inputs and the config file can all set. */
export interface Settings {
    /** When this is empty, the ecosystems are detected. */
    readonly ecosystems: readonly string[];
    /** The named ecosystems find the projects that they would find if none were named. */
    readonly detect?: boolean | undefined;
    readonly entries: readonly string[];
    readonly exclude: readonly string[];
    readonly options: OptionValues;
    readonly offline: boolean;
    readonly base: string | undefined;
    readonly failOn: readonly Gate[];
    readonly maxDepth: number | undefined;
    readonly select: (typeof SELECTIONS)[number];
    /** When this is not set, the scheduler's default applies. */
    readonly stages: number | undefined;
    readonly maxJobs: number | undefined;
    /** The tasks to run in each unit, such as `build` and `test`. With none, each unit has the one task of its template. */
    readonly tasks: readonly string[];
}
/** The minimum and maximum of each number. GitHub refuses a matrix of more than 256 jobs. */
export declare const RANGES: {
    readonly 'max-depth': readonly [0, 1000000];
    readonly stages: readonly [1, 100];
    readonly 'max-jobs': readonly [1, 256];
};
/** Flags or action inputs, looked up by a setting's name in the config file. Each flag or line is one value. */
export interface SettingSource {
    valuesOf(name: string): readonly string[];
    /** How errors name the setting: `--fail-on`, `input "fail-on"`. */
    labelOf(name: string): string;
}
/** Checks flags or inputs. A setting that was not passed stays undefined. */
export declare function parseSettings(source: SettingSource): Partial<Settings>;
/** Flags and inputs win over the config file, which wins over the defaults. Exclusions and options add up. */
export declare function resolveSettings(overrides: Partial<Settings>, config: Config): Settings;
/** YAML reads some option values as numbers or booleans, and the ecosystems take text. */
export declare function readConfigOptions({ options }: Config): OptionValues;
export declare function asList<Value extends string>(value: Value | readonly Value[] | undefined): readonly Value[];
export declare function splitList(texts: readonly string[]): string[];
export declare function parseChoice<Choice extends string>(text: string, allowed: readonly Choice[], label: string): Choice;
export declare function parseWholeNumber(text: string, [least, most]: readonly [number, number], label: string): number;
