import { sortedUnique } from '../../common/order.js';
import { baseName, foldersUpFrom, isInside, parentFolder, relativePath } from '../../common/paths.js';
import { findManifestFolders } from '../shared/detection.js';
import type { SearchContext } from '../shared/ecosystem.js';
import { PACKAGE_FOLDER } from './project/app-folders.js';
import { readProject } from './project/project.js';

const UMBRELLA_FOLDERS: ReadonlySet<string> = new Set(['apps', 'lib']);
// Inside a project, these folders hold its own apps, fetched code, templates and test data.
const PART_OF_A_PROJECT = /(?:^|\/)(?:apps|lib|deps|plugins|src|priv|tests?|[^/]*_SUITE_data)(?:\/|$)/;
const SUITE_DATA = /_SUITE_data(?:\/|$)/;

/** Returns the root folders of the projects, given the app files in scope. */
export function findProjectRoots(context: SearchContext, appFiles: readonly string[]): string[] {
  const { scope, snapshot } = context;
  const foldersWithConfig = new Set(
    ['rebar.config', 'rebar.config.script'].flatMap((name) => findManifestFolders(context, name)),
  );
  const roots = new Set<string>();
  const claimedFolders = new Set<string | undefined>();
  for (const folder of sortedUnique([scope, ...foldersWithConfig, ...inferRoots(context, appFiles)])) {
    const pathInScope = relativePath(scope, folder);
    if (PACKAGE_FOLDER.test(pathInScope) || SUITE_DATA.test(pathInScope)) continue;
    const ancestors = foldersUpFrom(folder);
    if (ancestors.some((above) => claimedFolders.has(above))) continue;

    // A project inside another one needs its own config.
    const hasConfig = foldersWithConfig.has(folder);
    const outerRoot = ancestors.find((above) => roots.has(above));
    if (outerRoot !== undefined && (!hasConfig || PART_OF_A_PROJECT.test(relativePath(outerRoot, folder))))
      continue;

    // A config without apps is still a project when it is broken, or when the user asked for this very folder.
    const project = readProject(context, folder, 1);
    const isRequested = context.requested && folder === scope;
    const isWorthReporting = hasConfig && (isRequested || project.problems.length > 0);
    if (project.apps.size === 0 && !isWorthReporting) continue;
    if (isRequested) return [scope];

    roots.add(folder);
    for (const appFolder of project.searchedFolders) {
      if (!isInside(appFolder, folder)) claimedFolders.add(snapshot.realPath(appFolder));
    }
  }
  return [...roots];
}

/** rebar.config is optional, so `src/x.app.src` and `apps/x/src/x.app.src` point to a root too. */
function inferRoots(context: SearchContext, appFiles: readonly string[]): string[] {
  const names = new Set(appFiles.filter((path) => baseName(parentFolder(path)) === 'src').map(baseName));
  const appFolders = [...names].flatMap((name) => findManifestFolders(context, name)).map(parentFolder);
  const umbrellaRoots = appFolders
    .map(parentFolder)
    .filter((folder) => UMBRELLA_FOLDERS.has(baseName(folder)))
    .map(parentFolder);
  return [...appFolders, ...umbrellaRoots].filter((folder) => isInside(context.scope, folder));
}
