import * as v from 'valibot';
import { oneOrMany, optionalKey, section, text } from './schema-parts.js';

const WEEK = 604_800;
const SECONDS_ADVICE = `must be a number of seconds from 0 to ${WEEK}, such as 90.`;
const seconds = v.pipe(
  v.number(SECONDS_ADVICE),
  v.minValue(0, SECONDS_ADVICE),
  v.maxValue(WEEK, SECONDS_ADVICE),
);

/** The keys of the config file for scheduling. */
export const scheduleKeys = {
  'startup-seconds': optionalKey('What a job spends before its first unit. Default: 20.', seconds),
  durations: optionalKey(
    'Seconds that units take, by name or by a glob of names or paths. They override recorded and estimated times.',
    v.record(v.string(), seconds, 'must be a mapping of units to seconds.'),
  ),
  affected: optionalKey(
    'How changed files map to units.',
    section({
      global: optionalKey('Globs of files and folders whose change affects every unit.', oneOrMany(text)),
      ignore: optionalKey('Globs of files and folders whose change affects no unit.', oneOrMany(text)),
    }),
  ),
};
