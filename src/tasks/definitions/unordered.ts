import type { Plan } from '../../analysis/plan/plan.js';
import { buildNodeGraph, targetsOf } from '../../graph/digraph.js';
import { findGroups } from '../../graph/groups.js';
import type { VersionOf } from '../engine/task.js';
import { hashText } from '../store/hashes.js';

/**
 * A weak edge, or one that closes a cycle, cannot wait for its target's outputs. So it stands for the sources of
 * all that its target reaches. This gives that digest for any unit, at a linear cost for all of them.
 */
export function reachDigests(
  plan: Plan,
  describe: (unit: string, versionOf: VersionOf) => unknown,
): (unit: string, versionOf: VersionOf) => string {
  let compute: ((unit: string, versionOf: VersionOf) => string) | undefined;
  const prepare = (): NonNullable<typeof compute> => {
    const { names, ids, next } = buildNodeGraph(plan.units.values(), 'all');
    const { members, groupOf } = findGroups(next);
    const digests = new Map<number, string>();
    const below = (group: number): number[] =>
      (members[group] ?? []).flatMap((node) => targetsOf(next, node).map((to) => groupOf[to] as number));
    return (unit: string, versionOf: VersionOf): string => {
      const top = groupOf[ids.get(unit) as number] as number;
      const wanted = new Set(digests.has(top) ? [] : [top]);
      for (const group of wanted)
        for (const other of below(group)) if (!digests.has(other)) wanted.add(other);
      // Groups are numbered with dependencies first.
      for (const group of [...wanted].sort((left, right) => left - right)) {
        const own = members[group]?.map((node) => describe(names[node] as string, versionOf));
        digests.set(group, hashText(JSON.stringify([own, below(group).map((other) => digests.get(other))])));
      }
      return digests.get(top) as string;
    };
  };
  return (unit: string, versionOf: VersionOf): string => {
    compute ??= prepare();
    return compute(unit, versionOf);
  };
}
