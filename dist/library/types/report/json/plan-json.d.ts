import { type Cycle, type Plan } from '../../analysis/plan/plan.js';
import type { ExternalPackage, ForeignModule, ImportCounts, Problem } from '../../model/graph.js';
export interface UnitJson {
    readonly name: string;
    readonly path: string;
    readonly sources: readonly string[];
    readonly deps: readonly string[];
    readonly weakDeps: readonly string[];
    readonly hasMain: boolean;
    readonly cached: boolean;
}
/** Says how far the result for a project can be relied on. */
export interface CoverageJson {
    /** The project fails no gate and gets no jobs, because the `ecosystem` setting does not name it. */
    readonly reportOnly?: true | undefined;
    /** Set where the ecosystem counts its imports. */
    readonly imports?: ImportCounts | undefined;
    /** So many imports are unresolved that cycles and affected units may be missing. */
    readonly incomplete?: true | undefined;
}
export interface BatchJson {
    readonly level: number;
    readonly count: number;
    readonly units: readonly string[];
    /** An older name for `units`. */
    readonly modules: readonly string[];
}
/** Relative paths are relative to `root`. */
export interface ProjectPlanJson extends CoverageJson {
    readonly ecosystem: string;
    readonly root: string;
    readonly srcDirs: readonly string[];
    readonly useCached: boolean;
    readonly roots: readonly string[];
    readonly foreignModules: readonly ForeignModule[];
    readonly packageBuildOrder: readonly ExternalPackage[];
    readonly buildOrder: readonly UnitJson[];
    readonly parallelBatches: readonly BatchJson[];
    readonly cycles: readonly Cycle[];
    readonly problems: readonly Problem[];
    readonly totalUnits: number;
    readonly unitsToBuild: number;
    /** The number of external packages. */
    readonly totalPackages: number;
    /** An older name for `totalUnits`. */
    readonly totalModules: number;
    /** An older name for `unitsToBuild`. */
    readonly modulesToBuild: number;
    readonly parallelLevels: number;
}
export interface PlanJson {
    readonly version: 1;
    readonly projects: readonly ProjectPlanJson[];
}
/** `root` is the absolute folder that the plans' paths are relative to. */
export declare function toPlanJson(root: string, plans: readonly Plan[]): PlanJson;
export declare function toProblemsJson(plan: Plan): Problem[];
export declare function toCoverageJson(plan: Plan): CoverageJson;
