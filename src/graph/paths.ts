import { type Adjacency, targetsOf } from './digraph.js';
import { findGroups, findLevels } from './groups.js';

export type NodeTest = (node: number) => boolean;
export type Link = readonly [from: number, to: number];

/** Returns the starts and everything that they depend on, nearest first. */
export function findReachable(next: Adjacency, starts: Iterable<number>): Set<number> {
  const found = new Set(starts);
  for (const node of found) for (const target of targetsOf(next, node)) found.add(target);
  return found;
}

/** Returns a shortest path through `allowed` nodes, with both ends. From a node to itself, that is a loop. */
export function findShortestPath(
  next: Adjacency,
  start: number,
  goal: number,
  allowed?: NodeTest,
): number[] | undefined {
  const cameFrom = new Map<number, number>([[start, -1]]);
  for (const node of cameFrom.keys()) {
    for (const target of targetsOf(next, node)) {
      if (target === goal) {
        const path = [goal];
        for (let step = node; step !== -1; step = cameFrom.get(step) as number) path.push(step);
        return path.reverse();
      }
      if (!cameFrom.has(target) && (!allowed || allowed(target))) cameFrom.set(target, node);
    }
  }
  return undefined;
}

/** Returns `[from, to, ..., from]`, or `undefined` when the edge lies on no loop. */
export function findShortestLoopThrough(
  next: Adjacency,
  [from, to]: Link,
  allowed?: NodeTest,
): number[] | undefined {
  if (from === to) return [from, from];
  const back = findShortestPath(next, to, from, allowed);
  return back && [from, ...back];
}

export interface Chain {
  /** One node of each level, from the top down. For a cycle, this is the member at which the chain arrives. */
  readonly nodes: readonly number[];
  /** The edge from each level to the next. */
  readonly links: readonly Link[];
}

/** The cheapest way down from a group: its first edge, and the cost of the whole way. */
interface Descent {
  readonly cost: number;
  readonly link?: Link;
}

/** Finds a longest chain, from `start` if given. Ties go to the chain whose edges cost least, then by name. */
export function findLongestChain(
  next: Adjacency,
  { start, costOf }: { start?: number; costOf?: (from: number, to: number) => number } = {},
): Chain {
  const groups = findGroups(next);
  const levels = findLevels(next, groups);
  const best: Descent[] = [];
  const bestFrom = (node: number): Descent => best[groups.groupOf[node] as number] ?? { cost: 0 };
  for (const group of groups.members) {
    let choice: Descent = { cost: 0 };
    for (const from of group) {
      for (const to of targetsOf(next, from)) {
        if ((levels[to] as number) + 1 !== levels[from]) continue;
        const cost = bestFrom(to).cost + (costOf?.(from, to) ?? 0);
        if (!choice.link || cost < choice.cost) choice = { cost, link: [from, to] };
      }
    }
    best.push(choice);
  }
  if (next.length === 0) return { nodes: [], links: [] };
  const pickHigher = (highest: number, node: number): number => {
    const difference = (levels[node] as number) - (levels[highest] as number);
    const isCheaper = bestFrom(node).cost < bestFrom(highest).cost;
    return difference > 0 || (difference === 0 && isCheaper) ? node : highest;
  };
  const top = start ?? [...next.keys()].reduce(pickHigher);
  const links: Link[] = [];
  for (let { link } = bestFrom(top); link; { link } = bestFrom(link[1])) links.push(link);
  return { nodes: [start ?? links[0]?.[0] ?? top, ...links.map(([, to]) => to)], links };
}

/** Returns a chain's links, with a path through each cycle that it crosses. `preferred` edges are used where they suffice. */
export function expandChainThroughCycles(
  next: Adjacency,
  { nodes, links }: Chain,
  preferred: Adjacency = next,
): Link[] {
  const { groupOf } = findGroups(next);
  return links.flatMap((link, index): Link[] => {
    const arrival = nodes[index] as number;
    const departure = link[0];
    if (arrival === departure) return [link];
    const isMember: NodeTest = (node) => groupOf[node] === groupOf[arrival];
    const way = (findShortestPath(preferred, arrival, departure, isMember) ??
      findShortestPath(next, arrival, departure, isMember)) as number[];
    return [...way.slice(1).map((to, step): Link => [way[step] as number, to]), link];
  });
}
