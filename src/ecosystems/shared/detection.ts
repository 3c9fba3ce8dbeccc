import { sorted } from '../../common/order.js';
import { isInside, parentFolder, relativePath } from '../../common/paths.js';
import type { SearchContext } from './ecosystem.js';

// Test data is often broken on purpose, and hidden folders belong to tools.
const NOT_A_PROJECT = /(?:^|\/)(?:\.[^/]+|_*(?:test[-_]?)?fixtures?_*|test[-_]?data)\//;

/** Returns whether the path, relative to the planned folder, lies where no project is looked for. */
export function isTestDataOrHidden(localPath: string): boolean {
  return NOT_A_PROJECT.test(localPath);
}

/** Returns the folders in scope that hold a manifest of this name. A folder comes before those inside it. */
export function findManifestFolders(context: SearchContext, manifest: string): string[] {
  const { snapshot, scope } = context;
  const manifests = snapshot
    .filesNamed(manifest)
    .filter((path) => isInside(scope, path) && !context.isExcluded(path))
    .filter((path) => !isTestDataOrHidden(relativePath(scope, path)));
  return sorted(manifests.map(parentFolder));
}
