// Bounds the search for crashes. Trying each member of a cycle takes time that grows with the square of its size.

/** Each kind of entry has this many steps of the simulation, which take a second or two. */
const STEPS_PER_KIND = 10_000_000;
/** An entry may always take this many, so that one huge cycle does not hide the crashes of the small ones. */
const STEPS_PER_ENTRY = 500;

export interface StepBudget {
  /** Returns how many steps the run that loads this module first may take. */
  getLimit(entry: string): number;
  spend(entry: string, steps: number): void;
}

/** Each of the `favoured` sets has steps of its own, which the other entries cannot use up. */
export function createStepBudget(favoured: readonly ReadonlySet<string>[]): StepBudget {
  const spentByKind = new Map<number, number>();
  const getKind = (entry: string): number => favoured.findIndex((entries) => entries.has(entry));
  const getSpent = (entry: string): number => spentByKind.get(getKind(entry)) ?? 0;
  return {
    getLimit: (entry) => Math.max(STEPS_PER_ENTRY, STEPS_PER_KIND - getSpent(entry)),
    spend: (entry, steps) => void spentByKind.set(getKind(entry), getSpent(entry) + steps),
  };
}

/** Tries every entry. `checkTime` is called before each, and may throw to stop the search. */
export function createUnlimitedBudget(checkTime: () => void): StepBudget {
  return {
    getLimit(): number {
      checkTime();
      return Number.POSITIVE_INFINITY;
    },
    spend(): void {},
  };
}
