import type { Place } from '../../common/errors.js';
import type { Requirement } from '../store/keys.js';
import type { TraceSource } from '../store/trace.js';
export interface TaskContext {
    /**
     * Brings these up to date, together, and depends on them. The task holds no worker's slot while it waits.
     * Rejects when one cannot be built, and the task is then not recorded, whatever it does next.
     */
    require(...requirements: Requirement[]): Promise<void>;
    /** Names output files that were not declared. Call it before writing them. */
    provide(...paths: string[]): void;
    /** Adds to the task's log, which is shown in one piece and replayed with a restored result. */
    log(text: string | Uint8Array): void;
    readonly signal: AbortSignal;
}
/** Paths and globs use `/` and are relative to the build's root. */
export interface Task {
    readonly name: string;
    /** Where it is declared, for errors. */
    readonly place?: Place | undefined;
    /** Change it whenever `run` would do something else. */
    readonly version?: string | number | undefined;
    /** What is known before it runs. */
    readonly requires?: readonly Requirement[] | undefined;
    /** Tasks that it requires unless they come after it. */
    readonly mayNeed?: readonly string[] | undefined;
    /** Files, folders and globs that it writes. Requiring one of them requires this task. */
    readonly outputs?: readonly string[] | undefined;
    /** Outputs that dependents do not see, such as a compiler's own state. */
    readonly byproducts?: readonly string[] | undefined;
    /** Whether the store keeps contents or only hashes. Default: constructive. */
    readonly trace?: 'constructive' | 'verifying' | undefined;
    /** Its results may be reused on another OS or architecture. */
    readonly portable?: boolean | undefined;
    /** False: dependents see its inputs too. They always do when it leaves no output. */
    readonly cutoff?: boolean | undefined;
    /** Dependents also see the results of the tasks that it requires. */
    readonly transitive?: boolean | undefined;
    /** Rejects to fail. */
    run(context: TaskContext): Promise<void>;
}
export type State = 'present' | 'recheck' | 'missing';
export type Outcome = 'skipped' | 'restored' | 'ran' | 'failed' | 'blocked';
export interface TaskReport {
    readonly name: string;
    /** As found at the start. */
    readonly state: State;
    readonly outcome: Outcome;
    readonly reason: string;
    /** How long it worked when it last ran, without the time that it waited. */
    readonly seconds?: number | undefined;
}
/** What version control makes of a file that is there before a task runs. */
export type Standing = 'tracked' | 'untracked' | 'ignored';
/** Gives the version of a file, or of all in a folder. It reads a file only when that may have changed. */
export type VersionOf = (path: string) => string;
export interface BuildEvents {
    /** It has taken a worker's slot. */
    started?(name: string): void;
    finished?(report: TaskReport, log: Uint8Array): void;
    /** Something went wrong that does not change the result. */
    warn?(message: string): void;
}
export interface BuildOptions {
    /** Holds every output, and the store in `.buildplan/`. */
    readonly root: string;
    readonly tasks: readonly Task[];
    /** Default: every task. */
    readonly targets?: readonly string[] | undefined;
    /** All the files that changed since these targets were last built. Default: check every file. */
    readonly dirty?: readonly string[] | undefined;
    /** Default: the number of processors. */
    readonly jobs?: number | undefined;
    /** Default: this process's. */
    readonly env?: Readonly<Record<string, string | undefined>> | undefined;
    /** Default: this machine's OS and architecture. */
    readonly platform?: string | undefined;
    /** Asked once a build for each `keys.probe`. */
    readonly probe?: ((command: string) => Promise<string>) | undefined;
    /** Asked once a build for each `keys.value`. */
    readonly value?: ((name: string, versionOf: VersionOf) => string | Promise<string>) | undefined;
    /** Default: every file is untracked. */
    readonly standing?: ((path: string) => Standing) | undefined;
    /** A path that it refuses counts as absent. */
    readonly mayRead?: ((path: string) => boolean) | undefined;
    /** Other places that may hold traces with this fingerprint. Asked only when the store has none that fits. */
    readonly elsewhere?: ((fingerprint: string) => AsyncIterable<TraceSource>) | undefined;
    /** Once aborted, no task starts, and none that is running is recorded. */
    readonly signal?: AbortSignal | undefined;
    readonly events?: BuildEvents | undefined;
}
