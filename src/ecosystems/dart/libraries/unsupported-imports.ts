import { baseName } from '../../../common/paths.js';
import { buildNodeGraph, idsOf, namesOf } from '../../../graph/digraph.js';
import { findReachable } from '../../../graph/paths.js';
import type { Problem } from '../../../model/graph.js';
import type { LinkedLibrary, UriReference } from './linker.js';
import { listSdkLibraries } from './platforms.js';

const COMMAND_LINE_FOLDERS: ReadonlySet<string> = new Set(['bin', 'tool']);
const BROWSER_URIS: ReadonlySet<string> = new Set(
  [...listSdkLibraries('web', true)].map((name) => `dart:${name}`),
);

/** Warns of each `dart:` library that the platform does not support. It matters only when a program reaches it. */
export function findUnsupportedImports(libraries: readonly LinkedLibrary[], platform: string): Problem[] {
  const importers = libraries.filter(({ unsupportedImports }) => unsupportedImports.length > 0);
  if (importers.length === 0) return [];
  const graph = buildNodeGraph(libraries);
  const findReached = (roots: readonly LinkedLibrary[]): Set<string> => {
    const ids = idsOf(
      graph,
      roots.map(({ name }) => name),
    );
    return new Set(namesOf(graph, [...findReachable(graph.next, ids)]));
  };
  const programs = libraries.filter(({ hasMain }) => hasMain);
  const reachedByPrograms = findReached(programs);
  const reachedByCommands = findReached(
    programs.filter(({ folder }) => COMMAND_LINE_FOLDERS.has(baseName(folder))),
  );
  return importers.flatMap((library) => {
    const reported = library.unsupportedImports.filter(({ uri }) => {
      // The VM is only the default. Any other program that uses a browser library is simply meant for the browser.
      const reached = platform === 'vm' && BROWSER_URIS.has(uri) ? reachedByCommands : reachedByPrograms;
      return reached.has(library.name);
    });
    return describeImports(library, reported, platform);
  });
}

/** Returns one problem for each URI, at its first import. */
function describeImports(
  { name, path }: LinkedLibrary,
  imports: readonly UriReference[],
  platform: string,
): Problem[] {
  const problems = new Map<string, Problem>();
  for (const { uri, line } of imports) {
    if (problems.has(uri)) continue;
    const message =
      `${name} imports "${uri}", which the ${platform} platform does not support, and a program needs this file. ` +
      'Import it conditionally, or set the option "dart.platform".';
    problems.set(uri, { severity: 'warning', code: 'unsupported-library', message, path, line });
  }
  return [...problems.values()];
}
