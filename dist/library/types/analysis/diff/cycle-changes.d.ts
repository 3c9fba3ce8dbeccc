import { type Cycle, type PlacedEdge, type Plan } from '../plan/plan.js';
import type { BaseHeadMapping } from './unit-mapping.js';
export declare const CYCLE_KINDS: readonly ['new', 'grown', 'tightened', 'shrunk', 'resolved', 'unchanged'];
export type CycleKind = (typeof CYCLE_KINDS)[number];
/** An added edge inside a cycle. */
export interface Cause extends PlacedEdge {
    /** The shortest loop through the edge, `[from, to, ..., from]`. Left out for the later causes of a huge cycle. */
    readonly loop?: readonly string[] | undefined;
    /** How the language lets this edge leave the cycle. */
    readonly remedy?: string | undefined;
}
/**
 * Says what a change did to one cycle. Its `path` is the loop through the first cause, if it has one. A resolved
 * cycle lists its members under their names in the base.
 */
export interface CycleChange extends Cycle {
    readonly kind: CycleKind;
    /** Members that were in no cycle before. */
    readonly joined: readonly string[];
    /** The cycles of the base that its members come from. */
    readonly baseCycles: readonly Cycle[];
    /** Added edges inside it, the likeliest cause first. For `grown`, edges within one old cycle are left out. */
    readonly causes: readonly Cause[];
}
/** Returns every cycle of either side, in the order of `CYCLE_KINDS`. */
export declare function compareCycles(base: Plan, head: Plan, mapping: BaseHeadMapping, editedFiles: ReadonlySet<string>): CycleChange[];
export declare function isNewOrGrown({ kind }: {
    readonly kind: CycleKind | 'unknown';
}): boolean;
