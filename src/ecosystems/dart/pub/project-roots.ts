import { childPath, foldersUpFrom, relativePath } from '../../../common/paths.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import type { SearchContext } from '../../shared/ecosystem.js';
import { type Packages, readPackages } from './packages.js';
import { dartFilesIn, SOURCE_FOLDERS } from './source-files.js';

// Scaffolding for new packages is not valid until its blanks are filled in.
const TEMPLATE = /(?:^|\/)(?:__brick__|templates?)\/|\{\{/;
// Within a project these hold test data, or code that a tool copied there.
const NOT_ITS_OWN_PROJECT = /(?:^|\/)(?:test|integration_test|ephemeral)\//;

/** Of the folders with a manifest, outermost first, those that no other project takes in. */
export function findRoots(
  { snapshot, scope, requested }: SearchContext,
  folders: readonly string[],
): string[] {
  if (requested && folders[0] === scope) return [scope];
  const projects = new Map<string, Packages>();
  for (const folder of folders) {
    const isTaken = foldersUpFrom(folder).some((above) => {
      const outer = projects.get(above);
      const isAside = NOT_ITS_OWN_PROJECT.test(`${relativePath(above, folder)}/`);
      return outer && (outer.byFolder.has(folder) || outer.melos?.ignores(folder) || isAside);
    });
    if (isTaken || TEMPLATE.test(`${relativePath(scope, folder)}/`)) continue;
    const packages = readPackages({ snapshot, problems: [] }, folder);
    if (folder === scope || hasSources(snapshot, packages)) projects.set(folder, packages);
  }
  return [...projects.keys()];
}

function hasSources(snapshot: Snapshot, { byFolder }: Packages): boolean {
  return [...byFolder.keys()].some((folder) =>
    SOURCE_FOLDERS.some((name) => dartFilesIn(snapshot, childPath(folder, name)).length > 0),
  );
}
