import type { ProjectComparison } from '../../analysis/diff/comparison.js';
import type { Cause, CycleKind } from '../../analysis/diff/cycle-changes.js';
import type { PackageChange } from '../../analysis/diff/diff.js';
import type { FixEdge } from '../../analysis/gates/cycle-fixes.js';
import type { Failure, Verdict } from '../../analysis/gates/verdict.js';
import type { Waiver } from '../../analysis/gates/waivers.js';
import { type Cycle, type PlacedEdge } from '../../analysis/plan/plan.js';
import type { Place } from '../../common/errors.js';
import type { Problem } from '../../model/graph.js';
import { type CrashJson } from './cycles-json.js';
import { type CoverageJson } from './plan-json.js';
export interface CycleJson extends Cycle {
    /** Without a base, `unknown`. */
    readonly kind: CycleKind | 'unknown';
    readonly causes: readonly Cause[];
    /** Waivers allow it, so it fails no gate. */
    readonly waived: boolean;
    /** Its ecosystem treats it as ordinary, so it passes `new-cycle`. */
    readonly legal: boolean;
    /** The fewest edges found whose removal undoes it. Empty when it is old and fails no gate. */
    readonly fix: readonly FixEdge[];
}
/** Relative paths are relative to `root`. */
export interface ProjectDiffJson extends CoverageJson {
    readonly ecosystem: string;
    readonly root: string;
    readonly status: ProjectComparison['status'];
    readonly reason?: string | undefined;
    readonly added: readonly string[];
    readonly removed: readonly string[];
    readonly renamed: readonly {
        from: string;
        to: string;
    }[];
    readonly affected: readonly string[];
    readonly cycles: readonly CycleJson[];
    /** The crashes that the base did not have, or had only as fragile reads. */
    readonly crashes: readonly (CrashJson & {
        readonly wasFragile: boolean;
    })[];
    readonly depth: {
        base: number | null;
        head: number;
        chain: readonly string[];
        causes: readonly PlacedEdge[];
    };
    readonly packages: readonly PackageChange[];
    readonly problems: readonly Problem[];
}
export interface RelaxedRuleJson extends Partial<Place> {
    readonly key: string;
    readonly message: string;
}
export interface DiffJson {
    readonly version: 1;
    readonly verdict: Verdict;
    /** Some project's graph lacks so many imports that a `pass` does not rule out new cycles. */
    readonly incomplete: boolean;
    /** The commit that was compared with. */
    readonly base: string | null;
    /** Says why there is no base. */
    readonly reason?: string | undefined;
    readonly failures: readonly Failure[];
    /** What the change loosened in the config file. Paths here are relative to the repository's root. */
    readonly relaxedRules: readonly RelaxedRuleJson[];
    /** An older name for `relaxedRules`. */
    readonly loosenings: readonly RelaxedRuleJson[];
    readonly staleWaivers: readonly (Place & Waiver['allows'] & {
        reason: string;
    })[];
    readonly projects: readonly ProjectDiffJson[];
}
