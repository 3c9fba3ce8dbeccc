import { sorted } from '../../common/order.js';
import type { ForeignModule, ProjectGraph } from '../../model/graph.js';
import type { ProjectContext } from '../shared/ecosystem.js';
import { limitToEntries } from '../shared/entries.js';
import { projectInputs } from './affected.js';
import { readSources } from './libraries/libraries.js';
import { Linker } from './libraries/linker.js';
import { sdkLibraries } from './libraries/platforms.js';
import { coarseModules, fineModules, mergeCycles } from './modules/modules.js';
import { namingOf, unitsOf, unsupportedUses } from './modules/units.js';
import { orderOutsidePackages } from './pub/external-packages.js';
import { readProject } from './pub/project.js';

export function readGraph(context: ProjectContext): ProjectGraph {
  const { snapshot, host, options } = context;
  const platform = options.platform as string;
  const project = readProject(context);
  const sources = readSources(context, project);
  const linker = new Linker(project, sources, sdkLibraries(platform, project.hasFlutter));
  const libraries = [...sources.libraries.values()].map((library) => linker.link(library));
  const naming = namingOf(context, project, libraries);
  const unmerged = options.strategy === 'coarse' ? coarseModules(libraries, naming) : fineModules(libraries);
  const modules = mergeCycles(unmerged, naming);
  const units = unitsOf(project.root, modules);
  const graph: ProjectGraph = {
    units,
    cycleNodes: libraries.map(({ name, path, edges }) => ({ name, path, edges })),
    sourceFolders: sorted(sources.folders),
    inputs: projectInputs(project, linker.loose),
    foreignModules: sorted(linker.foreign.keys()).map((uri) => linker.foreign.get(uri) as ForeignModule),
    packages: project.resolution ? orderOutsidePackages(snapshot, host, project, project.resolution) : [],
    problems: [...project.problems, ...unsupportedUses(modules, units, platform)].filter(
      ({ path }) => !context.isExcluded(path ?? ''),
    ),
  };
  return limitToEntries(graph, context.entries);
}
