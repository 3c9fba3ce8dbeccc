// Defines every key of buildplan.yml. The same schema checks the file and is published for editors.
import * as v from 'valibot';
import { gateKeys, gateList } from './gate-keys.js';
import { scheduleKeys } from './schedule-keys.js';
import { choice, flag, oneOrMany, optionalKey, section, text, wholeNumber } from './schema-parts.js';
import { ECOSYSTEM_NAMES, RANGES, SELECTIONS } from './settings.js';
import { taskKeys } from './task-keys.js';

const CONFIG_VERSION = 1;

const version = v.literal(CONFIG_VERSION, `must be ${CONFIG_VERSION}. A higher one needs a newer buildplan.`);
const optionValue = v.union([v.string('must be text, a number, true or false.'), v.number(), v.boolean()]);

export const configSchema = section({
  version: optionalKey('The version of this format. Default: 1.', version),
  ecosystem: optionalKey('The ecosystems to plan. Default: detect.', oneOrMany(choice(ECOSYSTEM_NAMES))),
  entry: optionalKey('Plan only these files or units and what they reach.', oneOrMany(text)),
  exclude: optionalKey('Globs of files and folders to leave out.', oneOrMany(text)),
  options: optionalKey(
    'Options of the ecosystems, as ECOSYSTEM.KEY. A repeatable one takes a list.',
    v.record(
      v.string(),
      v.union([optionValue, v.array(optionValue)]),
      'must be a mapping of keys to values.',
    ),
  ),
  offline: optionalKey('Download no package manifests.', flag),
  base: optionalKey('What the CLI compares with. The action takes its base from the event.', text),
  'fail-on': optionalKey('The gates that fail the check. Default: new-cycle.', gateList),
  'max-depth': optionalKey(
    'Fail when a project has more levels than this.',
    wholeNumber(RANGES['max-depth']),
  ),
  select: optionalKey('Which units the matrices hold. Default: all.', choice(SELECTIONS)),
  stages: optionalKey('How many chained stages to fill.', wholeNumber(RANGES.stages)),
  'max-jobs': optionalKey('The most jobs in one stage.', wholeNumber(RANGES['max-jobs'])),
  ...scheduleKeys,
  ...gateKeys,
  ...taskKeys,
});

export type ConfigValues = v.InferOutput<typeof configSchema>;

/** The checked content of the config file; empty when there is none. */
export type Config = ConfigValues & {
  /** Where the file is, when there is one. */
  readonly file?: { readonly path: string; lineOf(keys: readonly (string | number)[]): number };
};
