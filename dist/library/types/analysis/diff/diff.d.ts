import type { FileChange } from '../../model/graph.js';
import { type PlacedEdge, type Plan } from '../plan/plan.js';
import { type CycleChange } from './cycle-changes.js';
import { BaseHeadMapping } from './unit-mapping.js';
export interface DepthChange {
    readonly base: number;
    readonly head: number;
    /** When the plan got deeper, this is a longest chain from the top down, with one unit for each level. */
    readonly chain: readonly string[];
    /** The chain's edges, including those that lead through a cycle on the way. */
    readonly links: readonly PlacedEdge[];
    /** The added ones among them. There are none when the depth came from breaking a cycle. */
    readonly causes: readonly PlacedEdge[];
}
export interface PackageChange {
    readonly name: string;
    /** The versions. An added package has no `before`, and a removed one has no `after`. */
    readonly before?: string | undefined;
    readonly after?: string | undefined;
}
export interface ProjectDiff {
    readonly added: readonly string[];
    readonly removed: readonly string[];
    /** For each head unit that the base had too, its name there. */
    readonly baseNames: ReadonlyMap<string, string>;
    /** These tell added edges from old ones, in `Plan.graph` and in `Plan.cycleGraph`. */
    readonly unitMapping: BaseHeadMapping;
    readonly cycleMapping: BaseHeadMapping;
    readonly cycles: readonly CycleChange[];
    readonly depth: DepthChange;
    readonly packages: readonly PackageChange[];
}
/** Finds what changed in one project. For an added or removed project, pass an empty plan as the other side. */
export declare function diffPlans(base: Plan, head: Plan, changes?: readonly FileChange[]): ProjectDiff;
/** Finds the longest chain with the fewest causes on it. If some longest chain has none, no edge added the depth. */
export declare function explainLongestChain(head: Plan, isCause: (from: number, to: number) => boolean): Pick<DepthChange, 'chain' | 'links' | 'causes'>;
