import type { FileTree } from '../store/files.js';
import type { Store } from '../store/store.js';
import type { Trace } from '../store/trace.js';
import type { BuildOptions, Task, TaskReport } from './task.js';
export declare const UNCHANGED = "nothing that it depends on changed";
export interface CheckpointEntry {
    readonly name: string;
    /** A hash of the versions of the task's requirements, other than tasks, and of its outputs. */
    readonly digest: string;
    readonly outputs: readonly string[];
    readonly dependencies: readonly string[];
    /** The other tasks that may write among its inputs or outputs. */
    readonly neighbours: readonly string[];
    readonly result: string;
    readonly seconds: number;
}
/** A checkpoint holds only for the task definitions that it was made with. The caller must see to that. */
export interface Checkpoint {
    /** The stamp of the store's records, which shows whether another build has changed one since. */
    readonly recordsStamp: string;
    readonly entries: readonly CheckpointEntry[];
}
export declare function readRecordsStamp(store: Store): string;
/** Returns undefined when a digest cannot show that the task is up to date, so that its record must be read. */
export declare function digestTrace({ requires, cache }: Task, { steps, outputs, folders }: Trace): string | undefined;
/** Finds, among the targets and the tasks around them, those that nothing in this build can make run. */
export declare function findUnchangedTasks(options: BuildOptions, files: FileTree, checkpoint: Checkpoint): Map<string, CheckpointEntry>;
export declare function reportUnchanged({ name, seconds }: CheckpointEntry): TaskReport;
