import { type Digraph, namesOf, targetsOf } from '../../graph/digraph.js';
import { findFeedbackEdges } from '../../graph/feedback.js';
import { type Link, shortestLoopThrough } from '../../graph/paths.js';
import type { GraphNode } from '../../model/graph.js';
import type { ProjectComparison } from '../diff/comparison.js';
import type { Cause, CycleChange, CycleKind } from '../diff/cycle-changes.js';
import { type Cycle, type PlacedEdge, placeEdge } from '../plan/plan.js';
import type { Remainder, Waiver } from './waivers.js';

export interface FixEdge extends PlacedEdge {
  readonly isAdded: boolean;
  readonly remedy?: string | undefined;
}

interface Change extends Omit<CycleChange, 'kind'> {
  /** `unknown` without a base. */
  readonly kind: CycleKind | 'unknown';
}

/** A cycle with the waivers applied. When it has a fix, its `path` and `causes` avoid what they allow. */
export interface CheckedCycle extends Change {
  /** Those that allow some part of it. */
  readonly waivers: readonly Waiver[];
  /** For a new or grown cycle: waivers allow all that the change did. For others: they allow every loop. */
  readonly isWaived: boolean;
  /** Some loop, new or old, is left that no waiver allows. */
  readonly isOpen: boolean;
  /** The fewest edges found whose removal undoes what the change did or, for an old cycle, breaks it. */
  readonly fix: readonly FixEdge[];
  /** When the fix for a new or grown cycle holds older edges: the fewest added ones that would do. */
  readonly addedFix?: readonly FixEdge[] | undefined;
}

// Shared by a project's cycles, so that the search stays a small part of any run.
const FIX_SEARCH_STEPS = 2_000_000;

/** The project's cycles, in the order of its diff. `forbidsAny` asks for a fix for the old ones too. */
export function judgeCycles(
  project: ProjectComparison,
  remainderOf: (cycle: Cycle) => Remainder,
  forbidsAny: boolean,
): CheckedCycle[] {
  const { plan, diff } = project;
  const changes: readonly Change[] =
    diff?.cycles ??
    plan.cycles.map((cycle) => ({ ...cycle, kind: 'unknown', joined: [], formerCycles: 0, causes: [] }));
  const steps = FIX_SEARCH_STEPS / changes.filter((cycle) => forbidsAny || isGrowth(cycle)).length;
  return changes.map((cycle): CheckedCycle => {
    if (cycle.kind === 'resolved') return { ...cycle, waivers: [], isWaived: false, isOpen: false, fix: [] };
    const remainder = remainderOf(cycle);
    const { loops, waivers } = remainder;
    const causes = openCauses(cycle, remainder);
    const isOpen = loops.names.length > 0;
    const judged = {
      ...cycle,
      waivers,
      isOpen,
      isWaived: isGrowth(cycle) ? causes.size === 0 : !isOpen,
      fix: [],
    };
    if (isFresh(judged)) return { ...judged, ...blame(project, loops, causes, steps) };
    if (!forbidsAny || !isOpen) return judged;
    const cut = findFeedbackEdges(loops.next, () => true, steps);
    return { ...judged, path: loopThrough(loops, cut[0] as Link), fix: fixOf(project, loops, cut) };
  });
}

/** New or grown, and not waived. */
export function isFresh(cycle: CheckedCycle): boolean {
  return isGrowth(cycle) && !cycle.isWaived;
}

function isGrowth({ kind }: Change): boolean {
  return kind === 'new' || kind === 'grown';
}

function blame(
  project: ProjectComparison,
  loops: Digraph,
  causes: ReadonlyMap<number, Cause>,
  steps: number,
): Pick<CheckedCycle, 'path' | 'causes' | 'fix' | 'addedFix'> {
  const isCause = (from: number, to: number): boolean => causes.has(keyOf(loops, [from, to]));
  const cut = findFeedbackEdges(loops.next, isCause, steps);
  const addedCut = cut.every((link) => isCause(...link))
    ? undefined
    : findFeedbackEdges(loops.next, isCause, steps, 'marked');
  // A new file has many new edges, and the one that the fix names is the one that closed the loop.
  const inFix = new Set((addedCut ?? cut).map((link) => keyOf(loops, link)));
  const lengthOf = ({ loop }: Cause): number => loop?.length ?? Number.MAX_SAFE_INTEGER;
  const ranked = [...causes].sort(
    ([left, one], [right, other]) =>
      Number(inFix.has(right)) - Number(inFix.has(left)) || lengthOf(one) - lengthOf(other),
  );
  const [first, ...others] = ranked.map(([, cause]) => cause) as [Cause, ...Cause[]];
  const path = first.loop ?? loopThrough(loops, linkOf(loops, first) as Link);
  return {
    path,
    causes: [{ ...first, loop: path }, ...others],
    fix: fixOf(project, loops, cut),
    addedFix: addedCut && fixOf(project, loops, addedCut),
  };
}

/** The causes that still lie on a loop, by `keyOf`. A loop that was found before the waivers applied is dropped. */
function openCauses(cycle: Change, { loops, waivers }: Remainder): Map<number, Cause> {
  const causes = new Map<number, Cause>();
  for (const cause of cycle.causes) {
    const link = linkOf(loops, cause);
    if (!link) continue;
    if (waivers.length === 0) causes.set(keyOf(loops, link), cause);
    else if (targetsOf(loops.next, link[0]).includes(link[1]))
      causes.set(keyOf(loops, link), { ...cause, loop: undefined });
  }
  return causes;
}

/** Added edges first. */
function fixOf({ plan, diff }: ProjectComparison, loops: Digraph, cut: readonly Link[]): FixEdge[] {
  const edges = cut.map((link): FixEdge => {
    const [from, to] = namesOf(loops, link) as [string, string];
    const edge = placeEdge(plan.cycleNodes.get(from) as GraphNode, to);
    return {
      ...edge,
      isAdded: diff?.cycleMapping.isAdded(...(linkOf(plan.cycleGraph, edge) as Link)) ?? false,
    };
  });
  return edges.sort((left, right) => Number(right.isAdded) - Number(left.isAdded));
}

function loopThrough(graph: Digraph, link: Link): string[] {
  return namesOf(graph, shortestLoopThrough(graph.next, link) as number[]);
}

function linkOf(graph: Digraph, edge: PlacedEdge): Link | undefined {
  const [from, to] = [graph.ids.get(edge.from), graph.ids.get(edge.to)];
  return from === undefined || to === undefined ? undefined : [from, to];
}

function keyOf(graph: Digraph, [from, to]: Link): number {
  return from * graph.names.length + to;
}
