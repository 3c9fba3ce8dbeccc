// This finds a minimum feedback arc set: the fewest edges whose removal breaks a cycle.
// The problem is NP-hard, so the search has a budget:
// within it the answer is exact, and beyond it the answer still breaks the cycle.
import { getOrCreate } from '../common/collections.js';
import { type Adjacency, targetsOf } from './digraph.js';
import { findGroups } from './groups.js';
import { Heap } from './heap.js';
import { findShortestLoopThrough, findShortestPath, type Link } from './paths.js';

/** All the edges from one group of unmarked loops to another. They are cut together or not at all. */
interface Arc {
  readonly from: number;
  readonly to: number;
  readonly links: Link[];
  cost: number;
  /** True when all of its edges are marked. Every loop has such an arc. */
  isMarked: boolean;
}

interface Search {
  readonly size: number;
  readonly arcs: readonly Arc[];
  steps: number;
}

// The exact search recurses once for each arc that it cuts, and is hopeless beyond this many.
const MAX_EXACT_ARCS = 12;

/**
 * Finds few edges whose removal leaves no loop through a marked edge. Loops of only unmarked edges may stay.
 * Between sets of equal size, the one with more marked edges wins. With `among: 'marked'`, only marked edges are cut.
 */
export function findFeedbackEdges(
  next: Adjacency,
  isMarked: (from: number, to: number) => boolean,
  steps: number,
  among: 'all' | 'marked' = 'all',
): Link[] {
  const search = { ...contract(next, isMarked, among), steps };
  const marked = search.arcs.filter((arc) => arc.isMarked);
  let best = restoreNeedlessCuts(search, findBackwardArcs(search));
  best = pickCheaper(restoreNeedlessCuts(search, marked), best);
  if (best.length <= MAX_EXACT_ARCS) best = searchExactly(search, [], new Set(), best);
  return best.flatMap((arc) => arc.links).sort((left, right) => left[0] - right[0] || left[1] - right[1]);
}

/** Makes one node of each group that the unmarked edges form, so that every loop that is left must be broken. */
function contract(
  next: Adjacency,
  isMarked: (from: number, to: number) => boolean,
  among: 'all' | 'marked',
): Omit<Search, 'steps'> {
  const { groupOf, members } = findGroups(
    next.map((targets, from) => targets.filter((to) => !isMarked(from, to))),
  );
  // A cost above the number of edges makes one more cut outweigh any preference for marked edges.
  const largeCost = next.reduce((total, targets) => total + targets.length, 1);
  const markedCost = among === 'all' ? largeCost : 1;
  const otherCost = among === 'all' ? largeCost + 1 : largeCost;
  const arcs = new Map<number, Arc>();
  for (const source of next.keys()) {
    for (const target of targetsOf(next, source)) {
      const from = groupOf[source] as number;
      const to = groupOf[target] as number;
      const marked = isMarked(source, target);
      if (from === to && !marked) continue;
      const arc = getOrCreate(arcs, from * members.length + to, () => ({
        from,
        to,
        links: [],
        cost: 0,
        isMarked: true,
      }));
      arc.links.push([source, target]);
      arc.cost += marked ? markedCost : otherCost;
      arc.isMarked &&= marked;
    }
  }
  return { size: members.length, arcs: [...arcs.values()] };
}

/**
 * Returns the arcs that point backwards in the order of Eades, Lin and Smyth. That order removes sinks and sources
 * first, and otherwise the node with the most outgoing weight.
 */
function findBackwardArcs({ size, arcs }: Search): Arc[] {
  const nodes = Array.from({ length: size }, () => ({ arcs: [] as Arc[], out: 0, in: 0, isPlaced: false }));
  type Node = (typeof nodes)[number];
  const addWeight = (arc: Arc, sign: number): Node[] => {
    const from = nodes[arc.from] as Node;
    const to = nodes[arc.to] as Node;
    from.out += sign * arc.cost;
    to.in += sign * arc.cost;
    return [from, to];
  };
  const computeRank = (node: Node): number =>
    node.in && node.out ? node.in - node.out : Number.MIN_SAFE_INTEGER;
  const live = new Set(arcs.filter((arc) => arc.from !== arc.to));
  const backward = arcs.filter((arc) => !live.has(arc));
  for (const arc of live) for (const node of addWeight(arc, 1)) node.arcs.push(arc);
  const queue = new Heap<{ node: Node; rank: number }>((left, right) => left.rank - right.rank);
  for (const node of nodes) queue.push({ node, rank: computeRank(node) });
  for (let entry = queue.pop(); entry; entry = queue.pop()) {
    const { node, rank } = entry;
    if (node.isPlaced || rank !== computeRank(node)) continue;
    node.isPlaced = true;
    const isSink = node.out === 0;
    for (const arc of node.arcs) {
      if (!live.delete(arc)) continue;
      if (!isSink && nodes[arc.to] === node) backward.push(arc);
      for (const end of addWeight(arc, -1))
        if (!end.isPlaced) queue.push({ node: end, rank: computeRank(end) });
    }
  }
  return backward;
}

/** Puts back, costliest first, each arc that closes no loop. */
function restoreNeedlessCuts(search: Search, cut: readonly Arc[]): Arc[] {
  const next = buildAdjacencyWithout(search, cut);
  const countSteps = (node: number): boolean => {
    search.steps -= targetsOf(next, node).length + 1;
    return true;
  };
  return cut
    .toSorted((left, right) => right.cost - left.cost)
    .filter(({ from, to }) => {
      if (search.steps <= 0 || from === to || findShortestPath(next, to, from, countSteps)) return true;
      next[from]?.push(to);
      return false;
    });
}

/** Searches by branch and bound: some arc of each loop must go. `spared` holds arcs that earlier branches tried. */
function searchExactly(search: Search, cut: readonly Arc[], spared: ReadonlySet<Arc>, bound: Arc[]): Arc[] {
  const loop = findLoop(search, cut);
  if (!loop) return [...cut];
  let best = bound;
  const tried = new Set(spared);
  for (const arc of loop) {
    if (tried.has(arc) || search.steps <= 0 || cut.length >= MAX_EXACT_ARCS) continue;
    if (sumCosts(cut) + arc.cost < sumCosts(best)) best = searchExactly(search, [...cut, arc], tried, best);
    tried.add(arc);
  }
  return best;
}

function findLoop(search: Search, cut: readonly Arc[]): Arc[] | undefined {
  search.steps -= 4 * (search.size + search.arcs.length);
  const next = buildAdjacencyWithout(search, cut);
  const { groupOf } = findGroups(next);
  const looped = search.arcs.filter((arc) => groupOf[arc.from] === groupOf[arc.to] && !cut.includes(arc));
  const [first] = looped;
  if (!first) return undefined;
  const path = findShortestLoopThrough(next, [first.from, first.to]) as number[];
  const following = new Map(path.slice(1).map((node, index) => [path[index], node]));
  return looped.filter((arc) => following.get(arc.from) === arc.to);
}

function buildAdjacencyWithout({ size, arcs }: Search, cut: readonly Arc[]): number[][] {
  const removed = new Set(cut);
  const next = Array.from({ length: size }, (): number[] => []);
  for (const arc of arcs) if (!removed.has(arc)) next[arc.from]?.push(arc.to);
  return next;
}

function pickCheaper(left: Arc[], right: Arc[]): Arc[] {
  return sumCosts(left) <= sumCosts(right) ? left : right;
}

function sumCosts(arcs: readonly Arc[]): number {
  return arcs.reduce((total, arc) => total + arc.cost, 0);
}
