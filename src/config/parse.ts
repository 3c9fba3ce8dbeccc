import * as v from 'valibot';
import { isRecord } from '../common/collections.js';
import type { KeyPath } from '../common/documents/document.js';
import { parseYaml } from '../common/documents/yaml.js';
import { InputError } from '../common/errors.js';
import { findOptionError } from './options.js';
import { type Config, configSchema } from './schema.js';
import { readConfigOptions, splitList } from './settings.js';

/** Throws an `InputError` that names the line and key of the first fault. */
export function parseConfig(text: string, path: string): Config {
  const { value, lineOf } = parseYaml(text, path);
  if (value !== null && !isRecord(value)) {
    throw new InputError('the file must be a mapping of keys to values, such as "fail-on: new-cycle".', {
      path,
      line: 1,
    });
  }
  const result = v.safeParse(configSchema, tidy(value ?? {}));
  if (!result.success) {
    // A misspelt key also leaves the right one missing, and the misspelling is the better message.
    const { keys, message } = explain(
      result.issues.find((issue) => issue.expected === 'never') ?? result.issues[0],
    );
    throw new InputError(`"${keys.join('.')}" ${message}`.trim(), { path, line: lineOf(keys) });
  }
  for (const [key, option] of Object.entries(readConfigOptions(result.output))) {
    const error = findOptionError(key, option);
    if (error) throw new InputError(error, { path, line: lineOf(['options', key]) });
  }
  return { ...result.output, file: { path, lineOf } };
}

/** Takes a key with nothing after it as unset, and `a, b` as a list where the action's input would. */
function tidy(config: Record<string, unknown>): Record<string, unknown> {
  const tidied = Object.fromEntries(Object.entries(config).filter(([, value]) => value !== null));
  for (const key of ['ecosystem', 'fail-on']) {
    const written = tidied[key];
    if (typeof written === 'string' && /[\s,]/.test(written)) tidied[key] = splitList([written]);
  }
  return tidied;
}

/** Of a union's failed branches, the one that got furthest into the value says most. */
function explain(issue: v.BaseIssue<unknown>): { keys: KeyPath; message: string } {
  const keys = (issue.path ?? []).map((step) => step.key as string | number);
  const branch = issue.issues?.find((inner) => inner.path?.length) ?? issue.issues?.[0];
  if (!branch) return { keys, message: issue.message };
  const inner = explain(branch);
  return { keys: [...keys, ...inner.keys], message: inner.message };
}
