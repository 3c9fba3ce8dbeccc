import { sorted } from '../../common/order.js';
import { childPath } from '../../common/paths.js';
import type { Problem, ProjectGraph, Unit } from '../../model/graph.js';
import type { ProjectContext } from '../shared/ecosystem.js';
import { nameOfEntry } from './entries.js';
import { type Definition, defineNames, type Names } from './resolve/names.js';
import { findProblems } from './resolve/problems.js';
import { type NeedsOf, needsFinder } from './resolve/requirements.js';
import { type Resolved, Walk } from './resolve/walk.js';
import { REPO_FILE, type Recipe, readTree, type Tree } from './tree/tree.js';

/** The tree's names, given which packages are compiled, and a walk that has not begun. */
interface View {
  readonly names: Names;
  readonly definitions: readonly Definition[];
  readonly needsOf: NeedsOf;
  readonly walk: Walk;
}

export function readGraph(context: ProjectContext): ProjectGraph {
  const tree = readTree(context);
  const arch = context.options.arch as string;
  const isOffline = context.options.mode === 'offline';
  let view = viewOf(tree, context, () => isOffline);
  const entries = context.entries.flatMap((entry) => {
    const name = nameOfEntry(entry, tree.recipes, view.names);
    return name === undefined ? [] : { text: entry.text, name };
  });
  const named = entries.map(({ name }) => name);
  if (!isOffline && named.length > 0) {
    const built = recipesOf(startsFor(named, view).units);
    view = viewOf(tree, context, (recipe) => built.has(recipe));
  }

  const isWhole = context.entries.length === 0;
  const starts = startsFor(named, view);
  const order = view.walk.postOrder(isWhole ? view.definitions.filter(({ isUnit }) => isUnit) : starts.units);
  const used = isWhole
    ? view.definitions
    : [
        ...new Set([
          ...starts.metapackages,
          ...order.flatMap(({ owner, metapackages }) => [owner, ...metapackages]),
        ]),
      ];
  return {
    units: order.map((resolved) => unitOf(resolved, context)),
    order: order.map(({ owner }) => owner.name),
    roots: isWhole ? undefined : sorted(new Set(starts.units.map(({ name }) => name))),
    usedEntries: entries.map(({ text }) => text),
    sourceFolders: tree.folders,
    inputs: [childPath(context.folder, REPO_FILE)],
    problems: tree.problems.concat(
      view.names.problems,
      named.filter((name) => !view.names.defined.has(name)).map((name) => excludedEntry(name, arch)),
      findProblems(used, { ...view, arch, isPartial: tree.isPartial }),
    ),
  };
}

function viewOf(tree: Tree, context: ProjectContext, isBuilt: (recipe: Recipe) => boolean): View {
  const names = defineNames(tree.recipes, context.folder, isBuilt);
  const definitions = [...new Set(names.defined.values())];
  const needsOf = needsFinder(names);
  const metapackages = definitions.filter(({ isUnit }) => !isUnit);
  return { names, definitions, needsOf, walk: new Walk(metapackages, needsOf) };
}

/** The units that these names stand for, and the metapackages on the way to them. */
function startsFor(
  named: readonly string[],
  { names, walk }: View,
): { units: Definition[]; metapackages: Definition[] } {
  const given = named.flatMap((name) => names.defined.get(name) ?? []);
  const virtual = given.filter(({ isUnit }) => !isUnit).map((metapackage) => walk.resolve(metapackage));
  return {
    units: given.filter(({ isUnit }) => isUnit).concat(virtual.flatMap(({ targets }) => [...targets])),
    metapackages: virtual.flatMap(({ owner, metapackages }) => [owner, ...metapackages]),
  };
}

function recipesOf(units: readonly Definition[]): Set<Recipe> {
  return new Set(units.filter(({ subpackage }) => !subpackage).map(({ recipe }) => recipe));
}

function unitOf({ owner, edges, metapackages }: Resolved, { snapshot }: ProjectContext): Unit {
  const { name, recipe, subpackage, scripts } = owner;
  const borrowed = new Set([recipe, ...scripts].flatMap(({ borrows }) => borrows));
  borrowed.delete(recipe.folder);
  return {
    name,
    path: (subpackage ?? recipe).path,
    folder: recipe.folder,
    sources: scripts.map(({ path }) => path),
    inputs: [
      ...[...metapackages].flatMap((metapackage) => metapackage.scripts.map(({ path }) => path)),
      ...[...borrowed].flatMap((folder) => snapshot.filesUnder(folder)),
    ],
    edges,
  };
}

function excludedEntry(name: string, arch: string): Problem {
  const message = `The entry ${name} is not built for ${arch}, so nothing is planned for it. Set the option "arch" to another.`;
  return { severity: 'warning', code: 'excluded-entry', message };
}
