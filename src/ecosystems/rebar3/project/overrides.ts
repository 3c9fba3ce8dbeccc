// Applies the `overrides` of rebar.config, with which a project changes the deps of other apps.
import { groupBy } from '../../../common/collections.js';
import { asAtom, asList, asTuple, findValues, serializeTerm, type Term } from '../terms/term.js';
import { type Dep, parseDeps } from './deps.js';

const OPERATIONS = ['override', 'add', 'del'] as const;

export interface Override {
  readonly operation: (typeof OPERATIONS)[number];
  /** The app that it applies to, or `undefined` for every app. */
  readonly app: string | undefined;
  readonly deps: readonly Dep[];
}

/** Parses the entries of an `overrides` list that change `deps`. */
export function parseOverrides(entries: readonly Term[], path: string): Override[] {
  return entries.flatMap((entry) => {
    const items = asTuple(entry);
    const operation = OPERATIONS.find((known) => known === asAtom(items[0]));
    const app = items.length === 3 ? asAtom(items[1]) : undefined;
    if (operation === undefined || items.length !== (app === undefined ? 2 : 3)) return [];
    return findValues(asList(items.at(-1)), 'deps').map((list) => ({
      operation,
      app,
      deps: parseDeps(list, path),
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
    const findDepLists = (operation: Override['operation']): (readonly Dep[])[] =>
      overrides
        .filter((rule) => rule.app === target && rule.operation === operation)
        .map((rule) => rule.deps);
    const added = findDepLists('add').reverse().flat();
    deps = removeDeps([...added, ...(findDepLists('override').at(-1) ?? deps)], findDepLists('del').flat());
  }
  return deps;
}

/** Each deletion removes one dep that is written exactly like it. A lock entry has another form, so it matches by name. */
function removeDeps(deps: readonly Dep[], deleted: readonly Dep[]): readonly Dep[] {
  if (deleted.length === 0) return deps;
  const unused = groupBy(deleted, (dep) => serializeTerm(dep.written));
  const names = new Set(deleted.filter((dep) => asTuple(dep.written).length !== 2).map((dep) => dep.to));
  return deps.filter((dep) =>
    dep.level === undefined ? !unused.get(serializeTerm(dep.written))?.pop() : !names.has(dep.to),
  );
}
