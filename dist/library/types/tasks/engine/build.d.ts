import type { BuildOptions, TaskReport } from './task.js';
/**
 * Brings the targets up to date, and reports on them and all under them, dependencies first. A failed task is
 * reported, not thrown. Throws an `InputError` when the declarations are unsound. Waits for any other build here.
 */
export declare function build(options: BuildOptions): Promise<TaskReport[]>;
/** The state of the targets and all under them. It asks probes, but runs no task and writes nothing. */
export declare function dryRun(options: BuildOptions): Promise<TaskReport[]>;
