import { idsOf, namesOf, reversed } from '../../graph/digraph.js';
import { findReachable } from '../../graph/paths.js';
import type { Cycle, Plan } from '../plan/plan.js';

/** Returns the cycles of each side whose crashes can differ when the files in `paths` changed. An edit to a member
 * of a cycle that keeps its imports can affect only that cycle and the cycles that load it. After any other edit,
 * every cycle is returned.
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
  const ids = findReachable(reversed(cycleGraph.next), idsOf(cycleGraph, edited));
  const importers = new Set(namesOf(cycleGraph, [...ids]));
  const isChanged = (cycle: Cycle): boolean => cycle.members.some((name) => importers.has(name));
  return { head: head.cycles.filter(isChanged), base: base.cycles.filter(isChanged) };
}

function listImports({ units }: Plan, name: string): string | undefined {
  const edges = units.get(name)?.edges.filter(({ kind }) => kind === 'load');
  return edges?.map(({ to }) => to).join('\0');
}
