import type { Gate } from '../model/gate-names.js';
/** Each option does what the CLI's flag does, and wins over `buildplan.yml`. */
export interface PlanOptions {
    /** The folder to work in. Default: the current one. */
    readonly path?: string;
    /** Default: detect. */
    readonly ecosystems?: readonly string[];
    readonly entries?: readonly string[];
    readonly exclude?: readonly string[];
    /** Options of the ecosystems, by `ECOSYSTEM.KEY`. A repeatable one takes a list. */
    readonly options?: Readonly<Record<string, string | readonly string[]>>;
    readonly offline?: boolean;
    /** Where package caches and git are found. Default: `process.env`. */
    readonly env?: Readonly<Record<string, string | undefined>>;
    /** This is called for each problem that does not stop the command, such as a failed download. */
    readonly onWarning?: (message: string) => void;
}
export interface DiffOptions extends PlanOptions {
    /** The working tree is compared with the merge base of this ref and `HEAD`. */
    readonly base: string;
    /** Default: `new-cycle`. An empty list turns every gate off. */
    readonly failOn?: readonly Gate[];
    readonly maxDepth?: number;
}
export interface MatrixOptions extends PlanOptions {
    readonly base?: string;
    readonly select?: 'all' | 'affected';
    readonly stages?: number;
    readonly maxJobs?: number;
    /** The tasks to schedule for each package, such as `['build', 'test']`. */
    readonly tasks?: readonly string[];
}
