// Steps 2 and 3: libraries become modules, and modules on a cycle become one.
import { groupBy } from '../../../common/collections.js';
import type { Adjacency } from '../../../graph/digraph.js';
import { findGroups } from '../../../graph/groups.js';
import type { LinkedLibrary } from '../libraries/linker.js';
import { clusterByEntries } from './entry-sets.js';

export interface Module {
  /** The path of the source that names it. */
  readonly primary: string;
  readonly libraries: readonly LinkedLibrary[];
}

export interface Naming {
  /** Text whose order by code unit is the order of sources: by package name, then by path in the package. */
  rankOf(path: string): string;
  /** Whether this library's module may take the name of this part. */
  mayBeNamedAfter(part: string, library: LinkedLibrary): boolean;
}

export function fineModules(libraries: readonly LinkedLibrary[]): Module[] {
  return libraries.map((library) => ({ primary: library.path, libraries: [library] }));
}

export function coarseModules(libraries: readonly LinkedLibrary[], naming: Naming): Module[] {
  return [...groupBy(libraries, ({ folder }) => folder).values()].flatMap((ofFolder) => {
    const components = loopsOf(fineModules(ofFolder)).map((loop): Module => {
      const members = loop.flatMap((module) => module.libraries);
      const visible = members.filter(({ isPrivate }) => !isPrivate);
      const candidates = (visible.length > 0 ? visible : members).map(({ path }) => path);
      return { primary: lowest(candidates, naming), libraries: members };
    });
    const isEntry = components.map((component) => component.libraries.some((one) => one.isEntrypoint));
    return clusterByEntries(edgesAmong(components), isEntry).map(({ nodes, isShared }): Module => {
      const gathered = nodes.map((node) => components[node] as Module);
      if (gathered.length === 1 && !isShared) return gathered[0] as Module;
      const members = gathered.flatMap((component) => component.libraries);
      const sources = members.flatMap((library) => [
        library.path,
        ...library.parts.filter((part) => naming.mayBeNamedAfter(part, library)),
      ]);
      return { primary: lowest(sources, naming), libraries: members };
    });
  });
}

export function mergeCycles(modules: readonly Module[], naming: Naming): Module[] {
  return loopsOf(modules).map((loop) => ({
    primary: lowest(
      loop.map(({ primary }) => primary),
      naming,
    ),
    libraries: loop.flatMap(({ libraries }) => libraries),
  }));
}

/** The strongly connected groups, each after those that it depends on. */
function loopsOf(modules: readonly Module[]): Module[][] {
  return findGroups(edgesAmong(modules)).members.map((group) => group.map((at) => modules[at] as Module));
}

/** Edges to libraries in none of these modules are left out. */
function edgesAmong(modules: readonly Module[]): Adjacency {
  const holders = new Map<string, number>();
  for (const [at, { libraries }] of modules.entries())
    for (const { name } of libraries) holders.set(name, at);
  return modules.map(({ libraries }, at) => {
    const targets = new Set<number>();
    for (const { edges } of libraries) for (const { to } of edges) targets.add(holders.get(to) ?? at);
    targets.delete(at);
    return [...targets].sort((left, right) => left - right);
  });
}

function lowest(paths: readonly string[], { rankOf }: Naming): string {
  return paths.reduce((low, path) => (rankOf(path) < rankOf(low) ? path : low));
}
