import { buildNodeGraph, idsOf, namesOf } from '../../../graph/digraph.js';
import { reachable } from '../../../graph/paths.js';
import type { Problem } from '../../../model/graph.js';
import type { LinkedLibrary } from './linker.js';

/** Warns of each `dart:` library that the platform does not support. It matters only when a program reaches it. */
export function findUnsupportedImports(libraries: readonly LinkedLibrary[], platform: string): Problem[] {
  const importers = libraries.filter(({ unsupportedImports }) => unsupportedImports.length > 0);
  if (importers.length === 0) return [];
  const graph = buildNodeGraph(libraries);
  const programs = libraries.filter(({ hasMain }) => hasMain).map(({ name }) => name);
  const reached = new Set(namesOf(graph, [...reachable(graph.next, idsOf(graph, programs))]));
  return importers
    .filter(({ name }) => reached.has(name))
    .flatMap((library) => describeImports(library, platform));
}

function describeImports({ name, path, unsupportedImports }: LinkedLibrary, platform: string): Problem[] {
  const problems = new Map<string, Problem>();
  for (const { uri, line } of unsupportedImports) {
    if (problems.has(uri)) continue;
    const message =
      `${name} imports "${uri}", which the ${platform} platform does not support, and a program needs this file. ` +
      'Import it conditionally, or set the option "dart.platform".';
    problems.set(uri, { severity: 'warning', code: 'unsupported-library', message, path, line });
  }
  return [...problems.values()];
}
