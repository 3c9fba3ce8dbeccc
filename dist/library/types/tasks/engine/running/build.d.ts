import type { BuildOptions, TaskReport } from '../task.js';
/**
 * Brings the targets up to date, and reports on them and their dependencies, dependencies first. A failed task is
 * reported, not thrown. Invalid declarations throw an `InputError`. It first waits for any other build in this root.
 */
export declare function build(options: BuildOptions): Promise<TaskReport[]>;
/** Reports the state of the targets and their dependencies. It runs probes, but runs no task and writes nothing. */
export declare function dryRun(options: BuildOptions): Promise<TaskReport[]>;
