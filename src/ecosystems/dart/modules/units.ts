// Step 4: one unit for each module, under the name of its primary source.
import { getOrCreate } from '../../../common/collections.js';
import { compareText, sortedUnique } from '../../../common/order.js';
import { relativePath } from '../../../common/paths.js';
import { buildNodeGraph, idsOf, namesOf } from '../../../graph/digraph.js';
import { reachable } from '../../../graph/paths.js';
import type { Edge, Problem, Unit } from '../../../model/graph.js';
import type { ProjectContext } from '../../shared/ecosystem.js';
import type { LinkedLibrary } from '../libraries/linker.js';
import { type Packages, packageHolding } from '../pub/packages.js';
import type { Module, Naming } from './modules.js';

export function namingOf(
  context: ProjectContext,
  packages: Packages,
  libraries: readonly LinkedLibrary[],
): Naming {
  // Broken code can give a part two owners, or declare a library as one. Names must still be distinct.
  const owners = new Map(libraries.map((library) => [library.path, library]));
  for (const library of libraries) for (const part of library.parts) getOrCreate(owners, part, () => library);
  const ranks = new Map<string, string>();
  return {
    mayBeNamedAfter: (part, library) => owners.get(part) === library && !context.isExcluded(part),
    rankOf: (path) =>
      getOrCreate(ranks, path, () => {
        const { name = '', folder = '' } = packageHolding(packages, path) ?? {};
        return `${name}\0${relativePath(folder, path)}\0${folder}`;
      }),
  };
}

export function unitsOf(root: string, modules: readonly Module[]): Unit[] {
  const unitNames = new Map<string, string>();
  for (const { primary, libraries } of modules)
    for (const { name } of libraries) unitNames.set(name, relativePath(root, primary));
  return modules.map(({ primary, libraries }): Unit => {
    const name = relativePath(root, primary);
    const edges = libraries
      .toSorted((left, right) => compareText(left.path, right.path))
      .flatMap(({ name: from, edges }) =>
        edges.map(
          (edge): Edge => ({ ...edge, to: unitNames.get(edge.to) as string, standsFor: [from, edge.to] }),
        ),
      );
    return {
      name,
      path: primary,
      sources: sortedUnique(libraries.flatMap(({ path, parts }) => [path, ...parts])),
      edges: edges.filter(({ to }) => to !== name),
      hasMain: libraries.some(({ hasMain }) => hasMain),
    };
  });
}

/** An absent `dart:` library matters only to a program. `units` are those of `modules`, in order. */
export function unsupportedUses(
  modules: readonly Module[],
  units: readonly Unit[],
  platform: string,
): Problem[] {
  if (!modules.some(({ libraries }) => libraries.some(({ unsupported }) => unsupported.length > 0)))
    return [];
  const graph = buildNodeGraph(units);
  const programs = units.filter(({ hasMain }) => hasMain).map(({ name }) => name);
  const reached = new Set(namesOf(graph, [...reachable(graph.next, idsOf(graph, programs))]));
  return modules
    .filter((_, at) => reached.has((units[at] as Unit).name))
    .flatMap(({ libraries }) => libraries)
    .flatMap(({ name, path, unsupported }) => {
      const firstUses = new Map(unsupported.toReversed().map(({ uri, line }) => [uri, line]));
      return [...firstUses].map(([uri, line]): Problem => {
        const message =
          `${name} uses "${uri}", which the ${platform} platform lacks, and a program needs it. ` +
          'Import it conditionally, or set the "platform" option.';
        return { severity: 'warning', code: 'unsupported-library', message, path, line };
      });
    });
}
