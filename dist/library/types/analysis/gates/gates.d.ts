import type { Gate } from '../../model/gate-names.js';
import type { Comparison, ProjectComparison } from '../diff/comparison.js';
import { type CheckedCycle } from './cycle-gates.js';
import { type CheckedDepth } from './depth-gates.js';
import { type Gates, type Policy } from './policy.js';
import { type Waiver } from './waivers.js';
export interface Failure {
    /** `base` means that a gate needs the base, and the base could not be read. */
    readonly gate: Gate | 'max-depth' | 'base';
    /** One sentence. It may hold names from the repository. */
    readonly message: string;
}
/** What the gates found in one project. */
export interface ProjectGateResult {
    readonly gates: Gates;
    readonly cycles: readonly CheckedCycle[];
    readonly depth: CheckedDepth;
    readonly failures: readonly Failure[];
}
export interface GateResults<Project> {
    readonly verdict: 'pass' | 'fail' | 'unknown';
    /** The step fails, and the CLI exits with 1, exactly when this list is not empty. */
    readonly failures: readonly Failure[];
    /** How many cycles would fail `new-cycle`, whether or not that gate is on. */
    readonly newCycles: number;
    readonly projects: readonly (Project & ProjectGateResult)[];
    /** Waivers that allow nothing. */
    readonly staleWaivers: readonly Waiver[];
}
/** `basePolicy` is the policy of the base commit. Only its waivers are used. */
export declare function checkGates<Project extends ProjectComparison>(comparison: Comparison, compared: readonly Project[], policy: Policy, basePolicy?: Policy): GateResults<Project>;
