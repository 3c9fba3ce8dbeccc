import { type Pattern } from '../../common/globs/patterns.js';
/** Something that has a version, written `KIND:NAME`. The engine adds `definition:` and `platform:` to each task. */
export type Key = `${'file' | 'files' | 'env' | 'probe' | 'value' | 'definition' | 'platform'}:${string}`;
/** A task can require a key or another task. */
export type Requirement = Key | `task:${string}`;
export type Kind = Requirement extends `${infer Prefix}:${string}` ? Prefix : never;
/** Creates the requirements of a task. Paths and globs use `/` and are relative to the build's root. */
export declare const keys: {
    /** Requires a file's content, or its absence. */
    file: (path: string) => Key;
    /** Requires the names and contents of the matching files. A folder matches all its files; `!GLOB` excludes some. */
    files: (...globs: string[]) => Key;
    /** Requires an environment variable. `*` matches any text. */
    env: (name: string) => Key;
    /** Requires what the build's `probe` option returns for a command. */
    probe: (command: string) => Key;
    /** Requires what the build's `value` option returns for a name. */
    value: (name: string) => Key;
    /** Requires another task's result. */
    task: (name: string) => Requirement;
};
export declare function keyKind(requirement: Requirement): Kind;
/** This is faster than `keyKind`, which allocates a string. */
export declare function isOfKind(requirement: Requirement, kind: Kind): boolean;
export declare function keyName(requirement: Requirement): string;
export declare function listNamesOfKind(requirements: readonly Requirement[], kind: Kind): string[];
/** Parses the globs of a `files:` key. */
export declare function parseKeyPatterns(key: Requirement): Pattern[];
export declare function describeKey(requirement: Requirement): string;
