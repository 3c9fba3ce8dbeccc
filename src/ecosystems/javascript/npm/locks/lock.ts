// Every lock file is read into the same shape: a graph of installed packages.
import { entriesAt } from '../manifest.js';

/** A dependency's name, and the id of the package that is installed for it. The lock file may lack that id. */
export type LockedDependency = readonly [name: string, id: string];

export interface LockedPackage {
  /** This identifies the package's content. Unlike the id, it stays the same when the package is hoisted. */
  readonly identity: string;
  readonly needs: readonly LockedDependency[];
}

export interface Lock {
  /** The settings in the file that apply to every package. */
  readonly settings: unknown;
  readonly packages: ReadonlyMap<string, LockedPackage>;
}

/** This id stands for a dependency that the lock file should have resolved and did not. */
export const UNRESOLVED = '\0unresolved';

/** A lookup tries each folder of an install path, so the path's length bounds its cost. No file system allows more. */
export const MAX_INSTALL_PATH = 4096;

/** Returns the id of a folder of the repository. The folder is relative to the workspace's root. */
export function folderId(folder: string): string {
  return `\0folder ${folder}`;
}

/** Returns the names and values under these fields of an entry. */
export function listEntries(entry: unknown, ...fields: string[]): [string, unknown][] {
  return fields.flatMap((field) => entriesAt(entry, field));
}

/** Resolves an entry's dependencies as Node does. `find` returns the id that a name leads to from the entry's folder. */
export function resolveByLookup(
  entry: unknown,
  find: (name: string) => string | undefined,
): LockedDependency[] {
  const lookUp = (fields: string[], absent?: string): LockedDependency[] =>
    listEntries(entry, ...fields).flatMap(([name]): LockedDependency[] => {
      const id = find(name) ?? absent;
      return id === undefined ? [] : [[name, id]];
    });
  return [
    ...lookUp(['dependencies', 'devDependencies'], UNRESOLVED),
    ...lookUp(['optionalDependencies', 'peerDependencies']),
  ];
}
