// Works on the part of a graph that holds some cycles, by the names of its nodes.
import { buildGraph, type Digraph, idsOf, namesOf, targetsOf } from '../../graph/digraph.js';
import { findCycles } from '../../graph/groups.js';

/** Returns a graph of the groups' members, with only the edges that stay inside a group. */
export function extractSubgraph(
  graph: Digraph,
  groups: readonly (readonly string[])[],
  isLeftOut?: (from: string, to: string) => boolean,
): Digraph {
  const dependencies = new Map<string, string[]>();
  for (const group of groups) {
    const members = new Set(idsOf(graph, group));
    for (const member of members) {
      const from = graph.names[member] as string;
      const inside = targetsOf(graph.next, member).filter((target) => members.has(target));
      const kept = namesOf(graph, inside).filter((to) => !isLeftOut?.(from, to));
      dependencies.set(from, kept);
    }
  }
  return buildGraph(dependencies);
}

/** Returns the members of each cycle of the graph. */
export function listCycleMembers(graph: Digraph): string[][] {
  return findCycles(graph.next).map((group) => namesOf(graph, group));
}

/** Returns a key that identifies an edge in a map or set. */
export function edgeKey(from: string, to: string): string {
  return `${from}\0${to}`;
}
