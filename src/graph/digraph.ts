import { sorted } from '../common/order.js';
import type { GraphNode } from '../model/graph.js';

/** This lists, for each node, the nodes that it depends on, in ascending order and without repeats. */
export type Adjacency = readonly (readonly number[])[];

/** Nodes are numbered in code point order of their names, so "alphabetical" is "smallest number". */
export interface Digraph {
  readonly names: readonly string[];
  readonly ids: ReadonlyMap<string, number>;
  readonly next: Adjacency;
}

/** Dependencies that are not themselves keys are dropped. */
export function buildGraph(dependencies: ReadonlyMap<string, Iterable<string>>): Digraph {
  const names = sorted(dependencies.keys());
  const ids = new Map<string, number>();
  for (const name of names) ids.set(name, ids.size);
  const next = names.map((name) => {
    const targets: number[] = [];
    for (const dependency of dependencies.get(name) as Iterable<string>) {
      const id = ids.get(dependency);
      if (id !== undefined) targets.push(id);
    }
    if (targets.length < 2) return targets;
    return targets.sort((left, right) => left - right).filter((id, index) => id !== targets[index - 1]);
  });
  return { names, ids, next };
}

export function buildNodeGraph(nodes: Iterable<GraphNode>, edges: 'strong' | 'all' = 'strong'): Digraph {
  const dependencies = new Map<string, string[]>();
  for (const node of nodes) {
    const targets: string[] = [];
    for (const edge of node.edges) if (edges === 'all' || edge.kind === 'load') targets.push(edge.to);
    dependencies.set(node.name, targets);
  }
  return buildGraph(dependencies);
}

export function namesOf(graph: Digraph, ids: readonly number[]): string[] {
  return ids.map((id) => graph.names[id] as string);
}

/** Unknown names are left out. */
export function idsOf(graph: Digraph, names: Iterable<string>): number[] {
  return [...names].flatMap((name) => graph.ids.get(name) ?? []);
}

export function targetsOf(next: Adjacency, node: number): readonly number[] {
  return next[node] as readonly number[];
}

export function reversed(next: Adjacency): Adjacency {
  const dependents = next.map((): number[] => []);
  next.forEach((targets, node) => {
    for (const target of targets) dependents[target]?.push(node);
  });
  return dependents;
}
