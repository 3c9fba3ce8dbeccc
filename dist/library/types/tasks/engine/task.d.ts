import type { Place } from '../../common/errors.js';
import type { Requirement } from '../store/keys.js';
import type { TraceSource } from '../store/trace.js';
/** What a task can do while it runs. */
export interface TaskContext {
    /**
     * Brings these requirements up to date in parallel, and makes the task depend on them. While the task waits, it
     * does not count against `jobs`. Rejects when one cannot be built, and the task's result is then not recorded.
     */
    require(...requirements: Requirement[]): Promise<void>;
    /** Names output files that were not declared. Call it before writing them. */
    provide(...paths: string[]): void;
    /** Adds to the task's log, which is shown in one piece and replayed with a restored result. */
    log(text: string | Uint8Array): void;
    readonly signal: AbortSignal;
}
/** An input as the user wrote it, and as a glob from the build's root. */
export interface WrittenInput {
    readonly written: string;
    readonly glob: string;
}
/** Paths and globs use `/` and are relative to the build's root. */
export interface Task {
    readonly name: string;
    /** Where the task is declared. Errors name this place. */
    readonly place?: Place | undefined;
    /** Change the version whenever `run` would do something else. */
    readonly version?: string | number | undefined;
    /** The requirements that are known before the task runs. */
    readonly requires?: readonly Requirement[] | undefined;
    /**
     * Inputs that give a warning when they match no file. Tasks with the same `place` come from one template, and
     * for them it is enough that an input matches for one.
     */
    readonly writtenInputs?: readonly WrittenInput[] | undefined;
    /** The task requires each of these tasks, unless that would close a cycle. */
    readonly mayNeed?: readonly string[] | undefined;
    /** The files, folders and globs that the task writes. To require one of them is to require this task. */
    readonly outputs?: readonly string[] | undefined;
    /** Outputs that dependents do not see, such as a compiler's incremental state. */
    readonly byproducts?: readonly string[] | undefined;
    /** Those of its requirements that dependents can read too, such as a package's manifest and exported sources. */
    readonly exposes?: readonly Requirement[] | undefined;
    /** The folder in which the task works. When given, it is searched for undeclared outputs and compilers' caches. */
    readonly folder?: string | undefined;
    /** When false, the task runs in every build. Its dependents still run only if its result changes. */
    readonly cache?: boolean | undefined;
    /** When true for two tasks, they may name the same outputs, and one may rewrite a file of the other. */
    readonly sharesOutputs?: boolean | undefined;
    /** The store keeps the contents of outputs for `constructive`, the default, and only hashes for `verifying`. */
    readonly trace?: 'constructive' | 'verifying' | undefined;
    /** When true, the task's results may be reused on another OS or architecture. */
    readonly portable?: boolean | undefined;
    /** When false, dependents run again if this task's inputs change. They always do if it writes no output. */
    readonly cutoff?: boolean | undefined;
    /** When true, dependents also run again if the result of a task that this one requires changes. */
    readonly transitive?: boolean | undefined;
    /** Does the work. The task fails if the promise rejects. */
    run(context: TaskContext): Promise<void>;
}
/** `present` is up to date, `recheck` may be out of date, and `missing` has no result in this folder. */
export type State = 'present' | 'recheck' | 'missing';
export type Outcome = 'skipped' | 'restored' | 'ran' | 'failed' | 'blocked';
export interface TaskReport {
    readonly name: string;
    /** The task's state when the build started. */
    readonly state: State;
    readonly outcome: Outcome;
    readonly reason: string;
    /** How long the task took when it last ran, without the time that it waited for others. */
    readonly seconds?: number | undefined;
}
/** The status that git gave a path when the build started. */
export type GitStatus = 'tracked' | 'untracked' | 'ignored';
/** @deprecated Use `GitStatus`. */
export type Standing = GitStatus;
/** Returns the version of a file, or of everything in a folder. It reads only files that may have changed. */
export type VersionOf = (path: string) => string;
export interface BuildEvents {
    /** This is called when a task starts to run. */
    started?(name: string): void;
    finished?(report: TaskReport, log: Uint8Array): void;
    /** This is called for a problem that does not fail the build. */
    warn?(message: string): void;
}
export interface BuildOptions {
    /** The folder that holds every output, and the store in `.buildplan/`. */
    readonly root: string;
    readonly tasks: readonly Task[];
    /** The tasks to build. The default is every task. */
    readonly targets?: readonly string[] | undefined;
    /** All the files that changed since these targets were last built. Without this list, every file is checked. */
    readonly dirty?: readonly string[] | undefined;
    /** How many tasks may run at once. The default is the number of processors. */
    readonly jobs?: number | undefined;
    /** The variables that `keys.env` reads. The default is `process.env`. */
    readonly env?: Readonly<Record<string, string | undefined>> | undefined;
    /** The default is this machine's OS and architecture. */
    readonly platform?: string | undefined;
    /** This is called once per build for each `keys.probe`. */
    readonly probe?: ((command: string) => Promise<string>) | undefined;
    /** This is called once per build for each `keys.value`. */
    readonly value?: ((name: string, versionOf: VersionOf) => string | Promise<string>) | undefined;
    /** Tells sources from build products. Without it, every file counts as untracked. */
    readonly gitStatus?: ((path: string) => GitStatus) | undefined;
    /** @deprecated Use `gitStatus`. */
    readonly standing?: BuildOptions['gitStatus'];
    /** A path for which this returns false counts as absent. */
    readonly mayRead?: ((path: string) => boolean) | undefined;
    /** Yields other stores that may hold a result with this fingerprint. Called only when the local store has none. */
    readonly remoteCaches?: ((fingerprint: string) => AsyncIterable<TraceSource>) | undefined;
    /** @deprecated Use `remoteCaches`. */
    readonly elsewhere?: BuildOptions['remoteCaches'];
    /** After an abort no task starts, and the results of running tasks are not recorded. */
    readonly signal?: AbortSignal | undefined;
    readonly events?: BuildEvents | undefined;
}
