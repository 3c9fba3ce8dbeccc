// Works out the edges between a project's apps. They come from three places, from the strictest to the loosest:
// `applications` and the root's `deps`, an app's own `deps`, and the attributes of its Erlang files.
import { buildGraph } from '../../graph/digraph.js';
import { findGroups } from '../../graph/groups.js';
import type { Edge, Problem } from '../../model/graph.js';
import type { Project, ProjectApp } from './project/project.js';
import type { Reference } from './project/reference.js';
import { SourceLinker } from './source/source-links.js';

export interface LinkedApp {
  readonly app: ProjectApp;
  /** rebar3 refuses a cycle of these edges. They may lead to packages too. */
  readonly requiredEdges: readonly Edge[];
  /** Every edge to another app of the project. */
  readonly appEdges: Edge[];
}

export function linkApps(project: Project): LinkedApp[] {
  const { apps, config } = project;
  const rootDeps = config.listOrderingDeps();
  const linkedApps = [...apps.values()].map((app) => {
    const requiredEdges = toEdges(app.name, [...app.applications, ...rootDeps]);
    return { app, requiredEdges, appEdges: requiredEdges.filter(({ to }) => apps.has(to)) };
  });

  const findOwnDeps = (app: ProjectApp): Edge[] =>
    toEdges(app.name, [...app.ownDeps, ...app.profileDeps]).filter(({ to }) => apps.has(to));
  for (const { from, edge } of addOptionalEdges(linkedApps, findOwnDeps)) {
    project.problems.push(describeLoopingDep(from, edge));
  }

  // These edges are weak, because an app's `deps` in the plan are the ones that it declares.
  const linker = new SourceLinker(project);
  const findSourceEdges = (app: ProjectApp): Edge[] =>
    linker.findLinks(app).map(({ to, path, line, isTestOnly }) => ({
      to,
      kind: isTestOnly ? 'test' : 'deferred',
      ordersBuild: !isTestOnly,
      path,
      span: { line },
    }));
  addOptionalEdges(linkedApps, findSourceEdges);
  return linkedApps;
}

/** rebar3 builds an app that lists itself, so that reference makes no edge. */
export function toEdges(from: string, references: readonly Reference[]): Edge[] {
  return references
    .filter(({ to }) => to !== from)
    .map(({ to, path, line }) => ({ to, kind: 'load', path, span: { line } }));
}

/**
 * Adds edges of which rebar3 tolerates a cycle. An edge that would lie on a cycle still carries "affected", but does
 * not order the build. Returns those edges.
 */
function addOptionalEdges(
  linkedApps: readonly LinkedApp[],
  findEdges: (app: ProjectApp) => Edge[],
): { from: string; edge: Edge }[] {
  const candidates = linkedApps.map(({ app, appEdges }) => {
    const knownTargets = new Set(appEdges.map(({ to }) => to));
    return { from: app.name, appEdges, newEdges: findEdges(app).filter(({ to }) => !knownTargets.has(to)) };
  });
  const orderingTargets = new Map<string, string[]>();
  for (const { from, appEdges, newEdges } of candidates) {
    const orderingEdges = [...appEdges, ...newEdges].filter(isOrdering);
    orderingTargets.set(
      from,
      orderingEdges.map(({ to }) => to),
    );
  }
  const graph = buildGraph(orderingTargets);
  const { groupOf } = findGroups(graph.next);
  const findComponent = (name: string): number | undefined => groupOf[graph.ids.get(name) as number];

  const cycleEdges: { from: string; edge: Edge }[] = [];
  for (const { from, appEdges, newEdges } of candidates) {
    for (const edge of newEdges) {
      const isOnCycle = isOrdering(edge) && findComponent(edge.to) === findComponent(from);
      if (isOnCycle) cycleEdges.push({ from, edge });
      appEdges.push(isOnCycle ? { ...edge, kind: 'deferred', ordersBuild: false } : edge);
    }
  }
  return cycleEdges;
}

function isOrdering({ kind, ordersBuild }: Edge): boolean {
  return kind === 'load' || ordersBuild === true;
}

function describeLoopingDep(from: string, { to, path, span }: Edge): Problem {
  const message =
    `"${from}" has "${to}" in its own deps, but "${to}" leads back to "${from}", so this does not order the build. ` +
    'Remove the dep, or move what both need into another app.';
  return { severity: 'warning', code: 'looping-dep', message, path, line: span.line };
}
