import type { ProjectComparison } from '../diff/comparison.js';
import { type DepthChange } from '../diff/diff.js';
import type { ProjectWaivers, Waiver } from './waivers.js';
export interface CheckedDepth {
    /** Set when added edges that no waiver allows made the plan deeper. */
    readonly growth: DepthChange | undefined;
    /** The waivers that allow an added edge of the longest chain. */
    readonly waivers: readonly Waiver[];
}
/** The depth of a new project does not count as growth. Neither does depth that comes from breaking a cycle. */
export declare function checkDepth({ plan, status, diff }: ProjectComparison, waivers: ProjectWaivers): CheckedDepth;
