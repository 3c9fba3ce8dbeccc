import { idsOf, namesOf, targetsOf } from '../../graph/digraph.js';
import { type Link, shortestLoopThrough } from '../../graph/paths.js';
import type { GraphNode } from '../../model/graph.js';
import { type Cycle, type PlacedEdge, type Plan, placeEdge } from '../plan/plan.js';
import type { BaseHeadMapping } from './unit-mapping.js';

export const CYCLE_KINDS = ['new', 'grown', 'tightened', 'shrunk', 'resolved', 'unchanged'] as const;
export type CycleKind = (typeof CYCLE_KINDS)[number];

export interface Cause extends PlacedEdge {
  /** The shortest loop through the edge, `[from, to, ..., from]`. Left out for the later causes of a huge cycle. */
  readonly loop?: readonly string[] | undefined;
  /** How the language lets this edge leave the cycle. */
  readonly remedy?: string | undefined;
}

/** `path` is the first cause's loop where there is one. A resolved cycle has the base's names. */
export interface CycleChange extends Cycle {
  readonly kind: CycleKind;
  /** Members that were in no cycle before. */
  readonly joined: readonly string[];
  /** How many of the base's cycles its members come from. */
  readonly formerCycles: number;
  /** Added edges inside it, likeliest culprit first. For `grown`, only those that no one base cycle held. */
  readonly causes: readonly Cause[];
}

// Each loop costs a search of its cycle, so the number of loops shrinks as the cycle grows.
const LOOP_SEARCH_STEPS = 2_000_000;
const MIN_LOOPS = 3;

/** Every cycle of either side, in the order of `CYCLE_KINDS`. `edited` holds the head paths of changed files. */
export function compareCycles(
  base: Plan,
  head: Plan,
  sides: BaseHeadMapping,
  edited: ReadonlySet<string>,
): CycleChange[] {
  const baseCycleOf = new Map<number | undefined, Cycle>();
  for (const cycle of base.cycles)
    for (const id of idsOf(sides.base, cycle.members)) baseCycleOf.set(id, cycle);
  const formerCycleOf = (node: number): Cycle | undefined => baseCycleOf.get(sides.baseIds[node]);
  const survivors = new Set<Cycle>();

  const changes = head.cycles.map((cycle): CycleChange => {
    const members = new Set(idsOf(sides.head, cycle.members));
    const former = new Set([...members].flatMap((member) => formerCycleOf(member) ?? []));
    for (const old of former) survivors.add(old);
    const joined = [...members].filter((member) => !formerCycleOf(member));
    const added = [...members].flatMap((from) =>
      targetsOf(sides.head.next, from)
        .filter((to) => members.has(to) && sides.isAdded(from, to))
        .map((to): Link => [from, to]),
    );
    const kind = kindOf(members.size, [...former], joined.length, added.length);
    const isBetweenCycles = ([from, to]: Link): boolean =>
      !formerCycleOf(from) || formerCycleOf(from) !== formerCycleOf(to);
    const links = kind === 'grown' ? added.filter((link) => isBetweenCycles(link)) : added;
    const causes = explain(head, sides, members, links, edited);
    const path = causes[0]?.loop ?? cycle.path;
    return { ...cycle, kind, path, joined: namesOf(sides.head, joined), formerCycles: former.size, causes };
  });
  for (const cycle of base.cycles) {
    if (!survivors.has(cycle))
      changes.push({ ...cycle, kind: 'resolved', joined: [], formerCycles: 1, causes: [] });
  }
  return changes.sort((left, right) => CYCLE_KINDS.indexOf(left.kind) - CYCLE_KINDS.indexOf(right.kind));
}

export function isNewOrGrown(cycle: CycleChange): boolean {
  return cycle.kind === 'new' || cycle.kind === 'grown';
}

function kindOf(size: number, former: readonly Cycle[], joined: number, addedEdges: number): CycleKind {
  if (former.length === 0) return 'new';
  if (former.length > 1 || joined > 0) return 'grown';
  if (size < (former[0] as Cycle).members.length) return 'shrunk';
  return addedEdges > 0 ? 'tightened' : 'unchanged';
}

function explain(
  head: Plan,
  sides: BaseHeadMapping,
  members: ReadonlySet<number>,
  links: readonly Link[],
  edited: ReadonlySet<string>,
): Cause[] {
  const { names, next } = sides.head;
  const placed = links.map((link) => ({
    link,
    edge: placeEdge(head.cycleNodes.get(names[link[0]] as string) as GraphNode, names[link[1]] as string),
  }));
  // An edge can be new in an untouched file, when a config or a new file changes what an import means.
  placed.sort((left, right) => Number(edited.has(right.edge.path)) - Number(edited.has(left.edge.path)));
  let steps = 0;
  for (const member of members) steps += targetsOf(next, member).length;
  const loops = Math.max(MIN_LOOPS, LOOP_SEARCH_STEPS / steps / Math.max(1, head.cycles.length / 10));
  return placed.map(({ link, edge }, at): Cause => {
    const loop = at < loops ? shortestLoopThrough(next, link, (node) => members.has(node)) : undefined;
    return { ...edge, loop: loop && namesOf(sides.head, loop) };
  });
}
