import { type Requirement } from './keys.js';
export type FileVersion = readonly [path: string, version: string];
/** A requirement and the version that a task saw. A glob also keeps its files, so that a change can be named. */
export type Observation = readonly [
    requirement: Requirement,
    version: string,
    files?: readonly FileVersion[]
];
/** The requirements that a task asked for at one time. */
export type RequirementGroup = readonly Observation[];
export interface Output {
    readonly path: string;
    readonly version: string;
    /** The permission bits. Outputs that release 1.0 recorded have none. */
    readonly mode?: number | undefined;
    /** The file existed before the run and is not the task's own. It is checked, but never stored or restored. */
    readonly isFound?: boolean;
    /** The file existed before the run, and the task did not write to it. */
    readonly isUntouched?: boolean;
    /** The task named the file while it ran, and does not declare it. */
    readonly isProvided?: boolean;
}
/** An output folder that restoring the files would not recreate: it is empty, or has an unusual mode. */
export interface OutputFolder {
    readonly path: string;
    readonly mode: number;
    readonly isEmpty: boolean;
    /** The folder existed before the run. It is checked, but never restored. */
    readonly isFound?: boolean;
}
/** The record of one successful run. */
export interface Trace {
    /** The first group holds the task's definition and declared requirements. The rest were discovered, in order. */
    readonly steps: readonly RequirementGroup[];
    readonly outputs: readonly Output[];
    readonly folders?: readonly OutputFolder[] | undefined;
    /** A hash of everything that the task's dependents depend on. */
    readonly result: string;
    /** The hash of the task's log. */
    readonly log?: string | undefined;
    readonly seconds: number;
    /** The outputs may not be all that the task builds, so this result is never stored for a restore. */
    readonly isIncomplete?: boolean;
    /** The files that it wrote outside its declared outputs. The task runs again when one of them is gone. */
    readonly undeclaredOutputs?: readonly string[];
}
/** The state of a task in this working tree. */
export interface TaskRecord {
    readonly name: string;
    /** The last result. It is absent from the start of a run until the run succeeds. */
    readonly built?: Trace | undefined;
    /** The files that the task owns. The engine deletes no others. */
    readonly made: readonly Output[];
    /** The folders that the task created, outer ones first. */
    readonly folders: readonly string[];
    /**
     * This is set only during a run: the outputs that existed and were not the task's. It shows what a killed run wrote.
     */
    readonly before?: readonly string[] | undefined;
    /** This is set only during a run: where its backups go. */
    readonly backupFolder?: string | undefined;
    /** What the task wrote over files that it does not own. These versions need no backup. */
    readonly rewritten?: readonly Output[] | undefined;
    /** Files outside every task's outputs that were written while this task ran. */
    readonly undeclared?: readonly string[] | undefined;
    /** The outputs that the task has had since its last successful run began. A tool may believe they still exist. */
    readonly formerOutputs?: readonly string[] | undefined;
    readonly seconds?: number | undefined;
}
/** A place that holds results which can be restored. Users of the library implement this. */
export interface TraceSource {
    traces(fingerprint: string): readonly Trace[];
    /** Returns where the content with this hash should be. The reader must check the hash. */
    contentPath(hash: string): string;
}
/** The version of a file that does not exist. */
export declare const ABSENT = "absent";
/** Runs with equal declared requirements have equal fingerprints. They may still discover different requirements. */
export declare function computeFingerprint(name: string, declared: RequirementGroup): string;
export declare function listRequirements(group: RequirementGroup): Requirement[];
/** Describes the first difference between two groups. Returns undefined when they are equal. */
export declare function describeChange(before: RequirementGroup, now: RequirementGroup): string | undefined;
