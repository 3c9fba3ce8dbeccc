// Chooses, among the possible fixes, those that help to break cycles.
import { groupBy } from '../common/collections.js';
import { buildGraph, type Digraph, idsOf, namesOf, targetsOf } from '../graph/digraph.js';
import { findCycles } from '../graph/groups.js';
import type { ImportFix } from '../model/fixes.js';

/** Says how bad a cycle is. A cycle that scores 0 is left alone. */
export type CycleScore = (members: readonly string[]) => number;

export interface Choice {
  readonly fixes: readonly ImportFix[];
  /** The score of what is left of the cycle. */
  readonly score: number;
}

/**
 * Returns fixes that do as much for one cycle as all the candidates together, and of which none can be left out.
 * Earlier candidates are preferred. `checkTime` is called between steps, and may throw to stop the work.
 */
export function chooseFixes(
  graph: Digraph,
  members: readonly string[],
  candidates: readonly ImportFix[],
  scoreCycle: CycleScore,
  checkTime: () => void,
): Choice {
  const cycleGraph = buildGraph(
    new Map(
      members.map((name) => [name, namesOf(graph, targetsOf(graph.next, graph.ids.get(name) as number))]),
    ),
  );
  const scoreFixes = (fixes: readonly ImportFix[]): number => {
    checkTime();
    return scoreAfter(cycleGraph, fixes, scoreCycle);
  };
  const score = scoreFixes(candidates);
  const isEnough = (fixes: readonly ImportFix[]): boolean => scoreFixes(fixes) <= score;
  if (isEnough([])) return { fixes: [], score };

  const byFile = [...groupBy(candidates, ({ from }) => from).values()];
  let fixes = byFile.find(isEnough) ?? candidates;
  // Whole files go first, so that as few files as possible are edited.
  const sharingFile = new Set(byFile.filter(({ length }) => length > 1).flat());
  const singles = candidates.filter((fix) => sharingFile.has(fix)).map((fix) => [fix]);
  const removals = [...byFile.reverse(), ...singles.reverse()];
  for (const removal of removals) {
    const rest = fixes.filter((fix) => !removal.includes(fix));
    if (rest.length < fixes.length && isEnough(rest)) fixes = rest;
  }
  return { fixes, score };
}

function scoreAfter(graph: Digraph, fixes: readonly ImportFix[], scoreCycle: CycleScore): number {
  const next = [...graph.next];
  for (const [from, own] of groupBy(fixes, (fix) => graph.ids.get(fix.from) as number)) {
    const removed = own.map(({ to }) => graph.ids.get(to));
    const added = own.flatMap(({ loads }) => loads.map(({ module }) => module));
    next[from] = [...targetsOf(next, from).filter((to) => !removed.includes(to)), ...idsOf(graph, added)];
  }
  return findCycles(next).reduce((total, cycle) => total + scoreCycle(namesOf(graph, cycle)), 0);
}
