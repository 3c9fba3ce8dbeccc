// What all lock files come down to: a graph of installed packages.
import { entriesAt } from '../manifest.js';

/** A dependency's name, and the id of what is installed for it. An id that the lock lacks is in doubt. */
export type Need = readonly [name: string, id: string];

export interface Locked {
  /** Tells its content from any other. Unlike its id, it does not depend on where the package was hoisted to. */
  readonly identity: string;
  readonly needs: readonly Need[];
}

export interface Lock {
  /** What the file says that holds for every package. */
  readonly settings: unknown;
  readonly packages: ReadonlyMap<string, Locked>;
}

/** The id of nothing, for a dependency that the lock should have resolved. */
export const UNRESOLVED = '\0unresolved';

/** Lookups climb an install path, so its length bounds their cost. No file system takes a longer one. */
export const MAX_INSTALL_PATH = 4096;

/** The id of a folder of the repository, given from the workspace's root. */
export function folderId(folder: string): string {
  return `\0folder ${folder}`;
}

/** The names and values under these fields of an entry. */
export function listedIn(entry: unknown, ...fields: string[]): [string, unknown][] {
  return fields.flatMap((field) => entriesAt(entry, field));
}

/** For managers that resolve as Node does: `find` gives what a name leads to from the entry's own place. */
export function needsByLookup(entry: unknown, find: (name: string) => string | undefined): Need[] {
  const lookUp = (fields: string[], absent?: string): Need[] =>
    listedIn(entry, ...fields).flatMap(([name]): Need[] => {
      const id = find(name) ?? absent;
      return id === undefined ? [] : [[name, id]];
    });
  return [
    ...lookUp(['dependencies', 'devDependencies'], UNRESOLVED),
    ...lookUp(['optionalDependencies', 'peerDependencies']),
  ];
}
