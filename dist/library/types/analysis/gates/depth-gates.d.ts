import { type DepthChange } from '../diff/diff.js';
import type { ProjectComparison } from './review.js';
import type { ProjectWaivers, Waiver } from './waivers.js';
export interface JudgedDepth {
    /** Set when added edges that no waiver allows made the plan deeper. */
    readonly growth: DepthChange | undefined;
    /** Those that allow an added edge of the longest chain. */
    readonly waivers: readonly Waiver[];
}
/** The depth of a new project, or of a cycle that came apart, is nobody's fault. */
export declare function judgeDepth({ plan, status, diff }: ProjectComparison, waivers: ProjectWaivers): JudgedDepth;
