// Makes one unit of each module, named after the module's primary source.
import { getOrCreate } from '../../../common/collections.js';
import { compareText, sortedUnique } from '../../../common/order.js';
import { relativePath } from '../../../common/paths.js';
import type { Edge, Unit } from '../../../model/graph.js';
import type { ProjectContext } from '../../shared/ecosystem.js';
import type { LinkedLibrary } from '../libraries/linker.js';
import { findOwningPackage } from '../pub/packages.js';
import type { Project } from '../pub/project.js';
import type { Module, Naming } from './modules.js';
import { listPackageInputs } from './package-inputs.js';

export function createNaming(
  context: ProjectContext,
  project: Project,
  libraries: readonly LinkedLibrary[],
): Naming {
  // Broken code can give a part two owners, or declare a library as a part. Unit names must still be distinct.
  const owners = new Map(libraries.map((library) => [library.path, library]));
  for (const library of libraries) {
    for (const part of library.parts) if (!owners.has(part)) owners.set(part, library);
  }
  const sortKeys = new Map<string, string>();
  return {
    mayBeNamedAfter: (part, library) => owners.get(part) === library && !context.isExcluded(part),
    getSortKey: (path) =>
      getOrCreate(sortKeys, path, () => {
        const { name = '', folder = '' } = findOwningPackage(project.byFolder, path) ?? {};
        return `${name}\0${relativePath(folder, path)}\0${folder}`;
      }),
  };
}

export function buildUnits(project: Project, modules: readonly Module[]): Unit[] {
  const unitOfLibrary = new Map<string, string>();
  for (const { primary, libraries } of modules) {
    for (const { name } of libraries) unitOfLibrary.set(name, relativePath(project.root, primary));
  }
  const packageInputs = listPackageInputs(
    project,
    modules.flatMap(({ libraries }) => libraries),
  );
  return modules.map(({ primary, libraries }): Unit => {
    const name = relativePath(project.root, primary);
    const edges: Edge[] = [];
    for (const library of libraries.toSorted((left, right) => compareText(left.path, right.path))) {
      for (const edge of library.edges) {
        const to = unitOfLibrary.get(edge.to) as string;
        if (to !== name) edges.push({ ...edge, to, standsFor: [library.name, edge.to] });
      }
    }
    const owners = new Set(libraries.map(({ owner }) => owner));
    const inputs = [...owners].flatMap((owner) => packageInputs.get(owner) ?? []);
    return {
      name,
      path: primary,
      sources: sortedUnique(libraries.flatMap(({ path, parts }) => [path, ...parts])),
      inputs,
      edges,
      hasMain: libraries.some(({ hasMain }) => hasMain),
    };
  });
}
