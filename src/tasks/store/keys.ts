import { type Pattern, parsePattern } from '../../common/globs/patterns.js';
import { joinPath } from '../../common/paths.js';

/** Something with a version. `definition:` and `platform:` are required on a task's behalf. */
export type Key = `${'file' | 'files' | 'env' | 'probe' | 'value' | 'definition' | 'platform'}:${string}`;
/** Tasks and keys have separate namespaces. */
export type Requirement = Key | `task:${string}`;
export type Kind = Requirement extends `${infer Prefix}:${string}` ? Prefix : never;

const UNTIDY = /(?:^|\/)\.{0,2}(?:\/|$)/;

/** Makes what a task can require. Paths and globs use `/` and are relative to the build's root. */
export const keys = {
  /** A file's content, or that it is absent. */
  file: (path: string): Key => `file:${UNTIDY.test(path) ? joinPath(path) : path}`,
  /** The names and contents of the files that match. A folder stands for all in it; `!GLOB` leaves some out. */
  files: (...globs: string[]): Key => `files:${JSON.stringify(globs)}`,
  /** A variable. `*` stands for any text. */
  env: (name: string): Key => `env:${name}`,
  /** What the build's `probe` gives for a command. */
  probe: (command: string): Key => `probe:${command}`,
  /** What the build's `value` gives for a name. */
  value: (name: string): Key => `value:${name}`,
  /** Another task, and what it provides. */
  task: (name: string): Requirement => `task:${name}`,
};

export function kindOf(requirement: Requirement): Kind {
  return requirement.slice(0, requirement.indexOf(':')) as Kind;
}

/** Quicker than asking `kindOf`, which makes a string. */
export function isOfKind(requirement: Requirement, kind: Kind): boolean {
  return requirement[kind.length] === ':' && requirement.startsWith(kind);
}

export function keyName(requirement: Requirement): string {
  return requirement.slice(requirement.indexOf(':') + 1);
}

export function namesOfKind(requirements: readonly Requirement[], kind: Kind): string[] {
  return requirements.filter((requirement) => isOfKind(requirement, kind)).map(keyName);
}

/** The globs of a `files:` key. */
export function parseKeyPatterns(listing: Requirement): Pattern[] {
  return globsOf(listing).map(parsePattern);
}

export function describeKey(requirement: Requirement): string {
  const subject = keyName(requirement);
  switch (kindOf(requirement)) {
    case 'files':
      return globsOf(requirement).join(', ');
    case 'env':
      return `the variable ${subject}`;
    case 'probe':
      return `the output of "${subject}"`;
    case 'task':
      return `the result of "${subject}"`;
    case 'definition':
      return 'its command, version or settings';
    case 'platform':
      return 'the OS or architecture';
    default:
      return subject;
  }
}

function globsOf(listing: Requirement): string[] {
  return JSON.parse(keyName(listing));
}
