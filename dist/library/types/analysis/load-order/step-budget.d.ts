export interface StepBudget {
    /** Returns how many steps the run that loads this module first may take. */
    getLimit(entry: string): number;
    spend(entry: string, steps: number): void;
}
/** Each of the `favoured` sets has steps of its own, which the other entries cannot use up. */
export declare function createStepBudget(favoured: readonly ReadonlySet<string>[]): StepBudget;
/** Tries every entry. `checkTime` is called before each, and may throw to stop the search. */
export declare function createUnlimitedBudget(checkTime: () => void): StepBudget;
