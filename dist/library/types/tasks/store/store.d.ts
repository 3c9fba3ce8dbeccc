import type { KnownHashes } from './files.js';
import type { TaskRecord, Trace, TraceSource } from './trace.js';
/** The version names the store's subfolder, so releases with different formats do not disturb each other. */
export declare const STORE_VERSION = 1;
declare const PARTS: readonly ['tasks', 'traces', 'contents', 'locks', 'scratch'];
export type Part = (typeof PARTS)[number];
export declare class Store implements TraceSource {
    readonly folder: string;
    private readonly warn;
    readonly versionFolder: string;
    private hasWarned;
    constructor(folder: string, warn?: (message: string) => void);
    exists(): boolean;
    /** Creates the store's folders. Call this before any write. */
    create(): void;
    pathOf(part: Part, name?: string): string;
    /** Returns an unused path on the same disk as the store. */
    scratchPath(): string;
    /** Call this only while holding the lock. */
    clearScratch(): void;
    record(name: string): TaskRecord | undefined;
    saveRecord(record: TaskRecord): void;
    /** Returns the stored results with this fingerprint, newest first. */
    traces(fingerprint: string): readonly Trace[];
    saveTraces(fingerprint: string, traces: readonly Trace[]): void;
    addTrace(fingerprint: string, trace: Trace): void;
    contentPath(hash: string): string;
    /** Always writes, so that a damaged copy is repaired. */
    saveFile(hash: string, diskPath: string): void;
    saveBytes(bytes: Uint8Array): string;
    knownHashes(): KnownHashes;
    saveKnownHashes(hashes: KnownHashes): void;
    /** Writes a value as JSON, after a line that holds the hash of that JSON. */
    writeSealed(path: string, value: unknown): void;
    private writeAtomically;
    /** A failed write gives one warning, and never fails the build. */
    private tryWrite;
}
/** Reads what `writeSealed` wrote. Returns undefined when the entry is missing or damaged. */
export declare function readSealed<Value>(path: string): Value | undefined;
/** Returns an empty buffer when the log is missing or damaged. */
export declare function readLog(source: TraceSource, { log }: Trace): Buffer;
/** Throws when the content is missing or damaged. */
export declare function copyContent(source: TraceSource, hash: string, to: string): void;
/** Lists the hashes of the outputs and the log that the store keeps for a trace. */
export declare function listContentHashes({ outputs, log }: Trace): string[];
export {};
