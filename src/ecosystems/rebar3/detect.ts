import { sortedUnique } from '../../common/order.js';
import { baseName, foldersUpFrom, isInside, parentFolder, relativePath } from '../../common/paths.js';
import { findManifestFolders } from '../shared/detection.js';
import type { SearchContext } from '../shared/ecosystem.js';
import { PACKAGE_FOLDER } from './project/app-folders.js';
import { readProject } from './project/project.js';

const UMBRELLA_FOLDERS: ReadonlySet<string> = new Set(['apps', 'lib']);
// Within a project these hold its own parts, fetched code, templates and test data.
const PART_OF_A_PROJECT = /(?:^|\/)(?:apps|lib|deps|plugins|src|priv|tests?|[^/]*_SUITE_data)(?:\/|$)/;
const SUITE_DATA = /_SUITE_data(?:\/|$)/;

/** The root folders of the projects, given the app files in scope. */
export function findRoots(context: SearchContext, appFiles: readonly string[]): string[] {
  const { scope, snapshot } = context;
  const configured = new Set(
    ['rebar.config', 'rebar.config.script'].flatMap((name) => findManifestFolders(context, name)),
  );
  const candidates = sortedUnique([scope, ...configured, ...impliedRoots(context, appFiles)]).filter(
    (folder) => {
      const inner = relativePath(scope, folder);
      return !PACKAGE_FOLDER.test(inner) && !SUITE_DATA.test(inner);
    },
  );
  const roots = new Set<string>();
  const searched = new Set<string | undefined>();
  for (const folder of candidates) {
    const above = foldersUpFrom(folder);
    const outer = above.find((at) => roots.has(at));
    if (above.some((at) => searched.has(at))) continue;
    if (
      outer !== undefined &&
      (!configured.has(folder) || PART_OF_A_PROJECT.test(relativePath(outer, folder)))
    )
      continue;
    const project = readProject(context, folder);
    if (
      project.apps.size === 0 &&
      !(configured.has(folder) && isWorthReporting(context, folder, project.problems.length))
    )
      continue;
    if (folder === scope && context.requested) return [scope];
    roots.add(folder);
    for (const at of project.searched)
      if (at !== folder && !isInside(at, folder)) searched.add(snapshot.realPath(at));
  }
  return [...roots];
}

/** A config without apps is still a project when it is broken, or when it is all that the user can mean. */
function isWorthReporting(context: SearchContext, folder: string, problems: number): boolean {
  return problems > 0 || (context.requested && folder === context.scope);
}

/** rebar.config may be absent, so `src/x.app.src` and `apps/x/src/x.app.src` point to a root too. */
function impliedRoots(context: SearchContext, appFiles: readonly string[]): string[] {
  const names = new Set(appFiles.filter((path) => baseName(parentFolder(path)) === 'src').map(baseName));
  return [...names]
    .flatMap((name) => findManifestFolders(context, name))
    .map(parentFolder)
    .flatMap((app) =>
      UMBRELLA_FOLDERS.has(baseName(parentFolder(app))) ? [app, parentFolder(parentFolder(app))] : [app],
    )
    .filter((folder) => isInside(context.scope, folder));
}
