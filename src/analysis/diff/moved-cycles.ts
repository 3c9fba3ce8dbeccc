// Git finds renames one file at a time, by content. When a change moves a cycle and edits it heavily, or merges two
// copies of it, git misses some members or pairs them with the other copy. The old cycle would then look new.
import { groupBy } from '../../common/collections.js';
import { baseName } from '../../common/paths.js';
import type { Cycle, Plan } from '../plan/plan.js';

/**
 * Corrects `baseNames`, which maps the head's cycle nodes to the base's. If git saw one member of a cycle move, each
 * other new member is matched with the deleted member of that old cycle that had the same file name.
 */
export function matchMovedCycles(base: Plan, head: Plan, baseNames: Map<string, string>): void {
  const baseCycles = new Map(base.cycles.flatMap((cycle) => cycle.members.map((name) => [name, cycle])));
  const headMembers = new Set(head.cycles.flatMap(({ members }) => members));
  const headNames = new Map([...baseNames].map(([now, before]) => [before, now]));
  for (const { members } of head.cycles) {
    const newNames = members.filter((name) => !base.cycleNodes.has(name));
    const findBaseCycle = (name: string): Cycle | undefined => baseCycles.get(baseNames.get(name) ?? '');
    for (const oldCycle of new Set(newNames.flatMap((name) => findBaseCycle(name) ?? []))) {
      const unmatched = members.filter((name) => findBaseCycle(name) !== oldCycle);
      if (unmatched.some((name) => base.cycleNodes.has(name))) continue;
      const deleted = oldCycle.members.filter(
        (name) => !head.cycleNodes.has(name) && !headMembers.has(headNames.get(name) ?? ''),
      );
      const pairs = pairByFileName(head, unmatched, base, deleted);
      if (!pairs) continue;
      for (const [now, before] of pairs) {
        baseNames.delete(headNames.get(before) ?? '');
        headNames.delete(baseNames.get(now) ?? '');
        baseNames.set(now, before);
        headNames.set(before, now);
      }
      break;
    }
  }
}

/** Returns `undefined` unless each head node has exactly one counterpart. Extensions are ignored. */
function pairByFileName(
  head: Plan,
  headNames: readonly string[],
  base: Plan,
  baseNames: readonly string[],
): Map<string, string> | undefined {
  const getStem = (plan: Plan, name: string): string =>
    baseName(plan.cycleNodes.get(name)?.path ?? name).replace(/\.[^.]*$/, '');
  const candidates = groupBy(baseNames, (name) => getStem(base, name));
  const pairs = new Map<string, string>();
  for (const name of headNames) {
    const [match, another] = candidates.get(getStem(head, name)) ?? [];
    if (match === undefined || another !== undefined) return undefined;
    candidates.delete(getStem(head, name));
    pairs.set(name, match);
  }
  return pairs;
}
