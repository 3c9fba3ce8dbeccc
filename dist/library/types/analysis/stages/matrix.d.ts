import type { Unit } from '../../model/graph.js';
import type { Reason } from '../affected/affected.js';
import type { Plan } from '../plan/plan.js';
import type { IndependentJobs } from './independent-jobs.js';
/** GitHub refuses a longer matrix. */
export declare const MAX_ENTRIES = 256;
export declare const DEFAULT_STAGES = 6;
export declare const DEFAULT_MAX_JOBS = 8;
export declare const DEFAULT_STARTUP_SECONDS = 20;
export interface ScheduledUnit {
    readonly plan: Plan;
    readonly name: string;
    /** Its folder or else its file, relative to the repository's root; `.` for the root. */
    readonly path: string;
    readonly level: number;
    /** The configured, recorded or estimated duration. */
    readonly seconds: number;
    readonly reason: Reason;
    /** The units of a project share this when their compiler builds dependencies itself. */
    readonly independentJobs?: IndependentJobs | undefined;
}
/** The work of one machine. */
export interface Job {
    /** The id is unique in the schedule, and made of letters, digits and hyphens. */
    readonly id: string;
    /** The name is shown to people. It may hold names from the repository. */
    readonly name: string;
    /** The units are in build order, and there is at least one. */
    readonly units: readonly ScheduledUnit[];
    /** The start-up cost, the units' times, and the time for any dependencies that it compiles again. */
    readonly seconds: number;
}
export interface Stage {
    readonly jobs: readonly Job[];
    /** The time of its slowest job, or 0 without jobs. A stage starts when the one before it ends. */
    readonly seconds: number;
}
/** All times are estimates. */
export interface Schedule {
    /** The parallel batches, by level, for jobs whose order does not matter. */
    readonly batches: readonly Job[];
    /** There are exactly as many stages as were asked for, to be chained with `needs`. Unused ones come last. */
    readonly stages: readonly Stage[];
    /** Each selected unit once, by project and then in build order. */
    readonly units: readonly ScheduledUnit[];
    /** How many units there were to select from. */
    readonly totalUnits: number;
    readonly startupSeconds: number;
    /** The sum over the stages. */
    readonly seconds: number;
    /** No schedule is quicker: one start-up, and the larger of the critical path and the work over all jobs. */
    readonly lowerBoundSeconds: number;
}
export interface MatrixEntry {
    readonly id: string;
    readonly name: string;
    /** The project's folder; `.` for the root. For a job of several projects, the folder that holds them all. */
    readonly project: string;
    /** This is `mixed` for a job with several ecosystems. */
    readonly ecosystem: string;
    /** The lowest level among its units. */
    readonly level: number;
    /** In build order. */
    readonly units: readonly string[];
    /** For each unit, its folder or file, relative to the repository's root. */
    readonly paths: readonly string[];
}
/** What GitHub takes as `strategy.matrix`. */
export interface Matrix {
    readonly include: readonly MatrixEntry[];
}
export declare function buildMatrix(jobs: readonly Job[]): Matrix;
/** Returns the folder or file that represents a unit in `paths`. */
export declare function showUnitPath(unit: Unit): string;
