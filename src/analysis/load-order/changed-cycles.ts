import { idsOf, namesOf, reversed } from '../../graph/digraph.js';
import { reachable } from '../../graph/paths.js';
import type { Cycle, Plan } from '../plan/plan.js';

/**
 * Returns the cycles of each side whose crashes can differ, given the only files that matter. An edit inside a
 * cycle that leaves its imports alone can change only that cycle and those that load it. Any other can change all.
 */
export function selectChangedCycles(
  head: Plan,
  base: Plan,
  paths: ReadonlySet<string>,
): { head: readonly Cycle[]; base: readonly Cycle[] } {
  const members = head.cycles.flatMap((cycle) => cycle.members);
  const edited = members.filter(
    (name) =>
      paths.has(head.units.get(name)?.path ?? '') && listImports(head, name) === listImports(base, name),
  );
  if (edited.length < paths.size) return { head: head.cycles, base: base.cycles };

  const { cycleGraph } = head;
  const ids = reachable(reversed(cycleGraph.next), idsOf(cycleGraph, edited));
  const importers = new Set(namesOf(cycleGraph, [...ids]));
  const isChanged = (cycle: Cycle): boolean => cycle.members.some((name) => importers.has(name));
  return { head: head.cycles.filter(isChanged), base: base.cycles.filter(isChanged) };
}

function listImports({ units }: Plan, name: string): string | undefined {
  const edges = units.get(name)?.edges.filter(({ kind }) => kind === 'load');
  return edges?.map(({ to }) => to).join('\0');
}
