import { type Pattern } from '../../common/globs/patterns.js';
/** Something with a version. `definition:` and `platform:` are required on a task's behalf. */
export type Key = `${'file' | 'files' | 'env' | 'probe' | 'value' | 'definition' | 'platform'}:${string}`;
/** Tasks and keys have separate namespaces. */
export type Requirement = Key | `task:${string}`;
export type Kind = Requirement extends `${infer Prefix}:${string}` ? Prefix : never;
/** Makes what a task can require. Paths and globs use `/` and are relative to the build's root. */
export declare const keys: {
    /** A file's content, or that it is absent. */
    file: (path: string) => Key;
    /** The names and contents of the files that match. A folder stands for all in it; `!GLOB` leaves some out. */
    files: (...globs: string[]) => Key;
    /** A variable. `*` stands for any text. */
    env: (name: string) => Key;
    /** What the build's `probe` gives for a command. */
    probe: (command: string) => Key;
    /** What the build's `value` gives for a name. */
    value: (name: string) => Key;
    /** Another task, and what it provides. */
    task: (name: string) => Requirement;
};
export declare function kindOf(requirement: Requirement): Kind;
/** Quicker than asking `kindOf`, which makes a string. */
export declare function isOfKind(requirement: Requirement, kind: Kind): boolean;
export declare function subjectOf(requirement: Requirement): string;
export declare function subjectsOfKind(requirements: readonly Requirement[], kind: Kind): string[];
/** The globs of a `files:` key. */
export declare function patternsOf(listing: Requirement): Pattern[];
export declare function describeKey(requirement: Requirement): string;
