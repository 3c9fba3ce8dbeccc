// A directed graph whose nodes are numbers. The algorithms in this folder all work on it.
import { sorted, sortedUnique } from '../common/order.js';
import type { Edge, GraphNode } from '../model/graph.js';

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
  const ids = numberNames(names);
  const next = names.map((name) => {
    const targets: number[] = [];
    for (const dependency of dependencies.get(name) as Iterable<string>) {
      const id = ids.get(dependency);
      if (id !== undefined) targets.push(id);
    }
    return sortIds(targets);
  });
  return { names, ids, next };
}

export function buildNodeGraph(nodes: Iterable<GraphNode>, edges: 'strong' | 'all' = 'strong'): Digraph {
  const list = [...nodes];
  const names = sortedUnique(list.map((node) => node.name));
  const ids = numberNames(names);
  const next = new Array<number[]>(names.length);
  list.forEach((node) => {
    next[ids.get(node.name) as number] = listTargetIds(node, ids, edges);
  });
  return { names, ids, next };
}

/** Returns the ids that the chosen edges of a node lead to, in ascending order and without repeats. */
export function listTargetIds(
  { edges }: GraphNode,
  ids: Digraph['ids'],
  chosen: 'strong' | 'weak' | 'all',
): number[] {
  const targets: number[] = [];
  for (let index = 0; index < edges.length; index++) {
    const { kind, to } = edges[index] as Edge;
    if (chosen !== 'all' && (kind === 'load') !== (chosen === 'strong')) continue;
    const id = ids.get(to);
    if (id !== undefined) targets.push(id);
  }
  return sortIds(targets);
}

function numberNames(names: readonly string[]): Map<string, number> {
  const ids = new Map<string, number>();
  names.forEach((name, id) => {
    ids.set(name, id);
  });
  return ids;
}

const MAX_INSERTION_SORT = 64;

/** Sorts the list in place, and drops repeats. For short lists, insertion is several times faster than `sort`. */
function sortIds(ids: number[]): number[] {
  if (ids.length > MAX_INSERTION_SORT) ids.sort((left, right) => left - right);
  let hasRepeats = false;
  for (let index = 1; index < ids.length; index++) {
    const id = ids[index] as number;
    let place = index;
    while (place > 0 && (ids[place - 1] as number) > id) {
      ids[place] = ids[place - 1] as number;
      place--;
    }
    ids[place] = id;
    if (place > 0 && ids[place - 1] === id) hasRepeats = true;
  }
  return hasRepeats ? ids.filter((id, index) => index === 0 || id !== ids[index - 1]) : ids;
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
    for (let index = 0; index < targets.length; index++) dependents[targets[index] as number]?.push(node);
  });
  return dependents;
}

/** The list must be in ascending order. */
export function includesId(list: readonly number[], value: number): boolean {
  let low = 0;
  let high = list.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((list[middle] as number) < value) low = middle + 1;
    else high = middle;
  }
  return list[low] === value;
}
