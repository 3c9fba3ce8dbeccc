import type { Plan, PlannedUnit } from '../plan/plan.js';
interface TimedUnit {
    readonly name: string;
    readonly seconds: number;
}
interface JobLimits {
    readonly maxJobs: number;
    readonly startupSeconds: number;
}
export declare class IndependentJobs {
    private readonly plan;
    /** The nodes are the plan's units, in the order of their ids, and then the external packages. */
    private readonly compileSeconds;
    private readonly dependencies;
    private readonly neededNodes;
    constructor(plan: Plan, estimateSeconds: (unit: PlannedUnit) => number);
    /** Returns how long one job takes for these units, with everything that it must compile for them. */
    estimateJobSeconds(units: readonly TimedUnit[]): number;
    /** Returns the units of each job. */
    split<Unit extends TimedUnit>(units: readonly Unit[], { maxJobs, startupSeconds }: JobLimits): Unit[][];
    /** Assigns each unit to the job that would then end first. That favours a job which has its dependencies already. */
    private fillJobs;
    private createJob;
    private addToJob;
    private estimateAddedSeconds;
    /** Returns the unit itself and everything that its tests need compiled. */
    private listNeededNodes;
}
export {};
