import type { Place } from '../../common/errors.js';
import { type Digraph } from '../../graph/digraph.js';
import type { Cycle, Plan, Project } from '../plan/plan.js';
/** Which projects a setting is for. An empty list means all. */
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
export interface Remainder {
    /** The members and edges that still lie on a loop that no waiver allows. */
    readonly loops: Digraph;
    /** The waivers that allow some part of the cycle. */
    readonly waivers: readonly Waiver[];
}
/** The waivers that are for one project. */
export interface ProjectWaivers {
    ofEdge(from: string, to: string): readonly Waiver[];
    remainderOf(cycle: Cycle): Remainder;
}
/** Globs are relative to `scope`, the folder of the config file. */
export declare function selectsProject({ folders, ecosystems }: ProjectFilter, project: Project, scope: string): boolean;
export declare function waiversFor(all: readonly Waiver[], plan: Plan, scope: string): ProjectWaivers;
