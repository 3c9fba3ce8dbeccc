// Builds the graph of a Termux package tree. docs/ecosystems/termux.md states the algorithm.
import { sorted } from '../../common/order.js';
import { childPath } from '../../common/paths.js';
import type { Problem, ProjectGraph, Unit } from '../../model/graph.js';
import type { ProjectContext } from '../shared/ecosystem.js';
import { resolveEntry } from './entries.js';
import { type Definition, defineNames, type Names } from './resolve/names.js';
import { findProblems } from './resolve/problems.js';
import { createRequirementLookup, type RequirementLookup } from './resolve/requirements.js';
import { BuildOrderWalk, type ResolvedPackage } from './resolve/walk.js';
import { REPO_FILE, readTree, type SourcePackage, type Tree } from './tree/tree.js';

/** What the tree's names mean, once it is decided which packages are built from source. */
interface Resolver {
  readonly names: Names;
  readonly definitions: readonly Definition[];
  readonly getRequirements: RequirementLookup;
  readonly walk: BuildOrderWalk;
}

/** The units that the entries stand for, and the metapackages on the way to them. */
interface Roots {
  readonly units: readonly Definition[];
  readonly metapackages: readonly Definition[];
}

export function readGraph(context: ProjectContext): ProjectGraph {
  const tree = readTree(context);
  const arch = context.options.arch as string;
  const isOffline = context.options.mode === 'offline';
  let resolver = createResolver(tree, context, () => isOffline);
  const entries = context.entries.flatMap((entry) => {
    const name = resolveEntry(entry, tree.sourcePackages, resolver.names);
    return name === undefined ? [] : { text: entry.text, name };
  });
  const entryNames = entries.map(({ name }) => name);
  if (!isOffline && entryNames.length > 0) {
    // In online mode, the entries are still built from source. Only their dependencies are downloaded.
    const entryPackages = findRoots(entryNames, resolver).units.filter(({ subpackage }) => !subpackage);
    const built = new Set(entryPackages.map(({ sourcePackage }) => sourcePackage));
    resolver = createResolver(tree, context, (sourcePackage) => built.has(sourcePackage));
  }

  const { names, definitions, getRequirements, walk } = resolver;
  const roots = context.entries.length > 0 ? findRoots(entryNames, resolver) : undefined;
  const order = walk.postOrder(roots?.units ?? definitions.filter(({ isUnit }) => isUnit));
  const used = roots ? listUsedDefinitions(roots, order) : definitions;
  return {
    units: order.map((resolved) => buildUnit(resolved, context)),
    order: order.map(({ owner }) => owner.name),
    roots: roots && sorted(new Set(roots.units.map(({ name }) => name))),
    usedEntries: entries.map(({ text }) => text),
    sourceFolders: tree.folders,
    inputs: [childPath(context.folder, REPO_FILE)],
    problems: tree.problems.concat(
      names.problems,
      entryNames.filter((name) => !names.defined.has(name)).map((name) => describeExcludedEntry(name, arch)),
      findProblems(used, { names, getRequirements, arch, hasMissingFolder: tree.hasMissingFolder }),
    ),
  };
}

function createResolver(
  tree: Tree,
  context: ProjectContext,
  isBuilt: (sourcePackage: SourcePackage) => boolean,
): Resolver {
  const names = defineNames(tree.sourcePackages, context.folder, isBuilt);
  const definitions = [...new Set(names.defined.values())];
  const getRequirements = createRequirementLookup(names);
  const metapackages = definitions.filter(({ isUnit }) => !isUnit);
  return { names, definitions, getRequirements, walk: new BuildOrderWalk(metapackages, getRequirements) };
}

function findRoots(entryNames: readonly string[], { names, walk }: Resolver): Roots {
  const named = entryNames.flatMap((name) => names.defined.get(name) ?? []);
  const expanded = named.filter(({ isUnit }) => !isUnit).map((metapackage) => walk.resolve(metapackage));
  return {
    units: named.filter(({ isUnit }) => isUnit).concat(expanded.flatMap(({ targets }) => [...targets])),
    metapackages: expanded.flatMap(({ owner, metapackages }) => [owner, ...metapackages]),
  };
}

function listUsedDefinitions(roots: Roots, order: readonly ResolvedPackage[]): Definition[] {
  const reached = order.flatMap(({ owner, metapackages }) => [owner, ...metapackages]);
  return [...new Set([...roots.metapackages, ...reached])];
}

function buildUnit({ owner, edges, metapackages }: ResolvedPackage, { snapshot }: ProjectContext): Unit {
  const { name, sourcePackage, subpackage, scripts } = owner;
  const otherFolders = new Set(
    [sourcePackage, ...scripts].flatMap(({ referencedFolders }) => referencedFolders),
  );
  otherFolders.delete(sourcePackage.folder);
  return {
    name,
    path: (subpackage ?? sourcePackage).path,
    folder: sourcePackage.folder,
    sources: scripts.map(({ path }) => path),
    inputs: [
      ...[...metapackages].flatMap((metapackage) => metapackage.scripts.map(({ path }) => path)),
      ...[...otherFolders].flatMap((folder) => snapshot.filesUnder(folder)),
    ],
    edges,
  };
}

function describeExcludedEntry(name: string, arch: string): Problem {
  const message = `The entry ${name} is not built for ${arch}, so nothing is planned for it. Set the option "termux.arch" to another architecture.`;
  return { severity: 'warning', code: 'excluded-entry', message };
}
