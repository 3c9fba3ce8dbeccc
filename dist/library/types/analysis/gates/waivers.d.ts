import type { Place } from '../../common/errors.js';
import type { Digraph } from '../../graph/digraph.js';
import type { Cycle, Plan, Project } from '../plan/plan.js';
/** Which projects a setting is for. An empty list means all of them. */
export interface ProjectFilter {
    /** Globs of project folders. */
    readonly folders: readonly string[];
    readonly ecosystems: readonly string[];
}
/** Allows the edges from one set of units to another, or the cycles that lie within one set. */
export interface Waiver extends ProjectFilter {
    readonly allows: {
        readonly from: readonly string[];
        readonly to: readonly string[];
    } | {
        readonly cycle: readonly string[];
    };
    readonly reason: string;
    readonly place: Place;
}
/** What is left of a cycle once the waivers are applied. */
export interface UnwaivedLoops {
    /** The members of each smaller cycle that is left. */
    readonly groups: readonly (readonly string[])[];
    /** Those members, with the unwaived edges inside each group. */
    readonly graph: Digraph;
    /** The waivers that allow some part of the cycle. */
    readonly waivers: readonly Waiver[];
}
/** The waivers that apply to one project. */
export declare class ProjectWaivers {
    private readonly plan;
    private readonly waivers;
    private readonly edgeRules;
    private readonly cycleRules;
    private readonly edgeRulesBySource;
    constructor({ waivers, scope }: {
        readonly waivers: readonly Waiver[];
        readonly scope: string;
    }, plan: Plan);
    get hasEdgeWaivers(): boolean;
    /** Returns the waivers that allow an edge. */
    matchEdge(from: string, to: string): Waiver[];
    /** Takes the waived edges out of a cycle, and then the remaining cycles that a waiver allows as a whole. */
    findUnwaivedLoops(cycle: Cycle): UnwaivedLoops;
    private matchCycle;
}
/** The globs are relative to `scope`, which is the folder of the config file. */
export declare function selectsProject({ folders, ecosystems }: ProjectFilter, project: Project, scope: string): boolean;
/**
 * In a list of globs, the last one that matches decides, so a `!glob` at the start would have no effect.
 * A waiver must not be wider than its author meant, so this moves such globs to the end.
 */
export declare function moveLeadingNegationsLast(globs: readonly string[]): string[];
