import { sortedUnique } from '../../common/order.js';
import { joinPath } from '../../common/paths.js';
import { buildGraph, buildNodeGraph, namesOf } from '../../graph/digraph.js';
import { findGroups } from '../../graph/groups.js';
import { kahnOrderOfAll } from '../../graph/order.js';
import type { Edge, ExternalPackage, GraphNode, Problem, ProjectGraph, Unit } from '../../model/graph.js';
import type { ProjectContext } from '../shared/ecosystem.js';
import { limitToEntries } from '../shared/entries.js';
import { outsideInputsOf, sharedInputs, sourcesOf } from './inputs.js';
import { cull } from './packages/needs-compile.js';
import { gatherPackages, type Package } from './packages/packages.js';
import { type Project, type ProjectApp, readProject } from './project/project.js';
import type { Mention } from './project/reference.js';

/** Hard edges are those that rebar3 orders by. Soft ones name a sibling in an app's own rebar.config. */
interface LinkedApp {
  readonly app: ProjectApp;
  readonly hard: readonly Edge[];
  readonly soft: readonly Edge[];
}

export function readGraph(context: ProjectContext): ProjectGraph {
  const project = readProject(context, context.folder);
  const packages = gatherPackages(project, context.host);
  const linked = linkApps(project);
  const cycleNodes: GraphNode[] = [
    ...linked.map(({ app: { name, path }, hard }) => ({ name, path, edges: hard })),
    ...packages.map(({ name, found, edges }) => ({
      name,
      path: found?.folder ?? joinPath(context.folder, '_build/default/lib', name),
      edges: edgesFrom(name, edges),
    })),
  ];
  const sourceFolders = project.config.sourceFolders();
  const graph: ProjectGraph = {
    units: unitsOf(project, linked),
    cycleNodes,
    packages: orderPackages(packages, cycleNodes),
    inputs: sharedInputs(project, packages),
    sourceFolders: linked
      .flatMap(({ app }) => sourceFolders.map((folder) => project.snapshot.locate(app.folder, folder)))
      .filter((folder) => project.snapshot.isFolder(folder)),
    problems: project.problems,
  };
  return limitToEntries(graph, context.entries);
}

function linkApps({ apps, config }: Project): LinkedApp[] {
  const rootDeps = config.orderingDeps();
  return [...apps.values()].map((app) => {
    const hard = edgesFrom(app.name, [...app.applications, ...rootDeps]);
    const targets = new Set(hard.map((edge) => edge.to));
    const own = edgesFrom(app.name, [...app.ownDeps, ...app.profileDeps]);
    return { app, hard, soft: own.filter(({ to }) => apps.has(to) && !targets.has(to)) };
  });
}

/** An app that lists itself builds fine, so that is no edge. */
function edgesFrom(name: string, mentions: readonly Mention[]): Edge[] {
  return mentions
    .filter(({ to }) => to !== name)
    .map(({ to, path, line }) => ({ to, kind: 'load', path, span: { line } }));
}

function unitsOf(project: Project, linked: readonly LinkedApp[]): Unit[] {
  const all = buildGraph(
    new Map(linked.map(({ app, hard, soft }) => [app.name, [...hard, ...soft].map(({ to }) => to)])),
  );
  const { groupOf } = findGroups(all.next);
  const groupOfApp = (name: string): number | undefined => groupOf[all.ids.get(name) as number];
  return linked.map(({ app, hard, soft }): Unit => {
    const { name, path, folder } = app;
    const edges = hard.filter(({ to }) => project.apps.has(to));
    for (const edge of soft) {
      const weak = groupOfApp(edge.to) === groupOfApp(name);
      if (weak) project.problems.push(loopingDep(name, edge));
      edges.push({ ...edge, kind: weak ? 'deferred' : 'load' });
    }
    return {
      name,
      path,
      folder,
      edges,
      sources: sourcesOf(project, app),
      inputs: outsideInputsOf(project, app),
    };
  });
}

function loopingDep(from: string, { to, path, span }: Edge): Problem {
  const message =
    `"${from}" has "${to}" in its own deps, but "${to}" leads back to "${from}", so this does not order the build. ` +
    'Remove the dep, or move what both need into another app.';
  return { severity: 'warning', code: 'looping-dep', message, path, line: span.line };
}

/** Sorts apps and packages together, as a package can need another through an app, and then leaves the apps out. */
function orderPackages(packages: readonly Package[], nodes: readonly GraphNode[]): ExternalPackage[] {
  const byName = new Map(packages.map((outside) => [outside.name, outside]));
  const graph = buildNodeGraph(nodes);
  const names = namesOf(graph, kahnOrderOfAll(graph.next));
  return cull(
    names
      .flatMap((name) => byName.get(name) ?? [])
      .map(({ name, dep, found, edges }) => ({
        name,
        version: found?.version ?? dep.source.version,
        path: found?.diskPath ?? '',
        deps: sortedUnique(edges.map(({ to }) => to).filter((to) => to !== name && byName.has(to))),
        work: found ? found.work : 'it is not fetched yet',
      })),
  );
}
