import { type PlacedEdge, type Plan, type PlannedCycle } from '../plan/plan.js';
import type { Crash, CrashSearch } from './crashes.js';
/** `unchecked` means that the ecosystem's order of loading is not simulated, or that not every member was tried. */
export declare const HARMS: readonly ['live', 'fragile', 'unchecked', 'harmless'];
export type Harm = (typeof HARMS)[number];
/** Edges to remove together, and how many more members are then on no cycle. */
export interface CycleCut {
    readonly edges: readonly PlacedEdge[];
    readonly frees: number;
}
export interface RankedCycle extends PlannedCycle {
    readonly harm: Harm;
    readonly crashes: readonly Crash[];
    /** The few edges that free the most members, best first. */
    readonly cuts: readonly CycleCut[];
}
export interface CycleReport {
    readonly plan: Plan;
    readonly cycles: readonly RankedCycle[];
    /** This is `undefined` when they were not looked for. In Python, a crash may lie in no cycle. */
    readonly crashes: readonly Crash[] | undefined;
    /** How many modules were not tried as the first to load, because the search was cut short. */
    readonly untriedEntries: number;
}
export declare function rankCycles(plan: Plan, search: CrashSearch | undefined): CycleReport;
