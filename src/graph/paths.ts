import { type Adjacency, targetsOf } from './digraph.js';
import { findGroups, findLevels } from './groups.js';

export type NodeTest = (node: number) => boolean;
export type Link = readonly [from: number, to: number];

/** The starts and all that they depend on, nearest first. */
export function reachable(next: Adjacency, starts: Iterable<number>): Set<number> {
  const found = new Set(starts);
  for (const node of found) for (const target of targetsOf(next, node)) found.add(target);
  return found;
}

/** A shortest path of at least one edge, ends included, among the `allowed` nodes. From a node to itself, a loop. */
export function shortestPath(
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
        for (let at = node; at !== -1; at = cameFrom.get(at) as number) path.push(at);
        return path.reverse();
      }
      if (!cameFrom.has(target) && (!allowed || allowed(target))) cameFrom.set(target, node);
    }
  }
  return undefined;
}

/** `[from, to, ..., from]`, or nothing when the edge lies on no loop. */
export function shortestLoopThrough(
  next: Adjacency,
  [from, to]: Link,
  allowed?: NodeTest,
): number[] | undefined {
  if (from === to) return [from, from];
  const back = shortestPath(next, to, from, allowed);
  return back && [from, ...back];
}

export interface Chain {
  /** One node of each level, from the top down. Of a cycle, the member at which the chain arrives. */
  readonly nodes: readonly number[];
  /** The edge from each level to the next. */
  readonly links: readonly Link[];
}

/** A longest chain, from `start` if given. Of several, the one whose edges cost least, then the alphabetical one. */
export function longestChain(
  next: Adjacency,
  { start, costOf }: { start?: number; costOf?: (from: number, to: number) => number } = {},
): Chain {
  const groups = findGroups(next);
  const levels = findLevels(next, groups);
  const best: { cost: number; link?: Link }[] = [];
  const bestFrom = (node: number): (typeof best)[number] =>
    best[groups.groupOf[node] as number] ?? { cost: 0 };
  for (const group of groups.members) {
    let choice: (typeof best)[number] = { cost: 0 };
    for (const from of group) {
      for (const to of targetsOf(next, from)) {
        if ((levels[to] as number) + 1 !== levels[from]) continue;
        const cost = bestFrom(to).cost + (costOf?.(from, to) ?? 0);
        if (!choice.link || cost < choice.cost) choice = { cost, link: [from, to] };
      }
    }
    best.push(choice);
  }
  let top = start;
  for (const node of start === undefined ? next.keys() : []) {
    const higher = top === undefined ? 1 : (levels[node] as number) - (levels[top] as number);
    if (higher > 0 || (higher === 0 && bestFrom(node).cost < bestFrom(top as number).cost)) top = node;
  }
  if (top === undefined) return { nodes: [], links: [] };
  const links: Link[] = [];
  for (let { link } = bestFrom(top); link; { link } = bestFrom(link[1])) links.push(link);
  return { nodes: [start ?? links[0]?.[0] ?? top, ...links.map(([, to]) => to)], links };
}

/** A chain's links, with the way through each cycle that it crosses. `preferred` edges are used where they suffice. */
export function expandChainThroughCycles(
  next: Adjacency,
  { nodes, links }: Chain,
  preferred: Adjacency = next,
): Link[] {
  const { groupOf } = findGroups(next);
  return links.flatMap((link, at): Link[] => {
    const [arrival, departure] = [nodes[at] as number, link[0]];
    if (arrival === departure) return [link];
    const isMember: NodeTest = (node) => groupOf[node] === groupOf[arrival];
    const way = (shortestPath(preferred, arrival, departure, isMember) ??
      shortestPath(next, arrival, departure, isMember)) as number[];
    return [...way.slice(1).map((to, step): Link => [way[step] as number, to]), link];
  });
}
