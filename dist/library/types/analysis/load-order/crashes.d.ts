import type { LoadOrder, SourceLine } from '../../model/load-order.js';
import type { ChainLink } from './instance.js';
import type { StepBudget } from './step-budget.js';
/** A read, while modules load, of a name that is not yet initialised. */
export interface Crash extends SourceLine {
    readonly name: string;
    /** The class of the error. Without one, the read yields `undefined` and loading goes on. */
    readonly error: string | undefined;
    /** The line that would have initialised the name. */
    readonly declaration: SourceLine;
    /** For a read inside a function: the top-level statement that calls it. */
    readonly calledFrom: SourceLine | undefined;
    /** The module that is loading when the read happens. */
    readonly module: string;
    /** The modules that lead to it when they are loaded first: members of cycles, and real entry points. */
    readonly entries: readonly string[];
    /** A real entry point leads to it. Otherwise it is fragile. */
    readonly live: boolean;
    /** One of `entries`, a real entry point if there is one, and the imports from it to `module`, at most the last 100. */
    readonly entry: string;
    readonly chain: readonly ChainLink[];
    /** The ecosystem's own advice, if it has any. */
    readonly remedy?: string | undefined;
}
export interface CrashSearch {
    /** Live crashes come first, and then they are in the order of their lines. */
    readonly crashes: readonly Crash[];
    /** The modules that were not tried as the first to load, because the budget ran out. */
    readonly untried: ReadonlySet<string>;
    /** Those of `untried` whose reads are not known at all, because their cycle is too large to parse. */
    readonly unparsed: ReadonlySet<string>;
}
/** Simulates loading each module first. */
export declare function findCrashes(loadOrder: LoadOrder, cycles: readonly {
    readonly members: readonly string[];
}[], budget: StepBudget): Promise<CrashSearch>;
