// A key names one thing that a task can require, such as `file:src/a.ts` or `env:CI`.
import { type Pattern, parsePattern } from '../../common/globs/patterns.js';
import { joinPath } from '../../common/paths.js';

/** Something that has a version, written `KIND:NAME`. The engine adds `definition:` and `platform:` to each task. */
export type Key = `${'file' | 'files' | 'env' | 'probe' | 'value' | 'definition' | 'platform'}:${string}`;
/** A task can require a key or another task. */
export type Requirement = Key | `task:${string}`;
export type Kind = Requirement extends `${infer Prefix}:${string}` ? Prefix : never;

const NEEDS_NORMALIZING = /(?:^|\/)\.{0,2}(?:\/|$)/;

/** Creates the requirements of a task. Paths and globs use `/` and are relative to the build's root. */
export const keys = {
  /** Requires a file's content, or its absence. */
  file: (path: string): Key => `file:${NEEDS_NORMALIZING.test(path) ? joinPath(path) : path}`,
  /** Requires the names and contents of the matching files. A folder matches all its files; `!GLOB` excludes some. */
  files: (...globs: string[]): Key => `files:${JSON.stringify(globs)}`,
  /** Requires an environment variable. `*` matches any text. */
  env: (name: string): Key => `env:${name}`,
  /** Requires what the build's `probe` option returns for a command. */
  probe: (command: string): Key => `probe:${command}`,
  /** Requires what the build's `value` option returns for a name. */
  value: (name: string): Key => `value:${name}`,
  /** Requires another task's result. */
  task: (name: string): Requirement => `task:${name}`,
};

export function keyKind(requirement: Requirement): Kind {
  return requirement.slice(0, requirement.indexOf(':')) as Kind;
}

/** This is faster than `keyKind`, which allocates a string. */
export function isOfKind(requirement: Requirement, kind: Kind): boolean {
  return requirement[kind.length] === ':' && requirement.startsWith(kind);
}

export function keyName(requirement: Requirement): string {
  return requirement.slice(requirement.indexOf(':') + 1);
}

export function listNamesOfKind(requirements: readonly Requirement[], kind: Kind): string[] {
  return requirements.filter((requirement) => isOfKind(requirement, kind)).map(keyName);
}

/** Parses the globs of a `files:` key. */
export function parseKeyPatterns(key: Requirement): Pattern[] {
  return parseKeyGlobs(key).map(parsePattern);
}

export function describeKey(requirement: Requirement): string {
  const name = keyName(requirement);
  switch (keyKind(requirement)) {
    case 'files':
      return parseKeyGlobs(requirement).join(', ');
    case 'env':
      return `the variable ${name}`;
    case 'probe':
      return `the output of "${name}"`;
    case 'task':
      return `the result of "${name}"`;
    case 'definition':
      return 'its command, version or settings';
    case 'platform':
      return 'the OS or architecture';
    case 'value':
      // Stores hold this key under its released name.
      return name.replace(/^the outside packages of /, 'the external packages of ');
    default:
      return name;
  }
}

function parseKeyGlobs(key: Requirement): string[] {
  return JSON.parse(keyName(key));
}
