import type { ProjectComparison } from '../diff/comparison.js';
import { type CycleChange, type CycleKind } from '../diff/cycle-changes.js';
import { type CycleFix } from './cycle-fixes.js';
import { type WaiversOfBothSides } from './new-loops.js';
import type { Waiver } from './waivers.js';
interface UncheckedCycle extends Omit<CycleChange, 'kind'> {
    /** The kind is `unknown` when there is no base. */
    readonly kind: CycleKind | 'unknown';
}
/** A cycle with the waivers applied. When it has a fix, its `path` and `causes` avoid the waived edges. */
export interface CheckedCycle extends UncheckedCycle, CycleFix {
    /** The waivers that allow some part of it. */
    readonly waivers: readonly Waiver[];
    /** For a new or grown cycle, waivers allow all that the change did. For any other, they allow every loop. */
    readonly isWaived: boolean;
    /** It has a loop, new or old, that no waiver allows. */
    readonly hasUnwaivedLoop: boolean;
    /** The ecosystem treats it as ordinary, so it passes `new-cycle`. */
    readonly isLegal: boolean;
    /** Set when the base had all of its members in one cycle, and it counts as new for this reason. */
    readonly newBecause?: 'unwaived-loop' | 'no-longer-legal';
}
/** Checks every cycle of the base and the head. `needsFixForAll` asks for a fix for the old cycles too. */
export declare function checkCycles(project: ProjectComparison, waivers: WaiversOfBothSides, needsFixForAll: boolean): CheckedCycle[];
export declare function isNewAndUnwaived(cycle: CheckedCycle): boolean;
/** Returns whether the cycle fails the gate `new-cycle` when that gate is on. */
export declare function violatesNewCycle(cycle: CheckedCycle): boolean;
export {};
