// Answers the questions of the `why` command.
import { buildNodeGraph, type Digraph, idsOf, namesOf } from '../../graph/digraph.js';
import { findLongestChain, findShortestPath } from '../../graph/paths.js';
import type { GraphNode } from '../../model/graph.js';
import { type Cycle, edgeBetween, type PlacedEdge, type Plan, placeEdge } from '../plan/plan.js';
import { findCyclesThrough, type QueryTarget } from './query-targets.js';

export interface GraphEdge extends PlacedEdge {
  readonly weak: boolean;
}

/** The answer to `why A B`: how one unit reaches another. */
export interface Route {
  readonly plan: Plan;
  readonly from: QueryTarget;
  readonly to: QueryTarget;
  /** A shortest path. It holds a weak edge only when every path does. It is empty when there is no path. */
  readonly steps: readonly GraphEdge[];
  /** When there is no path, this is a shortest path in the other direction. */
  readonly reverse: readonly GraphEdge[];
}

/** The answer to `why A`: why a unit is at its level, and which cycles it is in. */
export interface LevelExplanation {
  readonly plan: Plan;
  readonly target: QueryTarget;
  /** A longest chain from its unit down to level 0. */
  readonly chain: readonly GraphEdge[];
  /** Each cycle has a shortest loop, which runs through the target if that is a member. */
  readonly cycles: readonly (Cycle & { readonly steps: readonly GraphEdge[] })[];
  /** The edges that lead to it. */
  readonly dependents: readonly GraphEdge[];
}

export type Answer = Route | LevelExplanation;

type Nodes = ReadonlyMap<string, GraphNode>;

export function findRoute(plan: Plan, from: QueryTarget, to: QueryTarget): Route {
  const steps = findEdgesBetween(plan, from, to);
  return { plan, from, to, steps, reverse: steps.length > 0 ? [] : findEdgesBetween(plan, to, from) };
}

export function explainLevel(plan: Plan, target: QueryTarget): LevelExplanation {
  const { name, unit } = target;
  const cycles = findCyclesThrough(plan, target).map(({ members, path }) => {
    const loop = members.includes(name) ? findPath(plan.cycleGraph, name, name) : path;
    return { members, path: loop, steps: listEdgesAlong(plan.cycleNodes, loop) };
  });
  const peers: Nodes = plan.units.has(name) ? plan.units : plan.cycleNodes;
  const dependents = [...peers.values()]
    .filter((node) => node.name !== name && edgeBetween(node, name))
    .map((node) => describeEdgeFrom(node, name));
  return { plan, target, chain: unit ? listLongestChainEdges(plan, unit.name) : [], cycles, dependents };
}

/** Finds a longest chain down to level 0, from `start` or from the top, including its edges inside cycles. */
export function listLongestChainEdges(plan: Plan, start?: string): GraphEdge[] {
  const { graph } = plan;
  const chain = findLongestChain(graph.next, { start: start === undefined ? start : graph.ids.get(start) });
  const links = chain.links.map((link) => namesOf(graph, link) as [string, string]);
  return addEdgesInsideCycles(
    plan,
    links.map(([from, to]) => placeEdge(plan.units.get(from) as GraphNode, to)),
    start,
  );
}

/** A chain can enter a cycle at one member and leave it at another. This adds the edges between those two. */
export function addEdgesInsideCycles(plan: Plan, links: readonly PlacedEdge[], start?: string): GraphEdge[] {
  const cycleIdsByMember = new Map<string, ReadonlySet<number>>();
  for (const { members } of plan.cycles) {
    const ids = new Set(idsOf(plan.cycleGraph, members));
    for (const member of members) cycleIdsByMember.set(member, ids);
  }
  return links.flatMap((link, index) => {
    const entryMember = links[index - 1]?.to ?? start ?? link.from;
    const pathInCycle =
      entryMember === link.from
        ? []
        : findPath(plan.cycleGraph, entryMember, link.from, cycleIdsByMember.get(entryMember));
    return [...listEdgesAlong(plan.cycleNodes, pathInCycle), { ...link, weak: false }];
  });
}

export function listEdgesAlong(nodes: Nodes, path: readonly string[]): GraphEdge[] {
  return path
    .slice(1)
    .map((to, index) => describeEdgeFrom(nodes.get(path[index] as string) as GraphNode, to));
}

/** Returns one edge for each known node that `node` depends on, in the order written. */
export function listEdgesFrom(nodes: Nodes, node: GraphNode): GraphEdge[] {
  const edgesByTarget = new Map<string, GraphEdge>();
  for (const { to, kind, path, span } of node.edges) {
    const weak = kind !== 'load';
    const earlier = edgesByTarget.get(to);
    // The first edge to a target is kept, except that a strong edge replaces a weak one.
    if (nodes.has(to) && (!earlier || (earlier.weak && !weak)))
      edgesByTarget.set(to, { from: node.name, to, path, line: span.line, weak });
  }
  return [...edgesByTarget.values()];
}

function describeEdgeFrom(node: GraphNode, to: string): GraphEdge {
  const kind = edgeBetween(node, to)?.kind ?? 'load';
  return { ...placeEdge(node, to), weak: kind !== 'load' };
}

/** Finds a shortest path of strong edges, or else of any edges, among the units or among the cycle nodes. */
function findEdgesBetween(plan: Plan, from: QueryTarget, to: QueryTarget): GraphEdge[] {
  const searches: [nodes: Nodes, start: string | undefined, goal: string | undefined][] = [
    [plan.units, from.unit?.name, to.unit?.name],
  ];
  if (plan.cycleNodes !== plan.units) {
    // Between two units the edges that order the build come first. Otherwise the finer graph says more.
    const areUnits = plan.units.has(from.name) && plan.units.has(to.name);
    if (areUnits) searches.push([plan.cycleNodes, from.name, to.name]);
    else searches.unshift([plan.cycleNodes, from.name, to.name]);
  }
  for (const edges of ['strong', 'all'] as const) {
    for (const [nodes, start, goal] of searches) {
      if (start === undefined || goal === undefined) continue;
      // Two different files of one unit must not be answered with that unit's cycle.
      if (start === goal && from.name !== to.name) continue;
      const path = findPath(buildNodeGraph(nodes.values(), edges), start, goal);
      if (path.length > 0) return listEdgesAlong(nodes, path);
    }
  }
  return [];
}

function findPath(graph: Digraph, from: string, to: string, among?: ReadonlySet<number>): string[] {
  const start = graph.ids.get(from);
  const goal = graph.ids.get(to);
  if (start === undefined || goal === undefined) return [];
  return namesOf(
    graph,
    findShortestPath(graph.next, start, goal, among && ((node) => among.has(node))) ?? [],
  );
}
