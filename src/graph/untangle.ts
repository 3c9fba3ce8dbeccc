// Finds a few edges whose removal takes the most nodes out of a large cycle.
import { groupBy } from '../common/collections.js';
import type { Adjacency } from './digraph.js';
import { findFeedbackEdges } from './feedback.js';
import { findCycles } from './groups.js';
import type { Link } from './paths.js';

/** Edges to remove together, and how many more nodes are then on no cycle. */
export interface Cut {
  readonly links: readonly Link[];
  readonly freed: number;
}

/** This bounds the time of each round, counted in visits of an edge. */
const STEPS_PER_ROUND = 400_000;

/**
 * Returns cuts of at most `maxLinks` edges in all. Each counts on the ones before it having been made.
 * If so few edges can break every loop, that is the only cut. Otherwise each round greedily takes the best.
 */
export function findBestCuts(graph: Adjacency, maxLinks: number): Cut[] {
  const cuts: Cut[] = [];
  let next = keepCycles(graph);
  let linksLeft = maxLinks;
  while (linksLeft > 0 && countOnCycles(next) > 0) {
    const cut = findBestCut(next, linksLeft);
    if (!cut) break;
    cuts.push(cut);
    linksLeft -= cut.links.length;
    next = keepCycles(removeLinks(next, cut.links));
  }
  return cuts;
}

function findBestCut(next: Adjacency, maxLinks: number): Cut | undefined {
  const size = countOnCycles(next);
  const feedback = findFeedbackEdges(next, () => true, STEPS_PER_ROUND);
  if (feedback.length <= maxLinks) return { links: feedback, freed: size };

  // Often no single edge frees anything, so all the edges into or out of one node are tried together too.
  const links = next.flatMap((targets, from) => targets.map((to): Link => [from, to]));
  const bundles = [feedback, links].flatMap((some) => [
    ...groupBy(some, ([, to]) => to).values(),
    ...groupBy(some, ([from]) => from).values(),
  ]);
  const candidates = [
    ...feedback.map((link) => [link]),
    ...bundles.filter(({ length }) => length <= maxLinks).sort((left, right) => left.length - right.length),
    ...links.map((link) => [link]),
  ];
  const distinct = new Map(candidates.map((candidate) => [candidate.join(' '), candidate]));
  const affordable = [...distinct.values()].slice(
    0,
    Math.ceil(STEPS_PER_ROUND / (links.length + next.length)),
  );

  let best: Cut | undefined;
  for (const candidate of affordable) {
    const freed = size - countOnCycles(removeLinks(next, candidate));
    if (freed / candidate.length > (best ? best.freed / best.links.length : 0))
      best = { links: candidate, freed };
  }
  return best;
}

function countOnCycles(next: Adjacency): number {
  return findCycles(next).reduce((total, members) => total + members.length, 0);
}

function removeLinks(next: Adjacency, links: readonly Link[]): Adjacency {
  const result = [...next];
  for (const [from, to] of links) result[from] = (result[from] ?? []).filter((target) => target !== to);
  return result;
}

/** Drops the edges that are on no loop. */
function keepCycles(next: Adjacency): Adjacency {
  const cycleByNode = new Map(findCycles(next).flatMap((members) => members.map((node) => [node, members])));
  return next.map((targets, from) =>
    targets.filter((to) => cycleByNode.has(from) && cycleByNode.get(from) === cycleByNode.get(to)),
  );
}
