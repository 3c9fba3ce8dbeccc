import type { BuildOptions } from './task.js';
export interface Pruned {
    /** How many tasks had their record deleted. */
    readonly tasks: number;
    readonly entries: number;
    readonly bytes: number;
}
/**
 * Keeps the last result of the targets and their dependencies, and deletes the other results from the store. It
 * deletes no output and no backup.
 */
export declare function prune(options: BuildOptions, { isDryRun }?: {
    isDryRun?: boolean | undefined;
}): Promise<Pruned>;
