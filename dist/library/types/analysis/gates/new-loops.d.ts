import { type Digraph } from '../../graph/digraph.js';
import type { ProjectDiff } from '../diff/diff.js';
import { type Plan } from '../plan/plan.js';
import type { ProjectWaivers } from './waivers.js';
export interface WaiversOfBothSides {
    readonly head: ProjectWaivers;
    /** The head's waivers and the base's own, both matched against the units of the base. */
    readonly base: readonly ProjectWaivers[];
}
/** A group of units that reach each other by unwaived edges, and that the change made, grew or made illegal. */
export interface NewLoop {
    readonly members: readonly string[];
    readonly isLegal: boolean;
    /** The base had this loop, but there it was legal. Such a loop may have no added edge. */
    readonly wasLegal: boolean;
    /** The added edges that are responsible for it. */
    readonly causes: readonly (readonly [from: string, to: string])[];
}
export declare class NewLoopFinder {
    private readonly head;
    private readonly diff;
    private readonly groupsByBaseName;
    constructor(base: Plan, head: Plan, diff: ProjectDiff, waivers: WaiversOfBothSides);
    /** Takes a cycle of `unwaived`, a part of the head without waived edges. Returns `undefined` if it is not new. */
    check(members: readonly string[], unwaived: Digraph): NewLoop | undefined;
    private listAddedEdges;
    /** Returns the cycle of the base that held all of these head units, if one did. */
    private findSharedBaseGroup;
}
