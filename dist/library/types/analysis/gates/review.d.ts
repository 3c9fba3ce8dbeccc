import type { SuggestedFix } from '../../model/fixes.js';
import type { Affected } from '../affected/affected.js';
import type { Comparison, ProjectComparison } from '../diff/comparison.js';
import type { GateResults, ProjectGateResult } from './gates.js';
import type { RelaxedRule } from './relaxed-rules.js';
/** Everything that one run found out about one project. */
export interface ProjectReview extends ProjectComparison, ProjectGateResult {
    readonly affected: Affected;
    readonly suggestedFix?: SuggestedFix | undefined;
}
/** Everything that one run found out. Every report is made from this. */
export interface Review extends GateResults<ProjectReview> {
    /** The absolute folder that all paths are relative to. */
    readonly root: string;
    /** The folder that the user asked about. */
    readonly scope: string;
    readonly comparison: Comparison;
    readonly relaxedRules: readonly RelaxedRule[];
}
