// Builds the graph of one Dart project: packages, then libraries, then modules, then units.
import { compareText, sorted } from '../../common/order.js';
import type { CycleSeverity, ProjectGraph } from '../../model/graph.js';
import type { ProjectContext } from '../shared/ecosystem.js';
import { limitToEntries } from '../shared/entries.js';
import { listProjectInputs } from './affected.js';
import { readSources } from './libraries/libraries.js';
import { type LinkedLibrary, Linker } from './libraries/linker.js';
import { listSdkLibraries } from './libraries/platforms.js';
import { findUnsupportedImports } from './libraries/unsupported-imports.js';
import { buildCoarseModules, buildFineModules, mergeCycles } from './modules/modules.js';
import { buildUnits, createNaming } from './modules/units.js';
import { orderExternalPackages } from './pub/external-packages.js';
import { readProject } from './pub/project.js';

export function readGraph(context: ProjectContext): ProjectGraph {
  const { host, options } = context;
  const platform = options.platform as string;
  const project = readProject(context);
  const sources = readSources(context, project);
  const linker = new Linker(project, sources, listSdkLibraries(platform, project.hasFlutter));
  const libraries = [...sources.libraries.values()].map((library) => linker.link(library));
  const naming = createNaming(context, project, libraries);
  const modules =
    options.strategy === 'coarse' ? buildCoarseModules(libraries, naming) : buildFineModules(libraries);
  const packages = orderExternalPackages(project, host);
  const problems = [...project.problems, ...findUnsupportedImports(libraries, platform)];
  const graph: ProjectGraph = {
    units: buildUnits(project, mergeCycles(modules, naming)),
    cycleNodes: libraries.map(({ name, path, edges }) => ({ name, path, edges })),
    classifyCycle: options['package-cycles'] === 'fail' ? undefined : createCycleClassifier(libraries),
    sourceFolders: sorted(sources.folders),
    inputs: listProjectInputs(project, linker.importedNonUnits),
    foreignModules: [...linker.foreignModules.values()].sort((left, right) =>
      compareText(left.name, right.name),
    ),
    packages,
    importCounts: linker.importCounts,
    problems: problems.filter(({ path }) => !context.isExcluded(path ?? '')),
  };
  return limitToEntries(graph, context.entries);
}

/** A cycle inside one package is ordinary Dart. One that spans packages keeps the ecosystem's severity. */
function createCycleClassifier(
  libraries: readonly LinkedLibrary[],
): (members: readonly string[]) => CycleSeverity | undefined {
  const owners = new Map(libraries.map(({ name, owner }) => [name, owner]));
  return (members) => {
    const packages = new Set(members.map((name) => owners.get(name)));
    return packages.size === 1 ? 'legal' : undefined;
  };
}
