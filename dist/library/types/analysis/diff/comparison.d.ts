import type { FileChange } from '../../model/graph.js';
import type { NewCrash } from '../load-order/crash-changes.js';
import type { Crash } from '../load-order/crashes.js';
import type { Plan } from '../plan/plan.js';
import type { ProjectDiff } from './diff.js';
export type Comparison = 
/** No base was asked for, or the event has none, as with a scheduled run. */
{
    readonly kind: 'none';
}
/** There should be a base, but it could not be fetched or read. */
 | {
    readonly kind: 'unknown';
    readonly reason: string;
} | {
    readonly kind: 'compared';
    readonly commit: string;
    readonly changes: readonly FileChange[];
};
export interface ProjectComparison {
    /** A removed project has an empty plan. */
    readonly plan: Plan;
    /** `uncompared` means that there was nothing to compare. `unknown` means that its base could not be planned. */
    readonly status: 'kept' | 'moved' | 'added' | 'removed' | 'uncompared' | 'unknown';
    /** Says why the status is `unknown`. */
    readonly reason?: string;
    /** Both are there unless the status is `uncompared` or `unknown`. An added project's base is empty. */
    readonly base?: Plan;
    readonly diff?: ProjectDiff;
    /** The reads that now come too early while modules load, live ones first. */
    readonly newCrashes?: readonly NewCrash[];
    /** Every such read of the head, old or new. It is `undefined` unless the caller asked for old ones too. */
    readonly crashes?: readonly Crash[] | undefined;
}
