// Matches a specifier against the keys of a map such as `exports` or `imports` in package.json.
import { isRecord } from '../../../../common/collections.js';

const MAX_CONDITION_DEPTH = 32;

/** Returns the strings in a setting that may be one value or a list. */
export function listStrings(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return Array.isArray(value) ? value.filter((item) => typeof item === 'string') : [];
}

export interface KeyMatch {
  readonly key: string;
  /** This is the text that the key's `*` matched, or `undefined` for an exact key. */
  readonly star: string | undefined;
}

/**
 * Returns the exact key, or else the pattern with the longest prefix. Node breaks a tie by length, and TypeScript
 * by order.
 */
export function matchKey(
  keys: readonly string[],
  name: string,
  tie: 'longest' | 'first',
): KeyMatch | undefined {
  let best: KeyMatch | undefined;
  let bestPrefix = -1;
  for (const key of keys) {
    if (key[0] !== name[0] && key[0] !== '*') continue;
    const prefix = key.indexOf('*');
    if (prefix === -1 && key === name) return { key, star: undefined };
    if (prefix === -1 || prefix < bestPrefix || name.length < key.length - 1) continue;
    if (prefix === bestPrefix && (tie === 'first' || key.length <= (best as KeyMatch).key.length)) continue;
    if (!name.startsWith(key.slice(0, prefix)) || !name.endsWith(key.slice(prefix + 1))) continue;
    best = { key, star: name.slice(prefix, name.length - (key.length - prefix - 1)) };
    bestPrefix = prefix;
  }
  return best;
}

export function fillStar(target: string, { star }: KeyMatch): string {
  if (star === undefined) return target;
  const isOnlyStarLast = target !== '' && target.indexOf('*') === target.length - 1;
  return isOnlyStarLast ? target.slice(0, -1) + star : target.split('*').join(star);
}

/** Looks up `.`, `./subpath` or `#name` in an `exports` or `imports` map. Returns the target and any fallbacks. */
export function lookUpTargets(map: unknown, name: string, conditions: ReadonlySet<string>): string[] {
  const hasSubpaths = isRecord(map) && Object.keys(map).some((key) => key[0] === '.' || key[0] === '#');
  const entries = hasSubpaths ? map : { '.': map };
  const match = matchKey(Object.keys(entries), name, 'longest');
  if (!match) return [];
  return (choose(entries[match.key], conditions, 0) ?? []).map((target) => fillStar(target, match));
}

/**
 * Returns `undefined` when no condition matches, so that the next is tried, and an empty list when `null` blocks
 * the name.
 */
function choose(value: unknown, conditions: ReadonlySet<string>, depth: number): string[] | undefined {
  if (typeof value === 'string') return [value];
  if (value === null || depth > MAX_CONDITION_DEPTH) return [];
  if (Array.isArray(value)) {
    const fallbacks = value.flatMap((item) => choose(item, conditions, depth + 1) ?? []);
    return fallbacks.length > 0 ? fallbacks : undefined;
  }
  if (!isRecord(value)) return undefined;
  for (const [condition, inner] of Object.entries(value)) {
    if (condition !== 'default' && !conditions.has(condition)) continue;
    const chosen = choose(inner, conditions, depth + 1);
    if (chosen) return chosen;
  }
  return undefined;
}
