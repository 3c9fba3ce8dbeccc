import type { Unit } from './graph.js';
/** A workflow step that installs a tool: an action with its inputs, or a command that works in Bash and PowerShell. */
export type ToolStep = {
    readonly uses: string;
    readonly with?: Readonly<Record<string, string>>;
} | {
    readonly run: string;
};
/** A program and its arguments. It runs without a shell, so it may hold names from the repository. */
export interface BuildCommand {
    /** The working folder, relative to the repository's root. */
    readonly folder: string;
    readonly command: readonly string[];
    /** These follow the command. When they do not fit on one command line, the command runs several times. */
    readonly operands?: readonly string[];
    readonly env?: Readonly<Record<string, string>>;
    /** The exit codes apart from 0 that mean success. */
    readonly passingExitCodes?: readonly number[];
}
/**
 * How a CI job builds a project that has no tasks. `buildplan workflow` prints the tools, and the action's
 * `command: build` runs the rest. A recipe has `buildEach` or `buildTogether`, or neither when no command is known.
 */
export interface Recipe {
    /** These run after the checkout. A step that several projects share is printed once. */
    readonly tools: readonly ToolStep[];
    /** These run once in each job, before it builds. */
    readonly install?: readonly BuildCommand[];
    /** Returns the commands for one unit. They need the files that the commands of its dependencies wrote. */
    readonly buildEach?: (unit: Unit) => readonly BuildCommand[];
    /** Returns the commands for all units of a job. They build or fetch the dependencies themselves. */
    readonly buildTogether?: (units: readonly Unit[]) => readonly BuildCommand[];
    /** The commands build more than the units that they are asked for, so several jobs would repeat the work. */
    readonly needsOneJob?: boolean;
    /** What the user should know when the workflow is printed for these commands. */
    readonly warning?: string | undefined;
}
