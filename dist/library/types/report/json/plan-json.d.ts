import { type Cycle, type Plan } from '../../analysis/plan/plan.js';
import type { ForeignModule, OutsidePackage, Problem } from '../../model/graph.js';
export interface UnitJson {
    readonly name: string;
    readonly path: string;
    readonly sources: readonly string[];
    readonly deps: readonly string[];
    readonly weakDeps: readonly string[];
    readonly hasMain: boolean;
    readonly cached: boolean;
}
/** Relative paths are relative to `root`. */
export interface ProjectPlanJson {
    readonly ecosystem: string;
    readonly root: string;
    readonly srcDirs: readonly string[];
    readonly useCached: boolean;
    readonly roots: readonly string[];
    readonly foreignModules: readonly ForeignModule[];
    readonly packageBuildOrder: readonly OutsidePackage[];
    readonly buildOrder: readonly UnitJson[];
    readonly parallelBatches: readonly {
        level: number;
        count: number;
        modules: readonly string[];
    }[];
    readonly cycles: readonly Cycle[];
    readonly problems: readonly Problem[];
    readonly totalPackages: number;
    readonly totalModules: number;
    readonly modulesToBuild: number;
    readonly parallelLevels: number;
}
export interface PlanJson {
    readonly version: 1;
    readonly projects: readonly ProjectPlanJson[];
}
/** `root` is the absolute folder that the plans' paths are relative to. */
export declare function planJson(root: string, plans: readonly Plan[]): PlanJson;
export declare function problemsJson(plan: Plan): Problem[];
