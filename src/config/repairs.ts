// People quote numbers, write "yes" for true, and list values with commas. This file converts such values.
import type * as v from 'valibot';
import type { KeyPath } from '../common/documents/document.js';
import { splitList } from './settings.js';

const BOOLEANS: ReadonlyMap<string, boolean> = new Map([
  ['true', true],
  ['yes', true],
  ['on', true],
  ['false', false],
  ['no', false],
  ['off', false],
]);

/** These keys take words from a fixed list, so a comma or space can only be a separator. */
const WORD_LIST_KEYS: readonly unknown[] = ['ecosystem', 'fail-on'];

type Container = Record<string | number, unknown>;

/** Replaces, in place, each value that the schema refused and whose meaning is certain. */
export function repairValues(
  config: unknown,
  issues: readonly v.BaseIssue<unknown>[],
  parent: KeyPath = [],
): void {
  for (const issue of issues) {
    const keys = [...parent, ...listKeys(issue)];
    if (issue.issues) {
      repairValues(config, issue.issues, keys);
      continue;
    }
    const key = keys.at(-1);
    if (key === undefined || typeof issue.input !== 'string') continue;
    const container = keys
      .slice(0, -1)
      .reduce((value, segment) => (value as Container)[segment], config) as Container;
    // An issue can also be about a key of a mapping, which must stay as it is.
    if (container[key] === issue.input) container[key] = convertText(issue.input, issue.type, key);
  }
}

export function listKeys(issue: v.BaseIssue<unknown>): KeyPath {
  return (issue.path ?? []).map((segment) => segment.key as string | number);
}

function convertText(text: string, expectedType: string, key: string | number): unknown {
  const word = text.trim().toLowerCase();
  const expectsNumber = expectedType === 'number' || (expectedType === 'literal' && key === 'version');
  if (expectsNumber && /^\d+(\.\d+)?$/.test(word)) return Number(word);
  if (expectedType === 'boolean') return BOOLEANS.get(word) ?? text;
  if (expectedType !== 'picklist') return text;
  return WORD_LIST_KEYS.includes(key) && /[\s,]/.test(text) ? splitList([text]) : text.trim();
}
