// Groups libraries into modules, by the rules of dart-lang/build. Modules that form a cycle are merged into one.
import { groupBy } from '../../../common/collections.js';
import type { Adjacency } from '../../../graph/digraph.js';
import { findGroups } from '../../../graph/groups.js';
import type { LinkedLibrary } from '../libraries/linker.js';
import { clusterByEntries } from './entry-sets.js';

export interface Module {
  /** The path of the source that the module is named after. */
  readonly primary: string;
  readonly libraries: readonly LinkedLibrary[];
}

export interface Naming {
  /** Returns a key that sorts sources by package name, and then by path in the package. */
  getSortKey(path: string): string;
  /** Says whether the library's module may take the name of this part. */
  mayBeNamedAfter(part: string, library: LinkedLibrary): boolean;
}

export function buildFineModules(libraries: readonly LinkedLibrary[]): Module[] {
  return libraries.map((library) => ({ primary: library.path, libraries: [library] }));
}

/** In each source folder, libraries that the same entrypoints reach share a module. */
export function buildCoarseModules(libraries: readonly LinkedLibrary[], naming: Naming): Module[] {
  const byFolder = groupBy(libraries, ({ folder }) => folder);
  return [...byFolder.values()].flatMap((inFolder) => clusterFolder(inFolder, naming));
}

export function mergeCycles(modules: readonly Module[], naming: Naming): Module[] {
  return findComponents(modules).map((component) => {
    const primaries = component.map(({ primary }) => primary);
    return {
      primary: findLowest(primaries, naming),
      libraries: component.flatMap(({ libraries }) => libraries),
    };
  });
}

function clusterFolder(libraries: readonly LinkedLibrary[], naming: Naming): Module[] {
  const components = findComponents(buildFineModules(libraries)).map((component): Module => {
    const members = component.flatMap((module) => module.libraries);
    const publicMembers = members.filter(({ isPrivate }) => !isPrivate);
    const candidates = (publicMembers.length > 0 ? publicMembers : members).map(({ path }) => path);
    return { primary: findLowest(candidates, naming), libraries: members };
  });
  const isEntry = components.map((component) => component.libraries.some((library) => library.isEntrypoint));
  return clusterByEntries(buildAdjacency(components), isEntry).map(({ nodes, isShared }): Module => {
    const clustered = nodes.map((node) => components[node] as Module);
    if (clustered.length === 1 && !isShared) return clustered[0] as Module;
    const members = clustered.flatMap((component) => component.libraries);
    const sources = members.flatMap((library) => [
      library.path,
      ...library.parts.filter((part) => naming.mayBeNamedAfter(part, library)),
    ]);
    return { primary: findLowest(sources, naming), libraries: members };
  });
}

/** Returns the strongly connected components, each after those that it depends on. */
function findComponents(modules: readonly Module[]): Module[][] {
  return findGroups(buildAdjacency(modules)).members.map((group) =>
    group.map((index) => modules[index] as Module),
  );
}

/** Edges to libraries outside these modules are left out. */
function buildAdjacency(modules: readonly Module[]): Adjacency {
  const moduleOfLibrary = new Map<string, number>();
  for (const [index, { libraries }] of modules.entries()) {
    for (const { name } of libraries) moduleOfLibrary.set(name, index);
  }
  return modules.map(({ libraries }, index) => {
    const targets = new Set<number>();
    for (const { to } of libraries.flatMap(({ edges }) => edges)) {
      const target = moduleOfLibrary.get(to);
      if (target !== undefined && target !== index) targets.add(target);
    }
    return [...targets].sort((left, right) => left - right);
  });
}

function findLowest(paths: readonly string[], { getSortKey }: Naming): string {
  return paths.reduce((lowest, path) => (getSortKey(path) < getSortKey(lowest) ? path : lowest));
}
