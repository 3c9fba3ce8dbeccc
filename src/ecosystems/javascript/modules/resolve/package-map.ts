import { isRecord } from '../../../../common/collections.js';

const MAX_CONDITION_DEPTH = 32;

export interface KeyMatch {
  readonly key: string;
  /** What the key's `*` stands for. Nothing for an exact key. */
  readonly star: string | undefined;
}

/** The exact key, else the pattern with the longest prefix. Node breaks a tie by length, the compiler by order. */
export function matchKey(
  keys: readonly string[],
  name: string,
  tie: 'longest' | 'first',
): KeyMatch | undefined {
  let best: KeyMatch | undefined;
  let bestPrefix = -1;
  for (const key of keys) {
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
  return star === undefined ? target : target.split('*').join(star);
}

/** What an `exports` or `imports` map gives for `.`, `./subpath` or `#name`: one target, or a list of fallbacks. */
export function targetsInMap(map: unknown, name: string, conditions: ReadonlySet<string>): string[] {
  const hasSubpaths = isRecord(map) && Object.keys(map).some((key) => key[0] === '.' || key[0] === '#');
  const entries = hasSubpaths ? map : { '.': map };
  const match = matchKey(Object.keys(entries), name, 'longest');
  if (!match) return [];
  return (choose(entries[match.key], conditions, 0) ?? []).map((target) => fillStar(target, match));
}

/** Nothing when no condition fits, so that the next one is tried. An empty list when `null` blocks the name. */
function choose(value: unknown, conditions: ReadonlySet<string>, depth: number): string[] | undefined {
  if (typeof value === 'string') return [value];
  if (value === null || depth > MAX_CONDITION_DEPTH) return [];
  if (Array.isArray(value)) {
    const fallbacks = value.flatMap((item) => choose(item, conditions, depth + 1) ?? []);
    return fallbacks.length > 0 ? fallbacks : undefined;
  }
  for (const [condition, inner] of isRecord(value) ? Object.entries(value) : []) {
    const chosen =
      condition === 'default' || conditions.has(condition) ? choose(inner, conditions, depth + 1) : undefined;
    if (chosen) return chosen;
  }
  return undefined;
}
