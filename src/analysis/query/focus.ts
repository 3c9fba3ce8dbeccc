// Selects the part of a graph that the `graph` command draws.
import { compareText } from '../../common/order.js';
import { type Adjacency, buildNodeGraph, idsOf, namesOf, reversed, targetsOf } from '../../graph/digraph.js';
import type { GraphNode } from '../../model/graph.js';
import type { ProjectComparison } from '../diff/comparison.js';
import type { Cycle, Plan } from '../plan/plan.js';
import { type EdgeChanges, findEdgeChanges } from './edge-changes.js';
import { findCyclesThrough, type QueryTarget } from './query-targets.js';
import { addEdgesInsideCycles, type GraphEdge, listEdgesAlong, listEdgesFrom } from './why.js';

export type Focus =
  | { readonly kind: 'all' | 'cycles' | 'diff' }
  | { readonly kind: 'cycle'; readonly targets: readonly QueryTarget[] }
  | { readonly kind: 'unit'; readonly targets: readonly QueryTarget[]; readonly radius: number };

export type Change = 'added' | 'removed';

export interface ViewNode {
  readonly name: string;
  readonly path: string;
  /** A removed unit has no level, and neither has a cycle's member that is not a unit. */
  readonly level: number | undefined;
  /** The index of its cycle in the plan's list of cycles. */
  readonly cycle: number | undefined;
  readonly change: Change | undefined;
  readonly focused: boolean;
}

export interface ViewEdge extends GraphEdge {
  readonly inCycle: boolean;
  readonly change: Change | undefined;
}

/** The part of a project that is drawn, sorted by name. */
export interface View {
  readonly plan: Plan;
  readonly nodes: readonly ViewNode[];
  readonly edges: readonly ViewEdge[];
}

interface Subgraph {
  readonly names: readonly string[];
  readonly edges: readonly GraphEdge[];
}

export function buildView(project: ProjectComparison, focus: Focus): View {
  const { plan, base, diff } = project;
  const changes = findEdgeChanges(project);
  const removed = focus.kind === 'diff' ? changes.listRemoved() : [];
  const subgraphs = selectSubgraphs(project, focus, changes);
  const cycleIndexes = new Map(
    plan.cycles.flatMap(({ members }, index) => members.map((name) => [name, index] as const)),
  );

  const edges = new Map<string, ViewEdge>();
  const toKey = ({ from, to }: GraphEdge): string => `${from}\0${to}`;
  for (const edge of removed) edges.set(toKey(edge), { ...edge, inCycle: false, change: 'removed' });
  for (const edge of subgraphs.flatMap((subgraph) => subgraph.edges)) {
    const inCycle =
      !edge.weak && cycleIndexes.has(edge.from) && cycleIndexes.get(edge.from) === cycleIndexes.get(edge.to);
    edges.set(toKey(edge), { ...edge, inCycle, change: changes.isAdded(edge) ? 'added' : undefined });
  }

  const added = new Set(diff?.added);
  const focused = new Set('targets' in focus ? focus.targets.map(({ name }) => name) : []);
  const ends = [...edges.values()].flatMap(({ from, to }) => [from, to]);
  const nodes = [...new Set([...subgraphs.flatMap((subgraph) => subgraph.names), ...ends])].map(
    (name): ViewNode => {
      const node = plan.units.get(name) ?? plan.cycleNodes.get(name);
      const change = added.has(name) ? 'added' : undefined;
      return {
        name,
        path: (node ?? base?.units.get(name) ?? base?.cycleNodes.get(name))?.path ?? '',
        level: plan.units.get(name)?.level,
        cycle: cycleIndexes.get(name),
        change: node ? change : 'removed',
        focused: focused.has(name),
      };
    },
  );
  return {
    plan,
    nodes: nodes.sort((left, right) => compareText(left.name, right.name)),
    edges: [...edges.values()].sort(
      (left, right) => compareText(left.from, right.from) || compareText(left.to, right.to),
    ),
  };
}

function selectSubgraphs(project: ProjectComparison, focus: Focus, changes: EdgeChanges): Subgraph[] {
  const { plan } = project;
  const selectCycle = ({ members }: Cycle): Subgraph => {
    const { names, edges } = selectNodes(plan.cycleNodes, members);
    return { names, edges: edges.filter((edge) => !edge.weak) };
  };
  switch (focus.kind) {
    case 'all':
      return [selectNodes(plan.units, [...plan.units.keys()]), ...plan.cycles.map(selectCycle)];
    case 'cycles':
      return plan.cycles.map(selectCycle);
    case 'cycle':
      return focus.targets.flatMap((target) => findCyclesThrough(plan, target)).map(selectCycle);
    case 'unit':
      return focus.targets.map(({ name }) =>
        selectNeighbours(plan.units.has(name) ? plan.units : plan.cycleNodes, name, focus.radius),
      );
    case 'diff':
      return selectChanges(project, changes);
  }
}

/** Selects the added and removed units and edges, the loops that they closed, and the chain that they lengthened. */
function selectChanges({ plan, diff }: ProjectComparison, changes: EdgeChanges): Subgraph[] {
  if (!diff) return [];
  const loops = diff.cycles.flatMap(({ causes }) => causes.map(({ from, to, loop }) => loop ?? [from, to]));
  return [
    { names: [...diff.added, ...diff.removed], edges: changes.listAdded() },
    { names: [], edges: addEdgesInsideCycles(plan, diff.depth.links) },
    { names: [], edges: loops.flatMap((loop) => listEdgesAlong(plan.cycleNodes, loop)) },
  ];
}

/** Selects the node's dependencies and dependents, up to `radius` edges away. */
function selectNeighbours(nodes: ReadonlyMap<string, GraphNode>, name: string, radius: number): Subgraph {
  const graph = buildNodeGraph(nodes.values(), 'all');
  const centre = idsOf(graph, [name]);
  const near = [graph.next, reversed(graph.next)].flatMap((next) => findWithinRadius(next, centre, radius));
  return selectNodes(nodes, namesOf(graph, [...new Set(near)]));
}

function findWithinRadius(next: Adjacency, starts: readonly number[], radius: number): number[] {
  const distances = new Map(starts.map((start) => [start, 0]));
  for (const [node, distance] of distances) {
    if (distance === radius) break;
    for (const target of targetsOf(next, node))
      if (!distances.has(target)) distances.set(target, distance + 1);
  }
  return [...distances.keys()];
}

function selectNodes(nodes: ReadonlyMap<string, GraphNode>, names: readonly string[]): Subgraph {
  const kept = new Map(names.map((name) => [name, nodes.get(name) as GraphNode]));
  return { names, edges: [...kept.values()].flatMap((node) => listEdgesFrom(kept, node)) };
}
