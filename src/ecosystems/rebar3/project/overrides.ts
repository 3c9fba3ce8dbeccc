import { groupBy } from '../../../common/collections.js';
import { atomOf, listOf, spell, type Term, tupleOf, valuesOf } from '../terms/term.js';
import { type Dep, depsIn } from './deps.js';

const OPERATIONS = ['override', 'add', 'del'] as const;

export interface Override {
  readonly operation: (typeof OPERATIONS)[number];
  /** Nothing: every app. */
  readonly app: string | undefined;
  readonly deps: readonly Dep[];
}

/** Those entries of an `overrides` list that change `deps`. */
export function overridesIn(entries: readonly Term[], path: string): Override[] {
  return entries.flatMap((entry) => {
    const items = tupleOf(entry);
    const operation = OPERATIONS.find((known) => known === atomOf(items[0]));
    const app = items.length === 3 ? atomOf(items[1]) : undefined;
    if (operation === undefined || items.length !== (app === undefined ? 2 : 3)) return [];
    return valuesOf(listOf(items.at(-1)), 'deps').map((list) => ({
      operation,
      app,
      deps: depsIn(list, path),
    }));
  });
}

/** Replaces, adds and deletes, in that order: first by the forms for all apps, then by those for this one. */
export function applyOverrides(
  app: string,
  own: readonly Dep[],
  overrides: readonly Override[],
): readonly Dep[] {
  let deps = own;
  for (const target of [undefined, app]) {
    const lists = (operation: Override['operation']): (readonly Dep[])[] =>
      overrides
        .filter((rule) => rule.app === target && rule.operation === operation)
        .map((rule) => rule.deps);
    const added = lists('add').reverse().flat();
    deps = without([...added, ...(lists('override').at(-1) ?? deps)], lists('del').flat());
  }
  return deps;
}

/** Each deletion takes one dep that is spelled as it is. A lock entry has no such spelling, and goes by its name. */
function without(deps: readonly Dep[], deleted: readonly Dep[]): readonly Dep[] {
  if (deleted.length === 0) return deps;
  const unused = groupBy(deleted, (dep) => spell(dep.written));
  const names = new Set(deleted.filter((dep) => tupleOf(dep.written).length !== 2).map((dep) => dep.to));
  return deps.filter((dep) =>
    dep.level === undefined ? !unused.get(spell(dep.written))?.pop() : !names.has(dep.to),
  );
}
