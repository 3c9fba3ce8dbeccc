// Chooses what a report shows for a cycle: the edges that caused it, one loop, and the fewest edges to remove.
import { type Digraph, idsOf, namesOf } from '../../graph/digraph.js';
import { findFeedbackEdges } from '../../graph/feedback.js';
import { findShortestLoopThrough, type Link } from '../../graph/paths.js';
import type { GraphNode } from '../../model/graph.js';
import type { ProjectComparison } from '../diff/comparison.js';
import type { Cause } from '../diff/cycle-changes.js';
import { type PlacedEdge, type Plan, placeEdge } from '../plan/plan.js';
import type { NewLoop } from './new-loops.js';
import { edgeKey } from './subgraphs.js';
import type { UnwaivedLoops } from './waivers.js';

export interface FixEdge extends PlacedEdge {
  readonly isAdded: boolean;
  readonly remedy?: string | undefined;
}

export interface CycleFix {
  /** The fewest edges found whose removal undoes what the change did or, for an old cycle, breaks it. */
  readonly fix: readonly FixEdge[];
  /** When `fix` holds edges that the change did not add, this is the best fix that removes only added ones. */
  readonly addedFix?: readonly FixEdge[] | undefined;
}

interface Explanation extends CycleFix {
  readonly path: readonly string[];
}

/** Finds the edges whose removal breaks every loop of the graph, and a loop through the first of them. */
export function explainOldCycle(project: ProjectComparison, graph: Digraph, steps: number): Explanation {
  const cut = findFeedbackEdges(graph.next, () => true, steps);
  return { path: findLoop(graph, cut[0] as Link), fix: describeCut(project, graph, cut) };
}

/** `diffCauses` are the causes that the diff found before any waiver was applied, the likeliest first. */
export function explainNewLoops(
  project: ProjectComparison,
  diffCauses: readonly Cause[],
  { graph, waivers }: UnwaivedLoops,
  newLoops: readonly NewLoop[],
  steps: number,
): Explanation & { readonly causes: readonly Cause[] } {
  const causes = collectCauses(project.plan, diffCauses, newLoops, waivers.length > 0);
  const toKey = (link: Link): string => edgeKey(...getEndNames(graph, link));
  // Where a whole cycle is no longer legal, each of its loops has to be broken.
  const formerlyLegal = new Set(
    newLoops.flatMap((loop) => (loop.wasLegal ? idsOf(graph, loop.members) : [])),
  );
  const isNew = (from: number, to: number): boolean =>
    formerlyLegal.has(from) || causes.has(toKey([from, to]));
  const cut = findFeedbackEdges(graph.next, isNew, steps);
  const cutsOldEdges = !cut.every((link) => isNew(...link));
  const addedCut = cutsOldEdges ? findFeedbackEdges(graph.next, isNew, steps, 'marked') : undefined;
  const fixes = {
    fix: describeCut(project, graph, cut),
    addedFix: addedCut && describeCut(project, graph, addedCut),
  };

  const [first, ...others] = rankCauses(causes, new Set((addedCut ?? cut).map(toKey)));
  if (!first) return { ...fixes, causes: [], path: findLoop(graph, cut[0] as Link) };
  const path = first.loop ?? findLoop(graph, findLink(graph, first));
  return { ...fixes, causes: [{ ...first, loop: path }, ...others], path };
}

/** Returns the causes of the loops by `edgeKey`, in the diff's order. */
function collectCauses(
  plan: Plan,
  diffCauses: readonly Cause[],
  newLoops: readonly NewLoop[],
  hasWaivedEdges: boolean,
): Map<string, Cause> {
  const wanted = new Map(newLoops.flatMap((loop) => loop.causes).map((ends) => [edgeKey(...ends), ends]));
  const causes = new Map<string, Cause>();
  for (const cause of diffCauses) {
    const key = edgeKey(cause.from, cause.to);
    // The loop that the diff found may run through a waived edge.
    if (wanted.has(key)) causes.set(key, hasWaivedEdges ? { ...cause, loop: undefined } : cause);
  }
  for (const [key, [from, to]] of wanted) {
    if (!causes.has(key)) causes.set(key, placeEdge(plan.cycleNodes.get(from) as GraphNode, to));
  }
  return causes;
}

/** A new file has many new edges. The one that the fix removes comes first, because it closed the loop. */
function rankCauses(causes: ReadonlyMap<string, Cause>, keysInFix: ReadonlySet<string>): Cause[] {
  return [...causes]
    .map(([key, cause]) => ({
      cause,
      isInFix: keysInFix.has(key),
      length: cause.loop?.length ?? Number.MAX_SAFE_INTEGER,
    }))
    .sort((left, right) => Number(right.isInFix) - Number(left.isInFix) || left.length - right.length)
    .map(({ cause }) => cause);
}

/** Returns the edges of a cut with their files and lines, the added ones first. */
function describeCut({ plan, diff }: ProjectComparison, graph: Digraph, cut: readonly Link[]): FixEdge[] {
  const edges = cut.map((link): FixEdge => {
    const [from, to] = getEndNames(graph, link);
    const edge = placeEdge(plan.cycleNodes.get(from) as GraphNode, to);
    return { ...edge, isAdded: diff?.cycleMapping.isAdded(...findLink(plan.cycleGraph, edge)) ?? false };
  });
  return edges.sort((left, right) => Number(right.isAdded) - Number(left.isAdded));
}

function findLoop(graph: Digraph, link: Link): string[] {
  return namesOf(graph, findShortestLoopThrough(graph.next, link) as number[]);
}

function findLink(graph: Digraph, { from, to }: PlacedEdge): Link {
  return idsOf(graph, [from, to]) as [number, number];
}

function getEndNames(graph: Digraph, link: Link): [from: string, to: string] {
  return namesOf(graph, link) as [string, string];
}
