// Builds the graph of one rebar3 project. Its units are the project's apps.
import { sortedUnique } from '../../common/order.js';
import { joinPath, parentFolder } from '../../common/paths.js';
import { buildNodeGraph, namesOf } from '../../graph/digraph.js';
import { sortAllTopologically } from '../../graph/order.js';
import type { ExternalPackage, GraphNode, ProjectGraph, Unit } from '../../model/graph.js';
import type { ProjectContext } from '../shared/ecosystem.js';
import { limitToEntries } from '../shared/entries.js';
import { linkApps, toEdges } from './edges.js';
import { markPackagesToCompile } from './packages/needs-compile.js';
import { gatherPackages, type Package } from './packages/packages.js';
import { listOutsideInputs, listSharedInputs, listSources } from './project/inputs.js';
import { type Project, readProject } from './project/project.js';

export function readGraph(context: ProjectContext): ProjectGraph {
  const project = readProject(context, context.folder);
  const packages = gatherPackages(project, context.host);
  const linkedApps = linkApps(project);
  const cycleNodes: GraphNode[] = [
    ...linkedApps.map(({ app, requiredEdges }) => ({ name: app.name, path: app.path, edges: requiredEdges })),
    ...packages.map(({ name, found, edges }) => ({
      name,
      path: found?.folder ?? joinPath(context.folder, '_build/default/lib', name),
      edges: toEdges(name, edges),
    })),
  ];
  const units = linkedApps.map(
    ({ app, appEdges }): Unit => ({
      name: app.name,
      path: app.path,
      folder: app.folder,
      edges: appEdges,
      sources: listSources(project, app),
      inputs: listOutsideInputs(project, app),
    }),
  );
  const sourceFolders = project.config.listSourceFolders();
  const graph: ProjectGraph = {
    units,
    cycleNodes,
    packages: orderPackages(packages, cycleNodes),
    inputs: listSharedInputs(project, listPackageFolders(project, packages)),
    sourceFolders: linkedApps
      .flatMap(({ app }) => sourceFolders.map((folder) => project.snapshot.locate(app.folder, folder)))
      .filter((folder) => project.snapshot.isFolder(folder)),
    problems: project.problems,
  };
  return limitToEntries(graph, context.entries);
}

/** Returns the folders of the packages that may be kept in the repository. */
function listPackageFolders({ snapshot }: Project, packages: readonly Package[]): string[] {
  const folders: string[] = [];
  for (const { found, dep } of packages) {
    if (found?.folder !== undefined) folders.push(found.folder);
    if (dep.source.kind === 'plugin' && dep.source.folder)
      folders.push(snapshot.locate(parentFolder(dep.path), dep.source.folder));
  }
  return folders;
}

/** Sorts apps and packages together, because a package can need another through an app. Then leaves the apps out. */
function orderPackages(packages: readonly Package[], nodes: readonly GraphNode[]): ExternalPackage[] {
  const byName = new Map(packages.map((each) => [each.name, each]));
  const graph = buildNodeGraph(nodes);
  const ordered = namesOf(graph, sortAllTopologically(graph.next)).flatMap((name) => byName.get(name) ?? []);
  return markPackagesToCompile(
    ordered.map(({ name, dep, found, edges }) => ({
      name,
      version: found?.version ?? dep.source.version,
      path: found?.diskPath ?? '',
      deps: sortedUnique(edges.map(({ to }) => to).filter((to) => to !== name && byName.has(to))),
      compileReason: found ? found.compileReason : 'it is not fetched yet',
    })),
  );
}
