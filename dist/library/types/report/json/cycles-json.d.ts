import type { Crash } from '../../analysis/load-order/crashes.js';
import type { CycleCut, CycleReport, Harm } from '../../analysis/load-order/ranking.js';
import type { Cycle, PlacedEdge, Project } from '../../analysis/plan/plan.js';
import type { Problem } from '../../model/graph.js';
import type { SourceLine } from '../../model/load-order.js';
import { type CoverageJson } from './plan-json.js';
/** A read, while modules load, of a name that is not yet initialised. */
export interface CrashJson extends SourceLine {
    readonly name: string;
    /** The modules that lead to it when they are loaded first. */
    readonly entries: readonly string[];
    /** A real entry point leads to it. Otherwise it is fragile. */
    readonly live: boolean;
    /** The class of the error that is thrown, or `null` when the read yields `undefined`. */
    readonly error: string | null;
    readonly declaration: SourceLine;
    /** The module that is loading. For a read inside a function, `calledFrom` is its line that makes the call. */
    readonly module: string;
    readonly calledFrom?: SourceLine | undefined;
    /** One of `entries`, and the imports from it to `module`, at most the last 100. */
    readonly entry: string;
    readonly chain: readonly PlacedEdge[];
}
export interface RankedCycleJson extends Cycle {
    readonly harm: Harm;
    readonly cuts: readonly CycleCut[];
}
/** Relative paths are relative to `root`. */
export interface ProjectCyclesJson extends CoverageJson {
    readonly ecosystem: string;
    readonly root: string;
    /** The most harmful first. */
    readonly cycles: readonly RankedCycleJson[];
    readonly crashes: readonly CrashJson[];
    /** How many modules were not tried as the first to load. Above 0, crashes may be missing. */
    readonly untriedEntries: number;
    readonly problems: readonly Problem[];
}
export interface CyclesJson {
    readonly version: 1;
    readonly projects: readonly ProjectCyclesJson[];
}
/** `root` is the absolute folder that the plans' paths are relative to. */
export declare function toCyclesJson(root: string, reports: readonly CycleReport[]): CyclesJson;
export declare function toCrashJson(project: Project, crash: Crash): CrashJson;
