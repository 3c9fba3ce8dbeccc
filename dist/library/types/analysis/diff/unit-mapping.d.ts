import { type Digraph } from '../../graph/digraph.js';
import type { Plan } from '../plan/plan.js';
/** Maps the nodes of the head's graph to those of the base's, following renames. */
export declare class BaseHeadMapping {
    readonly base: Digraph;
    readonly head: Digraph;
    private readonly baseNames;
    /** The id that each head node has in the base, by its id in the head. */
    readonly baseIds: readonly (number | undefined)[];
    constructor(base: Digraph, head: Digraph, baseNames: ReadonlyMap<string, string>);
    /** Returns a head node's name in the base, or `undefined` when the node is new. */
    findBaseName(headName: string): string | undefined;
    /** Returns whether the base lacks this edge of the head. */
    isAdded(from: number, to: number): boolean;
}
/** Units can split and merge around an import that was there all along. The edge that results is not added. */
export declare class UnitMapping extends BaseHeadMapping {
    private readonly regroupedEdges;
    constructor(base: Plan, head: Plan, baseNames: ReadonlyMap<string, string>, nodes: BaseHeadMapping);
    isAdded(from: number, to: number): boolean;
}
