import { type Requirement } from './keys.js';
export type FileVersion = readonly [path: string, version: string];
/** A requirement as a task saw it. A listing keeps its files, so that a change can be named. */
export type Seen = readonly [requirement: Requirement, version: string, files?: readonly FileVersion[]];
/** What was asked for together. */
export type Step = readonly Seen[];
export interface Output {
    readonly path: string;
    readonly version: string;
    /** It was there before the run and may be a source, so it is checked but never written. */
    readonly isFound?: boolean;
    /** Named by the running task, not by its declared outputs. */
    readonly isProvided?: boolean;
}
/** One successful run. */
export interface Trace {
    /** In order. The first holds the task's definition and what it declares. */
    readonly steps: readonly Step[];
    readonly outputs: readonly Output[];
    /** A hash of the keys that dependents see. */
    readonly result: string;
    /** The hash of its log. */
    readonly log?: string | undefined;
    readonly seconds: number;
}
/** What is true of a task in this folder. */
export interface TaskRecord {
    readonly name: string;
    /** Absent from the start of a run until its success. */
    readonly built?: Trace | undefined;
    /** The files and folders that it made, which alone may be deleted. */
    readonly made: readonly Output[];
    readonly folders: readonly string[];
    /** While it runs: the other files among its outputs. After a kill this tells what the run left behind. */
    readonly before?: readonly string[] | undefined;
    readonly seconds?: number | undefined;
}
/** Constructive traces, with the contents that they name. */
export interface TraceSource {
    traces(fingerprint: string): readonly Trace[];
    /** Where the content with this hash should be. Whoever reads it checks the hash. */
    contentPath(hash: string): string;
}
export declare const ABSENT = "absent";
/** Equal for runs that start alike. They may still go on to discover different things. */
export declare function fingerprintOf(name: string, declared: Step): string;
export declare function requirementsOf(step: Step): Requirement[];
/** The first difference, in words; nothing when there is none. */
export declare function describeChange(before: Step, now: Step): string | undefined;
