import { type Digraph } from '../../graph/digraph.js';
import type { Plan } from '../plan/plan.js';
/** Two states of one graph, with renames followed. */
export declare class Correspondence {
    readonly base: Digraph;
    readonly head: Digraph;
    /** For each head node, its number in the base. */
    readonly baseIds: readonly (number | undefined)[];
    constructor(base: Digraph, head: Digraph, baseNames: ReadonlyMap<string, string>);
    /** Whether the base lacks this edge of the head. */
    isAdded(from: number, to: number): boolean;
}
/** Units can split and merge around an edge that was there all along. Such an edge is not added. */
export declare class UnitCorrespondence extends Correspondence {
    private readonly regrouped;
    constructor(base: Plan, head: Plan, baseNames: ReadonlyMap<string, string>, nodes: Correspondence);
    isAdded(from: number, to: number): boolean;
}
