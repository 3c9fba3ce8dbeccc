import type { Unit } from '../../model/graph.js';
import type { Reason } from '../affected/affected.js';
import type { Plan } from '../plan/plan.js';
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
    /** Configured, recorded or estimated. */
    readonly seconds: number;
    readonly reason: Reason;
}
/** The work of one machine. */
export interface Job {
    /** Unique in the schedule, and made of letters, digits and hyphens. */
    readonly id: string;
    /** For people. It may hold names from the repository. */
    readonly name: string;
    /** In build order, and never empty. */
    readonly units: readonly ScheduledUnit[];
    /** The start-up cost and the units' times. */
    readonly seconds: number;
}
export interface Stage {
    readonly jobs: readonly Job[];
    /** Its slowest job; 0 without jobs. A stage starts when the one before it ends. */
    readonly seconds: number;
}
/** All times are estimates. */
export interface Schedule {
    /** The parallel batches, by level, for jobs whose order does not matter. */
    readonly batches: readonly Job[];
    /** Exactly as many as were asked for, to be chained with `needs`. Unused ones come last. */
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
    /** `mixed` for a job of several. */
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
export declare function matrixOf(jobs: readonly Job[]): Matrix;
/** What stands for a unit in `paths`. */
export declare function pathOfUnit(unit: Unit): string;
