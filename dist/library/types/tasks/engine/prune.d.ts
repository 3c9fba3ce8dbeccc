import type { BuildOptions } from './task.js';
export interface Pruned {
    /** How many tasks' records went. */
    readonly tasks: number;
    readonly entries: number;
    readonly bytes: number;
}
/** Keeps the last result of the targets and of all under them, and deletes the rest of the store. No output goes. */
export declare function prune(options: BuildOptions, { isDryRun }?: {
    isDryRun?: boolean | undefined;
}): Promise<Pruned>;
