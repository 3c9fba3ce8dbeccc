import type { FileTree } from '../../store/files.js';
import { type Checkpoint, type CheckpointEntry } from '../checkpoint.js';
import type { BuildOptions, TaskReport } from '../task.js';
/**
 * Brings the targets up to date, and reports on them and their dependencies, dependencies first. A failed task is
 * reported, not thrown. Invalid declarations throw an `InputError`. It first waits for any other build in this root.
 */
export declare function build(options: BuildOptions): Promise<TaskReport[]>;
/** What a caller has found out about the tree a moment ago. */
export interface HeadStart {
    readonly files?: FileTree;
    /** The tasks that a checkpoint shows to be up to date, and the checkpoint's stamp. */
    readonly unchanged?: {
        readonly tasks: ReadonlyMap<string, CheckpointEntry>;
        readonly recordsStamp: string;
    } | undefined;
    readonly onCheckpoint?: ((checkpoint: Checkpoint) => void) | undefined;
    /** Called once if the build has to wait for its tasks. What it does then takes no time from the build. */
    readonly onIdle?: () => void;
}
/** Like `build`, but it does not repeat what the caller has done. */
export declare function continueBuild(options: BuildOptions, { files, unchanged, onCheckpoint, onIdle }: HeadStart): Promise<TaskReport[]>;
/** Reports the state of the targets and their dependencies. It runs probes, but runs no task and writes nothing. */
export declare function dryRun(options: BuildOptions): Promise<TaskReport[]>;
