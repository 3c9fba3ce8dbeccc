// Says which cycles `fix` should break.
import { type CheckedCycle, violatesNewCycle } from '../analysis/gates/cycle-gates.js';
import type { Plan } from '../analysis/plan/plan.js';
import type { CycleScore } from './choose.js';

export interface Goal {
  readonly scoreCycle: CycleScore;
  /** The imports that a change added. They are tried first, because their author can judge an edit of them best. */
  readonly addedImports: readonly { readonly from: string; readonly to: string }[];
}

/** The score is the square of a cycle's size, so that splitting a cycle in two counts as progress. */
export function listGoalsForAllCycles(plan: Plan): Goal {
  const wanted = new Set(
    plan.cycles.flatMap(({ severity, members }) => (severity === 'legal' ? [] : members)),
  );
  return {
    scoreCycle: (members) => (members.some((member) => wanted.has(member)) ? members.length ** 2 : 0),
    addedImports: [],
  };
}

/** The score counts the modules and the old cycles that the change drew together. Shrinking an old cycle gains nothing. */
export function listGoalsForNewCycles(cycles: readonly CheckedCycle[]): Goal {
  const newCycles = cycles.filter(violatesNewCycle);
  const joinedModules = new Set<string>();
  const baseCycleByMember = new Map<string, object | undefined>();
  for (const { members, joined, baseCycles, newBecause } of newCycles) {
    const newMembers = newBecause ? members : joined;
    for (const member of newMembers) joinedModules.add(member);
    // A renamed member has another name in the base, so it is taken to come from the first old cycle.
    for (const member of members) baseCycleByMember.set(member, baseCycles[0]);
    for (const baseCycle of baseCycles) {
      for (const member of baseCycle.members) {
        if (members.includes(member)) baseCycleByMember.set(member, baseCycle);
      }
    }
  }
  return {
    scoreCycle(members: readonly string[]): number {
      const oldMembers = members.filter((member) => !joinedModules.has(member));
      const baseCycles = new Set(oldMembers.map((member) => baseCycleByMember.get(member)));
      return members.length - oldMembers.length + Math.max(0, baseCycles.size - 1);
    },
    addedImports: newCycles.flatMap(({ causes }) => causes),
  };
}
