import { buildNodeGraph, type Digraph, idsOf, namesOf } from '../../graph/digraph.js';
import { longestChain, shortestPath } from '../../graph/paths.js';
import type { GraphNode } from '../../model/graph.js';
import { type Cycle, edgeBetween, type PlacedEdge, type Plan, placeEdge } from '../plan/plan.js';
import { cyclesOf, type Subject } from './query-targets.js';

export interface Step extends PlacedEdge {
  readonly weak: boolean;
}

/** How one subject reaches another. */
export interface Route {
  readonly plan: Plan;
  readonly from: Subject;
  readonly to: Subject;
  /** A shortest path. It holds a weak edge only when every path does. Empty: there is none. */
  readonly steps: readonly Step[];
  /** When there is none, a shortest path the other way. */
  readonly reverse: readonly Step[];
}

/** Why a subject is where it is. */
export interface Standing {
  readonly plan: Plan;
  readonly subject: Subject;
  /** A longest chain from its unit down to level 0. */
  readonly chain: readonly Step[];
  /** Each with a shortest loop, through the subject if that is a member. */
  readonly cycles: readonly (Cycle & { readonly steps: readonly Step[] })[];
  /** The edges that lead to it. */
  readonly dependents: readonly Step[];
}

export type Answer = Route | Standing;

type Nodes = ReadonlyMap<string, GraphNode>;

export function findRoute(plan: Plan, from: Subject, to: Subject): Route {
  const steps = stepsBetween(plan, from, to);
  return { plan, from, to, steps, reverse: steps.length > 0 ? [] : stepsBetween(plan, to, from) };
}

export function findStanding(plan: Plan, subject: Subject): Standing {
  const { name, unit } = subject;
  const cycles = cyclesOf(plan, subject).map(({ members, path }) => {
    const loop = members.includes(name) ? pathIn(plan.cycleGraph, name, name) : path;
    return { members, path: loop, steps: stepsAlong(plan.cycleNodes, loop) };
  });
  const peers: Nodes = plan.units.has(name) ? plan.units : plan.cycleNodes;
  const dependents = [...peers.values()]
    .filter((node) => node.name !== name && edgeBetween(node, name))
    .map((node) => stepFrom(node, name));
  return { plan, subject, chain: unit ? chainOf(plan, unit.name) : [], cycles, dependents };
}

/** A longest chain down to level 0, from `start` or from the top. It has no gaps: it walks through cycles. */
export function chainOf(plan: Plan, start?: string): Step[] {
  const { graph } = plan;
  const chain = longestChain(graph.next, { start: start === undefined ? start : graph.ids.get(start) });
  const links = chain.links.map((link) => namesOf(graph, link) as [string, string]);
  return withoutGaps(
    plan,
    links.map(([from, to]) => placeEdge(plan.units.get(from) as GraphNode, to)),
    start,
  );
}

/** Where a link starts at another member of the cycle at which the last one ended, adds the way there. */
export function withoutGaps(plan: Plan, links: readonly PlacedEdge[], start?: string): Step[] {
  const cycleOf = new Map<string, ReadonlySet<number>>();
  for (const { members } of plan.cycles) {
    const ids = new Set(idsOf(plan.cycleGraph, members));
    for (const member of members) cycleOf.set(member, ids);
  }
  return links.flatMap((link, at) => {
    const arrival = links[at - 1]?.to ?? start ?? link.from;
    const walk =
      arrival === link.from ? [] : pathIn(plan.cycleGraph, arrival, link.from, cycleOf.get(arrival));
    return [...stepsAlong(plan.cycleNodes, walk), { ...link, weak: false }];
  });
}

export function stepsAlong(nodes: Nodes, path: readonly string[]): Step[] {
  return path.slice(1).map((to, at) => stepFrom(nodes.get(path[at] as string) as GraphNode, to));
}

/** One step for each known node that `node` depends on, in the order written. */
export function stepsFrom(nodes: Nodes, node: GraphNode): Step[] {
  const steps = new Map<string, Step>();
  for (const { to, kind, path, span } of node.edges) {
    const weak = kind !== 'load';
    const known = steps.get(to);
    if (nodes.has(to) && (!known || (known.weak && !weak)))
      steps.set(to, { from: node.name, to, path, line: span.line, weak });
  }
  return [...steps.values()];
}

function stepFrom(node: GraphNode, to: string): Step {
  const kind = edgeBetween(node, to)?.kind ?? 'load';
  return { ...placeEdge(node, to), weak: kind !== 'load' };
}

function stepsBetween(plan: Plan, from: Subject, to: Subject): Step[] {
  const searches: [Nodes, string | undefined, string | undefined][] = [
    [plan.units, from.unit?.name, to.unit?.name],
  ];
  if (plan.cycleNodes !== plan.units) {
    // Between two units the edges that order the build come first. Otherwise the finer graph says more.
    const areUnits = plan.units.has(from.name) && plan.units.has(to.name);
    searches.splice(areUnits ? 1 : 0, 0, [plan.cycleNodes, from.name, to.name]);
  }
  for (const edges of ['strong', 'all'] as const) {
    for (const [nodes, start, goal] of searches) {
      if (start === undefined || goal === undefined || (start === goal && from.name !== to.name)) continue;
      const path = pathIn(buildNodeGraph(nodes.values(), edges), start, goal);
      if (path.length > 0) return stepsAlong(nodes, path);
    }
  }
  return [];
}

function pathIn(graph: Digraph, from: string, to: string, among?: ReadonlySet<number>): string[] {
  const [start, goal] = [graph.ids.get(from), graph.ids.get(to)];
  if (start === undefined || goal === undefined) return [];
  return namesOf(graph, shortestPath(graph.next, start, goal, among && ((node) => among.has(node))) ?? []);
}
