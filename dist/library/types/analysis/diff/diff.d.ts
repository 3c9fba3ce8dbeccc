import type { FileChange } from '../../model/graph.js';
import { type PlacedEdge, type Plan } from '../plan/plan.js';
import { type CycleChange } from './cycle-changes.js';
import { Correspondence } from './unit-mapping.js';
export interface DepthChange {
    readonly base: number;
    readonly head: number;
    /** When the plan got deeper: a longest chain, one unit a level, from the top down. */
    readonly chain: readonly string[];
    /** Its edges, with those that lead through a cycle on the way. */
    readonly links: readonly PlacedEdge[];
    /** The added ones among them. None means that the depth came from taking a cycle apart. */
    readonly causes: readonly PlacedEdge[];
}
export interface PackageChange {
    readonly name: string;
    /** Versions. One alone: added or removed. */
    readonly before?: string | undefined;
    readonly after?: string | undefined;
}
export interface ProjectDiff {
    readonly added: readonly string[];
    readonly removed: readonly string[];
    /** For each head unit that the base had too, its name there. */
    readonly baseNames: ReadonlyMap<string, string>;
    /** These tell added edges from old ones, in `Plan.graph` and in `Plan.cycleGraph`. */
    readonly unitSides: Correspondence;
    readonly cycleSides: Correspondence;
    readonly cycles: readonly CycleChange[];
    readonly depth: DepthChange;
    readonly packages: readonly PackageChange[];
}
/** What changed in one project. For an added or removed project, give an empty plan as the other side. */
export declare function diffPlans(base: Plan, head: Plan, changes?: readonly FileChange[]): ProjectDiff;
/** The longest chain with the fewest blamed edges: if some longest chain has none, no edge is at fault. */
export declare function blameChain(head: Plan, isBlamed: (from: number, to: number) => boolean): Pick<DepthChange, 'chain' | 'links' | 'causes'>;
