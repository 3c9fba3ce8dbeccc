import { type Cycle, type PlacedEdge, type Plan } from '../plan/plan.js';
import type { Correspondence } from './unit-mapping.js';
export declare const CYCLE_KINDS: readonly ['new', 'grown', 'tightened', 'shrunk', 'resolved', 'unchanged'];
export type CycleKind = (typeof CYCLE_KINDS)[number];
export interface Cause extends PlacedEdge {
    /** The shortest loop through the edge, `[from, to, ..., from]`. Left out for the later causes of a huge cycle. */
    readonly loop?: readonly string[] | undefined;
    /** How the language lets this edge leave the cycle. */
    readonly remedy?: string | undefined;
}
/** `path` is the first cause's loop where there is one. A resolved cycle has the base's names. */
export interface CycleChange extends Cycle {
    readonly kind: CycleKind;
    /** Members that were in no cycle before. */
    readonly joined: readonly string[];
    /** How many of the base's cycles its members come from. */
    readonly formerCycles: number;
    /** Added edges inside it, likeliest culprit first. For `grown`, only those that no one base cycle held. */
    readonly causes: readonly Cause[];
}
/** Every cycle of either side, in the order of `CYCLE_KINDS`. `edited` holds the head paths of changed files. */
export declare function compareCycles(base: Plan, head: Plan, sides: Correspondence, edited: ReadonlySet<string>): CycleChange[];
export declare function isNewOrGrown(cycle: CycleChange): boolean;
