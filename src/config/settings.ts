// Parses the settings that flags and action inputs pass, and merges them with the config file and the defaults.
import { InputError } from '../common/errors.js';
import { suggest } from '../common/suggest.js';
import { ECOSYSTEMS } from '../ecosystems/list.js';
import { GATES, type Gate } from '../model/gate-names.js';
import { mergeOptions, type OptionValues, parseOptions } from './options.js';
import type { Config } from './schema.js';

export const CONFIG_FILE = 'buildplan.yml';
export const SELECTIONS = ['all', 'affected'] as const;
export const FAIL_ON: readonly (Gate | 'none')[] = [...GATES, 'none'];
export const DEFAULT_GATES: readonly Gate[] = ['new-cycle'];
/** The name under which the `tasks` of the config file are planned. */
export const TASKS_ECOSYSTEM = 'tasks';
export const ECOSYSTEM_NAMES: readonly string[] = [...ECOSYSTEMS.map(({ name }) => name), TASKS_ECOSYSTEM];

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
export const RANGES = { 'max-depth': [0, 1_000_000], stages: [1, 100], 'max-jobs': [1, 256] } as const;

/** Flags or action inputs, looked up by a setting's name in the config file. Each flag or line is one value. */
export interface SettingSource {
  getValues(name: string): readonly string[];
  /** How errors name the setting: `--fail-on`, `input "fail-on"`. */
  getLabel(name: string): string;
}

/** Checks flags or inputs. A setting that was not passed stays undefined. */
export function parseSettings(source: SettingSource): Partial<Settings> {
  const unlessEmpty = <Value>(values: readonly Value[]): readonly Value[] | undefined =>
    values.length > 0 ? values : undefined;
  const readChoices = <Choice extends string>(name: string, allowed: readonly Choice[]): Choice[] =>
    splitList(source.getValues(name)).map((word) => parseChoice(word, allowed, source.getLabel(name)));
  const readNumber = (name: keyof typeof RANGES): number | undefined => {
    const text = source.getValues(name).at(-1);
    return text === undefined ? undefined : parseWholeNumber(text, RANGES[name], source.getLabel(name));
  };
  const failOn = unlessEmpty(readChoices('fail-on', FAIL_ON));
  const readBoolean = (name: string): boolean | undefined => {
    const text = source.getValues(name).at(-1)?.toLowerCase();
    return text === undefined
      ? undefined
      : parseChoice(text, ['true', 'false'], source.getLabel(name)) === 'true';
  };
  return {
    ecosystems: unlessEmpty(readChoices('ecosystem', ECOSYSTEM_NAMES)),
    detect: readBoolean('detect'),
    entries: unlessEmpty(source.getValues('entry')),
    exclude: unlessEmpty(source.getValues('exclude')),
    options: parseOptions(source.getValues('options'), source.getLabel('options')),
    offline: readBoolean('offline'),
    base: source.getValues('base').at(-1),
    failOn: failOn && parseGateNames(failOn, source.getLabel('fail-on')),
    maxDepth: readNumber('max-depth'),
    select: readChoices('select', SELECTIONS).at(-1),
    stages: readNumber('stages'),
    maxJobs: readNumber('max-jobs'),
    tasks: unlessEmpty(splitList(source.getValues('task'))),
  };
}

/** Flags and inputs win over the config file, which wins over the defaults. Exclusions and options add up. */
export function resolveSettings(overrides: Partial<Settings>, config: Config): Settings {
  return {
    ecosystems: overrides.ecosystems ?? asList(config.ecosystem),
    detect: overrides.detect,
    entries: overrides.entries ?? asList(config.entry),
    exclude: [...asList(config.exclude), ...(overrides.exclude ?? [])],
    options: mergeOptions(readConfigOptions(config), overrides.options ?? {}),
    offline: overrides.offline ?? config.offline ?? false,
    base: overrides.base ?? config.base,
    failOn:
      overrides.failOn ??
      parseGateNames(
        asList<Gate | 'none'>(config['fail-on'] ?? DEFAULT_GATES),
        `"fail-on" in ${CONFIG_FILE}`,
      ),
    maxDepth: overrides.maxDepth ?? config['max-depth'],
    select: overrides.select ?? config.select ?? 'all',
    stages: overrides.stages ?? config.stages,
    maxJobs: overrides.maxJobs ?? config['max-jobs'],
    tasks: overrides.tasks ?? splitList(asList(config.task)),
  };
}

/** YAML reads some option values as numbers or booleans, and the ecosystems take text. */
export function readConfigOptions({ options = {} }: Config): OptionValues {
  return Object.fromEntries(
    Object.entries(options).map(([name, value]) => [
      name,
      Array.isArray(value) ? value.map(String) : String(value),
    ]),
  );
}

export function asList<Value extends string>(value: Value | readonly Value[] | undefined): readonly Value[] {
  return typeof value === 'string' ? [value] : (value ?? []);
}

export function splitList(texts: readonly string[]): string[] {
  return texts.flatMap((text) => text.split(/[\s,]+/)).filter((word) => word !== '');
}

function parseGateNames(names: readonly (Gate | 'none')[], label: string): Gate[] {
  const gates = names.filter((name) => name !== 'none');
  if (gates.length > 0 && gates.length < names.length) {
    throw new InputError(`${label} holds "none" beside other gates. Keep one or the other.`);
  }
  return gates;
}

export function parseChoice<Choice extends string>(
  text: string,
  allowed: readonly Choice[],
  label: string,
): Choice {
  const choice = allowed.find((candidate) => candidate === text);
  if (choice === undefined) throw new InputError(`${label} cannot be "${text}". ${suggest(text, allowed)}`);
  return choice;
}

export function parseWholeNumber(
  text: string,
  [least, most]: readonly [number, number],
  label: string,
): number {
  const value = /^\d+$/.test(text.trim()) ? Number(text) : Number.NaN;
  if (value >= least && value <= most) return value;
  throw new InputError(`${label} must be a whole number from ${least} to ${most}, not "${text}".`);
}
