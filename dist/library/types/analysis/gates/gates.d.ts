import type { Place } from '../../common/errors.js';
import type { Gate } from '../../model/gate-names.js';
import type { Project } from '../plan/plan.js';
import { type JudgedCycle } from './cycle-gates.js';
import { type JudgedDepth } from './depth-gates.js';
import type { Comparison, ProjectComparison } from './review.js';
import { type ProjectFilter, type Waiver } from './waivers.js';
export interface Gates {
    readonly failOn: readonly Gate[];
    readonly maxDepth?: number | undefined;
}
export interface ProjectGates extends ProjectFilter, Partial<Gates> {
}
/** All that decides a verdict. */
export interface Policy extends Gates {
    /** The folder that globs are relative to. */
    readonly scope: string;
    /** For each setting, the last entry that selects a project and sets it wins. */
    readonly projectGates: readonly ProjectGates[];
    readonly waivers: readonly Waiver[];
}
export interface Failure {
    readonly gate: Gate | 'max-depth' | 'base';
    /** One sentence. It may hold names from the repository. */
    readonly message: string;
}
/** What the gates made of one project. */
export interface Ruling {
    readonly gates: Gates;
    readonly cycles: readonly JudgedCycle[];
    readonly depth: JudgedDepth;
    readonly failures: readonly Failure[];
}
export interface KeyLoosening {
    readonly key: string;
    /** What happened to the key, in our own words. The values follow it. */
    readonly change: string;
    readonly values: readonly string[];
    /** When it holds for some projects only. */
    readonly projects?: readonly Project[] | undefined;
    readonly place?: Place | undefined;
}
/** A change to the config file after which the check sees less or allows more. */
export type Loosening = {
    readonly waiver: Waiver;
} | KeyLoosening;
export interface Judgement {
    readonly verdict: 'pass' | 'fail' | 'unknown';
    /** The step fails, and the CLI exits 1, exactly when there are some. */
    readonly failures: readonly Failure[];
    /** New and grown cycles that are not waived. */
    readonly newCycles: number;
    /** For each project, in order. */
    readonly rulings: readonly Ruling[];
    /** Waivers that allow nothing. */
    readonly staleWaivers: readonly Waiver[];
    readonly loosenings: readonly Loosening[];
}
export declare function judge(comparison: Comparison, projects: readonly ProjectComparison[], policy: Policy): Omit<Judgement, 'loosenings'>;
export declare function gatesFor(policy: Policy, project: Project): Gates;
