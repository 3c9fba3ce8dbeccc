/** Returns the value under `key`. On first use, it is made and stored. */
export function getOrCreate<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  const known = map.get(key);
  if (known !== undefined || map.has(key)) return known as Value;
  const made = make();
  map.set(key, made);
  return made;
}

/** Appends to the list under `key`, which is created on first use. */
export function addTo<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

export function groupBy<Key, Value>(
  values: Iterable<Value>,
  keyOf: (value: Value) => Key,
): Map<Key, Value[]> {
  const groups = new Map<Key, Value[]>();
  for (const value of values) addTo(groups, keyOf(value), value);
  return groups;
}

/** Maps each key to the last value that has it. This is quicker than `new Map` with a list of pairs. */
export function indexBy<Key, Value>(
  values: readonly Value[],
  getKey: (value: Value) => Key,
): Map<Key, Value> {
  const index = new Map<Key, Value>();
  values.forEach((value) => {
    index.set(getKey(value), value);
  });
  return index;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
