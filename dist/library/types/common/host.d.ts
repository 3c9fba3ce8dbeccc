/** The environment and the log of one run. The CLI, the action and the library each supply their own. */
export interface Host {
    readonly env: Readonly<Record<string, string | undefined>>;
    /** Reports a problem that does not change the result. The message may hold untrusted names. */
    warn(message: string): void;
    /** Reports progress, cheaply enough to be called for every file. Leave out the numbers when they are not known. */
    progress(activity: string, done?: number, total?: number): void;
}
