import type { FileChange } from '../../model/graph.js';
import type { Crash, CrashSearch } from './crashes.js';
export interface NewCrash extends Crash {
    /** The base had the same read, but no real entry point led to it. */
    readonly wasFragile: boolean;
}
/** The crashes of one side, and the file of each of its modules. */
export interface CrashSide extends CrashSearch {
    readonly entryPoints: ReadonlySet<string>;
    readonly getPath: (module: string) => string;
}
/** Returns the crashes that the base did not have, and those that were fragile there and are live now. */
export declare function findNewCrashes(head: CrashSide, base: CrashSide, changes: readonly FileChange[]): NewCrash[];
