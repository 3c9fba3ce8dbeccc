import type { CycleChange, CycleKind } from '../diff/cycle-changes.js';
import { type Cycle, type PlacedEdge } from '../plan/plan.js';
import type { ProjectComparison } from './review.js';
import type { Remainder, Waiver } from './waivers.js';
export interface FixEdge extends PlacedEdge {
    readonly isAdded: boolean;
    readonly remedy?: string | undefined;
}
interface Change extends Omit<CycleChange, 'kind'> {
    /** `unknown` without a base. */
    readonly kind: CycleKind | 'unknown';
}
/** A cycle with the waivers applied. When it has a fix, its `path` and `causes` avoid what they allow. */
export interface JudgedCycle extends Change {
    /** Those that allow some part of it. */
    readonly waivers: readonly Waiver[];
    /** For a new or grown cycle: waivers allow all that the change did. For others: they allow every loop. */
    readonly isWaived: boolean;
    /** Some loop, new or old, is left that no waiver allows. */
    readonly isOpen: boolean;
    /** The fewest edges found whose removal undoes what the change did or, for an old cycle, breaks it. */
    readonly fix: readonly FixEdge[];
    /** When the fix for a new or grown cycle holds older edges: the fewest added ones that would do. */
    readonly addedFix?: readonly FixEdge[] | undefined;
}
/** The project's cycles, in the order of its diff. `forbidsAny` asks for a fix for the old ones too. */
export declare function judgeCycles(project: ProjectComparison, remainderOf: (cycle: Cycle) => Remainder, forbidsAny: boolean): JudgedCycle[];
/** New or grown, and not waived. */
export declare function isFresh(cycle: JudgedCycle): boolean;
export {};
