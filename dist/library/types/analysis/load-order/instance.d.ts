import type { CopyStep, LoadStep, SourceLine, TryStep } from '../../model/load-order.js';
import type { IndexedModule } from './module-table.js';
/** An import that started a module. `from` and `to` are modules. */
export interface ChainLink extends SourceLine {
    readonly from: string;
    readonly to: string;
}
/** A module that has started. */
export interface Instance {
    readonly module: IndexedModule;
    readonly importer: {
        readonly instance: Instance;
        readonly line: number;
    } | undefined;
    /** It was started by a step that may not run, so nothing is known of its names. */
    readonly isOptional: boolean;
    /** The time at which each name was bound. */
    readonly bound: Map<string, number>;
    readonly copies: {
        readonly step: CopyStep;
        readonly time: number;
        readonly isOptional: boolean;
    }[];
    /** The paused modules that must finish before its own code runs. */
    readonly waitsFor: Instance[];
    status: 'running' | 'paused' | 'finished';
    hasEarlyRead: boolean;
}
/** A list of steps in progress. The stack is explicit, because a chain of imports can be thousands long. */
export interface Frame {
    readonly instance: Instance;
    readonly steps: readonly LoadStep[];
    readonly isOptional: boolean;
    /** This is set on the body of a `try`. */
    readonly tryStep?: TryStep;
    index: number;
}
export declare function isModuleFrame({ instance, steps }: Frame): boolean;
export declare function isBlocked({ waitsFor }: Instance): boolean;
/** Returns the imports that led to a module. Of a very long chain, it returns the end. */
export declare function traceChain(last: Instance): ChainLink[];
