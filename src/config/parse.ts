// Parses and checks the text of buildplan.yml.
import * as v from 'valibot';
import { isRecord } from '../common/collections.js';
import type { KeyPath } from '../common/documents/document.js';
import { explainOddSpace, findPastedCharacterError } from '../common/documents/pasted-characters.js';
import { parseYaml } from '../common/documents/yaml.js';
import { InputError } from '../common/errors.js';
import { findOptionError } from './options.js';
import { listKeys, repairValues } from './repairs.js';
import { type Config, type ConfigValues, configSchema } from './schema.js';
import { ECOSYSTEM_NAMES, readConfigOptions } from './settings.js';

type LineFinder = (keys: KeyPath) => number;

/** Throws an `InputError` that names the line and key of the first error. */
export function parseConfig(text: string, path: string): Config {
  try {
    return parseText(text, path);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw explainOddSpace(text, path, error, (other) => parseText(other, path)) ?? error;
  }
}

function parseText(text: string, path: string): Config {
  const { value, lineOf } = parseYaml(text, path);
  if (value !== null && !isRecord(value)) {
    const message = 'the file must be a mapping of keys to values, such as "fail-on: new-cycle".';
    throw new InputError(message, { path, line: 1 });
  }
  const config = checkSchema(normalize(value ?? {}), path, lineOf);
  const pasted = findPastedCharacterError(config);
  if (pasted) throw new InputError(pasted.message, { path, line: lineOf(pasted.keys) });
  for (const [name, option] of Object.entries(readConfigOptions(config))) {
    const error = findOptionError(name, option);
    if (!error) continue;
    // The option may be written as one key, or nested under its ecosystem.
    const line = Math.max(lineOf(['options', name]), lineOf(['options', ...name.split('.')]));
    throw new InputError(error, { path, line });
  }
  return { ...config, file: { path, lineOf } };
}

function checkSchema(value: Record<string, unknown>, path: string, lineOf: LineFinder): ConfigValues {
  const firstTry = v.safeParse(configSchema, value);
  if (firstTry.success) return firstTry.output;
  repairValues(value, firstTry.issues);
  const result = v.safeParse(configSchema, value);
  if (result.success) return result.output;
  // A misspelt key also leaves the right one missing, and the misspelling is the better message.
  const { keys, message } = explainIssue(
    result.issues.find((issue) => issue.expected === 'never') ?? result.issues[0],
  );
  throw new InputError(`"${keys.join('.')}" ${message}`.trim(), { path, line: lineOf(keys) });
}

/** Drops the keys that have no value, and flattens options that are nested under their ecosystem. */
function normalize(config: Record<string, unknown>): Record<string, unknown> {
  const normalized = Object.fromEntries(Object.entries(config).filter(([, value]) => value !== null));
  if (!isRecord(normalized.options)) return normalized;
  const options = Object.entries(normalized.options).flatMap(([name, value]): [string, unknown][] => {
    if (!ECOSYSTEM_NAMES.includes(name) || !isRecord(value)) return [[name, value]];
    return Object.entries(value).map(([key, inner]) => [`${name}.${key}`, inner]);
  });
  return { ...normalized, options: Object.fromEntries(options) };
}

/** When every branch of a union fails, the one that got furthest into the value has the best message. */
function explainIssue(issue: v.BaseIssue<unknown>): { keys: KeyPath; message: string } {
  const keys = listKeys(issue);
  const branch = issue.issues?.find((inner) => inner.path?.length) ?? issue.issues?.[0];
  if (!branch) return { keys, message: issue.message };
  const inner = explainIssue(branch);
  return { keys: [...keys, ...inner.keys], message: inner.message };
}
