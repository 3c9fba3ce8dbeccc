import { type Digraph } from '../../graph/digraph.js';
import type { ProjectComparison } from '../diff/comparison.js';
import type { Cause } from '../diff/cycle-changes.js';
import { type PlacedEdge } from '../plan/plan.js';
import type { NewLoop } from './new-loops.js';
import type { UnwaivedLoops } from './waivers.js';
export interface FixEdge extends PlacedEdge {
    readonly isAdded: boolean;
    readonly remedy?: string | undefined;
}
export interface CycleFix {
    /** The fewest edges found whose removal undoes what the change did or, for an old cycle, breaks it. */
    readonly fix: readonly FixEdge[];
    /** When `fix` holds edges that the change did not add, this is the best fix that removes only added ones. */
    readonly addedFix?: readonly FixEdge[] | undefined;
}
interface Explanation extends CycleFix {
    readonly path: readonly string[];
}
/** Finds the edges whose removal breaks every loop of the graph, and a loop through the first of them. */
export declare function explainOldCycle(project: ProjectComparison, graph: Digraph, steps: number): Explanation;
/** `diffCauses` are the causes that the diff found before any waiver was applied, the likeliest first. */
export declare function explainNewLoops(project: ProjectComparison, diffCauses: readonly Cause[], { graph, waivers }: UnwaivedLoops, newLoops: readonly NewLoop[], steps: number): Explanation & {
    readonly causes: readonly Cause[];
};
export {};
