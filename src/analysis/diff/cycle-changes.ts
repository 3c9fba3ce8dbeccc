// Compares the cycles of the base and the head. Waivers play no part here: the gates apply them afterwards.
import { idsOf, namesOf, targetsOf } from '../../graph/digraph.js';
import { findShortestLoopThrough, type Link } from '../../graph/paths.js';
import type { GraphNode } from '../../model/graph.js';
import { type Cycle, type PlacedEdge, type Plan, placeEdge } from '../plan/plan.js';
import type { BaseHeadMapping } from './unit-mapping.js';

export const CYCLE_KINDS = ['new', 'grown', 'tightened', 'shrunk', 'resolved', 'unchanged'] as const;
export type CycleKind = (typeof CYCLE_KINDS)[number];

/** An added edge inside a cycle. */
export interface Cause extends PlacedEdge {
  /** The shortest loop through the edge, `[from, to, ..., from]`. Left out for the later causes of a huge cycle. */
  readonly loop?: readonly string[] | undefined;
  /** How the language lets this edge leave the cycle. */
  readonly remedy?: string | undefined;
}

/**
 * Says what a change did to one cycle. Its `path` is the loop through the first cause, if it has one. A resolved
 * cycle lists its members under their names in the base.
 */
export interface CycleChange extends Cycle {
  readonly kind: CycleKind;
  /** Members that were in no cycle before. */
  readonly joined: readonly string[];
  /** The cycles of the base that its members come from. */
  readonly baseCycles: readonly Cycle[];
  /** Added edges inside it, the likeliest cause first. For `grown`, edges within one old cycle are left out. */
  readonly causes: readonly Cause[];
}

// Finding a loop costs a search of its cycle, so a larger cycle gets fewer loops.
const LOOP_SEARCH_STEPS = 2_000_000;
const MIN_LOOPS = 3;

/** Returns every cycle of either side, in the order of `CYCLE_KINDS`. */
export function compareCycles(
  base: Plan,
  head: Plan,
  mapping: BaseHeadMapping,
  editedFiles: ReadonlySet<string>,
): CycleChange[] {
  const cyclesByBaseId = new Map<number | undefined, Cycle>();
  for (const cycle of base.cycles) {
    for (const id of idsOf(mapping.base, cycle.members)) cyclesByBaseId.set(id, cycle);
  }
  const findBaseCycle = (node: number): Cycle | undefined => cyclesByBaseId.get(mapping.baseIds[node]);
  const isWithinOldCycle = ([from, to]: Link): boolean =>
    findBaseCycle(from) !== undefined && findBaseCycle(from) === findBaseCycle(to);

  const changes = head.cycles.map((cycle): CycleChange => {
    const members = new Set(idsOf(mapping.head, cycle.members));
    const baseCycles = [...new Set([...members].flatMap((member) => findBaseCycle(member) ?? []))];
    const joined = [...members].filter((member) => !findBaseCycle(member));
    const added = listAddedEdges(mapping, members);
    const kind = classifyChange(cycle, baseCycles, joined.length > 0, added.length > 0);
    const links = kind === 'grown' ? added.filter((link) => !isWithinOldCycle(link)) : added;
    const causes = describeCauses(head, members, links, editedFiles);
    const path = causes[0]?.loop ?? cycle.path;
    return { ...cycle, kind, path, joined: namesOf(mapping.head, joined), baseCycles, causes };
  });
  const remaining = new Set(changes.flatMap(({ baseCycles }) => baseCycles));
  for (const cycle of base.cycles) {
    if (!remaining.has(cycle))
      changes.push({ ...cycle, kind: 'resolved', joined: [], baseCycles: [cycle], causes: [] });
  }
  return changes.sort((left, right) => CYCLE_KINDS.indexOf(left.kind) - CYCLE_KINDS.indexOf(right.kind));
}

export function isNewOrGrown({ kind }: { readonly kind: CycleKind | 'unknown' }): boolean {
  return kind === 'new' || kind === 'grown';
}

function listAddedEdges(mapping: BaseHeadMapping, members: ReadonlySet<number>): Link[] {
  return [...members].flatMap((from) =>
    targetsOf(mapping.head.next, from)
      .filter((to) => members.has(to) && mapping.isAdded(from, to))
      .map((to): Link => [from, to]),
  );
}

function classifyChange(
  cycle: Cycle,
  baseCycles: readonly Cycle[],
  hasNewMembers: boolean,
  hasAddedEdges: boolean,
): CycleKind {
  const [baseCycle] = baseCycles;
  if (!baseCycle) return 'new';
  if (baseCycles.length > 1 || hasNewMembers) return 'grown';
  // An added edge inside a cycle is on a loop that the base did not have, even when the cycle has fewer members.
  if (hasAddedEdges) return 'tightened';
  return cycle.members.length < baseCycle.members.length ? 'shrunk' : 'unchanged';
}

function describeCauses(
  head: Plan,
  members: ReadonlySet<number>,
  links: readonly Link[],
  editedFiles: ReadonlySet<string>,
): Cause[] {
  const { names, next } = head.cycleGraph;
  const placed = links.map((link) => ({
    link,
    edge: placeEdge(head.cycleNodes.get(names[link[0]] as string) as GraphNode, names[link[1]] as string),
  }));
  // An edge can be new in an untouched file, when a config or a new file changes what an import means.
  placed.sort(
    (left, right) => Number(editedFiles.has(right.edge.path)) - Number(editedFiles.has(left.edge.path)),
  );
  let stepsPerSearch = 0;
  for (const member of members) stepsPerSearch += targetsOf(next, member).length;
  const budget = LOOP_SEARCH_STEPS / Math.max(1, head.cycles.length / 10);
  const maxLoops = Math.max(MIN_LOOPS, budget / stepsPerSearch);
  return placed.map(({ link, edge }, index): Cause => {
    const loop =
      index < maxLoops ? findShortestLoopThrough(next, link, (node) => members.has(node)) : undefined;
    return { ...edge, loop: loop && namesOf(head.cycleGraph, loop) };
  });
}
