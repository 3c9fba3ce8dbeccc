// A config is never run. Its text is evaluated to these values, as far as the text alone decides them.

export type Callable = (args: readonly Value[]) => Value;
export type ObjectValue = Map<string, Value>;

/** `undefined` stands for every value that is unknown, such as an environment variable. */
export type Value = string | number | boolean | null | undefined | RegExp | Value[] | ObjectValue | Callable;

const MAX_STEPS = 200_000;
const MAX_DEPTH = 200;

export class BudgetError extends Error {}

/** Limits the work for one config, so that no text can make the evaluator loop or fill the memory. */
export class Budget {
  private steps = 0;
  private depth = 0;

  spend(steps: number): void {
    this.steps += steps;
    if (this.steps > MAX_STEPS) throw new BudgetError();
  }

  /** Runs one step of a recursion. The result is unknown if the recursion is too deep. */
  descend<Result>(step: () => Result): Result | undefined {
    this.spend(1);
    if (this.depth >= MAX_DEPTH) return undefined;
    this.depth++;
    const result = step();
    this.depth--;
    return result;
  }
}

/** Returns the value below these keys of nested objects. */
export function getProperty(object: Value, ...keys: string[]): Value {
  let value = object;
  for (const key of keys) value = value instanceof Map ? value.get(key) : undefined;
  return value;
}

export function getString(object: Value, ...keys: string[]): string | undefined {
  const value = getProperty(object, ...keys);
  return typeof value === 'string' ? value : undefined;
}

export function listEntries(value: Value): [string, Value][] {
  return value instanceof Map ? [...value] : [];
}

/** Returns the items of an array, or any other value as a list of one. */
export function listItems(value: Value): Value[] {
  return Array.isArray(value) ? value : [value];
}

/** Many configs are functions of the environment. This calls such a function with unknown arguments. */
export function callIfFunction(value: Value): Value {
  return typeof value === 'function' ? value([undefined, undefined]) : value;
}

/** Merges two configs as `mergeConfig` and `webpack-merge` do. An unknown value gives way to a known one. */
export function mergeDeeply(earlier: Value, later: Value, budget: Budget): Value {
  if (Array.isArray(earlier) && Array.isArray(later)) {
    budget.spend(earlier.length + later.length);
    return [...earlier, ...later];
  }
  if (!(earlier instanceof Map && later instanceof Map)) return later ?? earlier;
  budget.spend(earlier.size);
  const merged = new Map(earlier);
  for (const [key, value] of later) {
    merged.set(
      key,
      budget.descend(() => mergeDeeply(earlier.get(key), value, budget)),
    );
  }
  return merged;
}

/**
 * Returns what is known of a value that is one of two. They must agree, except that with `keepsUnshared` a property
 * that only one of them has is kept: one branch of a config function often leaves out what the other sets.
 */
export function joinAlternatives(left: Value, right: Value, keepsUnshared: boolean, budget: Budget): Value {
  if (left === right) return left;
  const join = (one: Value, other: Value): Value =>
    budget.descend(() => joinAlternatives(one, other, keepsUnshared, budget));
  if (left instanceof RegExp && right instanceof RegExp)
    return left.source === right.source ? left : undefined;
  if (Array.isArray(left) && Array.isArray(right)) return left.map((item, index) => join(item, right[index]));
  if (!(left instanceof Map && right instanceof Map)) return undefined;
  const joined: ObjectValue = new Map();
  for (const key of new Set([...left.keys(), ...right.keys()])) {
    budget.spend(1);
    if (left.has(key) && right.has(key)) joined.set(key, join(left.get(key), right.get(key)));
    else if (keepsUnshared) joined.set(key, left.get(key) ?? right.get(key));
  }
  return joined;
}
