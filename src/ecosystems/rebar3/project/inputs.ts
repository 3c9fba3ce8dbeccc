// Lists the files that an app's build reads.
import { sortedUnique } from '../../../common/order.js';
import { childPath, foldersUpFrom, isInside, parentFolder } from '../../../common/paths.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import type { Project, ProjectApp } from './project.js';

const ROOT_FILES = ['rebar.config', 'rebar.config.script', 'rebar.lock', 'rebar.lock.script'];

const sourcesByApp = new WeakMap<ProjectApp, string[]>();

/** Returns the app file, the app's config, and the files in its source and header folders. */
export function listSources({ snapshot, config }: Project, app: ProjectApp): string[] {
  const known = sourcesByApp.get(app);
  if (known) return known;
  const folders = new Set([...config.listSourceFolders(), ...app.config.listSourceFolders(), 'include']);
  const files = [...folders].flatMap((folder) => listFiles(snapshot, snapshot.locate(app.folder, folder)));
  if (snapshot.isFile(app.config.path)) files.push(app.config.path);
  const sources = sortedUnique([app.path, ...files]);
  sourcesByApp.set(app, sources);
  return sources;
}

/** Returns the files outside an app's folder that its config names, or that links in the folder lead to. */
export function listOutsideInputs({ snapshot }: Project, app: ProjectApp): string[] {
  const named = app.config.listOtherFolders().map((folder) => snapshot.locate(app.folder, folder));
  const links = snapshot.filesUnder(app.folder).filter((path) => snapshot.realPath(path) !== path);
  return [...new Set([app.folder, ...named, ...links])]
    .filter((path) => !isInside(app.folder, snapshot.realPath(path) ?? path))
    .flatMap((path) => listFiles(snapshot, path));
}

/** Returns what every app depends on: the root's config and lock, shared headers, plugins and `packageFolders`. */
export function listSharedInputs(project: Project, packageFolders: readonly string[]): string[] {
  const { snapshot, config, root } = project;
  const appFolders = new Set(
    [...project.apps.values()].map((app) => app.folder).filter((folder) => folder !== root),
  );
  const isInApp = (path: string): boolean =>
    foldersUpFrom(parentFolder(path)).some((folder) => appFolders.has(folder));
  const pluginFolders = (config.getTexts('project_plugin_dirs') ?? ['plugins']).map((glob) =>
    glob.replace(/\/\*+$/, ''),
  );
  const sharedFolders =
    appFolders.size === 0 ? pluginFolders : [...pluginFolders, ...config.listOtherFolders()];
  const folders = new Set([
    ...sharedFolders.map((folder) => snapshot.locate(root, folder)),
    ...packageFolders,
  ]);
  return sortedUnique([
    ...ROOT_FILES.map((name) => childPath(root, name)),
    ...[...folders].flatMap((folder) => listFiles(snapshot, folder)).filter((path) => !isInApp(path)),
  ]);
}

/** Lists the files at or under a path. Links are resolved, because git reports a change under the real path. */
export function listFiles(snapshot: Snapshot, path: string): readonly string[] {
  const real = snapshot.realPath(path);
  if (real === undefined) return [];
  return [...new Set([path, real])]
    .filter((name) => snapshot.isListed(name))
    .concat(snapshot.filesUnder(real));
}
