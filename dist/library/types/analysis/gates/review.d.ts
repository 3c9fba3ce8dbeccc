import type { FileChange } from '../../model/graph.js';
import type { Affected } from '../affected/affected.js';
import type { ProjectDiff } from '../diff/diff.js';
import type { Plan } from '../plan/plan.js';
import type { Judgement } from './gates.js';
export type Comparison = 
/** There is no base by nature, as on a schedule, or none was asked for. */
{
    readonly kind: 'none';
}
/** There should be a base, and it could not be had. */
 | {
    readonly kind: 'unknown';
    readonly reason: string;
} | {
    readonly kind: 'compared';
    readonly commit: string;
    readonly changes: readonly FileChange[];
};
export interface ProjectComparison {
    /** For a removed project, an empty plan. */
    readonly plan: Plan;
    /** `uncompared`: there is no base at all. `unknown`: this project's base could not be planned. */
    readonly status: 'kept' | 'moved' | 'added' | 'removed' | 'uncompared' | 'unknown';
    /** Why, when the status is `unknown`. */
    readonly reason?: string;
    /** Both are there unless the status is `uncompared` or `unknown`. An added project's base is empty. */
    readonly base?: Plan;
    readonly diff?: ProjectDiff;
}
export interface ProjectReview extends ProjectComparison {
    readonly affected: Affected;
}
/** All that one run found out. Every report is made from this. */
export interface Review extends Judgement {
    /** The absolute folder that all paths are relative to. */
    readonly root: string;
    /** The folder that was asked about. */
    readonly scope: string;
    readonly comparison: Comparison;
    readonly projects: readonly ProjectReview[];
}
