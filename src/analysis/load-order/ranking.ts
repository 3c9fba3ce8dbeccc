// Orders a project's cycles by the harm that they do.
import { groupBy } from '../../common/collections.js';
import { buildGraph, idsOf, namesOf, targetsOf } from '../../graph/digraph.js';
import { findBestCuts } from '../../graph/untangle.js';
import type { GraphNode } from '../../model/graph.js';
import { type PlacedEdge, type Plan, type PlannedCycle, placeEdge } from '../plan/plan.js';
import type { Crash, CrashSearch } from './crashes.js';

/** `unchecked` means that the ecosystem's order of loading is not simulated, or that not every member was tried. */
export const HARMS = ['live', 'fragile', 'unchecked', 'harmless'] as const;
export type Harm = (typeof HARMS)[number];

/** Edges to remove together, and how many more members are then on no cycle. */
export interface CycleCut {
  readonly edges: readonly PlacedEdge[];
  readonly frees: number;
}

export interface RankedCycle extends PlannedCycle {
  readonly harm: Harm;
  readonly crashes: readonly Crash[];
  /** The few edges that free the most members, best first. */
  readonly cuts: readonly CycleCut[];
}

export interface CycleReport {
  readonly plan: Plan;
  readonly cycles: readonly RankedCycle[];
  /** This is `undefined` when they were not looked for. In Python, a crash may lie in no cycle. */
  readonly crashes: readonly Crash[] | undefined;
  /** How many modules were not tried as the first to load, because the search was cut short. */
  readonly untriedEntries: number;
}

const MAX_CUT_EDGES = 5;

export function rankCycles(plan: Plan, search: CrashSearch | undefined): CycleReport {
  const crashes = search?.crashes;
  const cycleByMember = new Map(plan.cycles.flatMap((cycle) => cycle.members.map((name) => [name, cycle])));
  const crashesByCycle = groupBy(crashes ?? [], ({ module }) => cycleByMember.get(module));
  const cycles = plan.cycles.map((cycle): RankedCycle => {
    const own = crashesByCycle.get(cycle) ?? [];
    const isChecked = search !== undefined && !cycle.members.some((name) => search.untried.has(name));
    return {
      ...cycle,
      harm: rateHarm(own, isChecked),
      crashes: own,
      cuts: findCuts(plan, cycle),
    };
  });
  cycles.sort(
    (left, right) =>
      HARMS.indexOf(left.harm) - HARMS.indexOf(right.harm) ||
      Number(right.crashes.some(({ error }) => error)) - Number(left.crashes.some(({ error }) => error)) ||
      right.members.length - left.members.length,
  );
  return { plan, cycles, crashes, untriedEntries: search?.untried.size ?? 0 };
}

function rateHarm(crashes: readonly Crash[], isChecked: boolean): Harm {
  if (crashes.some(({ live }) => live)) return 'live';
  if (crashes.length > 0) return 'fragile';
  return isChecked ? 'harmless' : 'unchecked';
}

function findCuts({ cycleGraph, cycleNodes }: Plan, { members }: PlannedCycle): CycleCut[] {
  const listTargets = (name: string): string[] =>
    idsOf(cycleGraph, [name]).flatMap((id) => namesOf(cycleGraph, targetsOf(cycleGraph.next, id)));
  const graph = buildGraph(new Map(members.map((name) => [name, listTargets(name)])));
  return findBestCuts(graph.next, MAX_CUT_EDGES).map(({ links, freed }) => ({
    edges: links.map((link) => {
      const [from, to] = namesOf(graph, link) as [string, string];
      return placeEdge(cycleNodes.get(from) as GraphNode, to);
    }),
    frees: freed,
  }));
}
