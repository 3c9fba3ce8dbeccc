// The files that bear on an app's build, so that the affected set misses nothing.
import { sortedUnique } from '../../common/order.js';
import { childPath, foldersUpFrom, isInside, parentFolder } from '../../common/paths.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { Package } from './packages/packages.js';
import type { Project, ProjectApp } from './project/project.js';

const ROOT_FILES = ['rebar.config', 'rebar.config.script', 'rebar.lock', 'rebar.lock.script'];

/** Its app file, its config and what is in its source and header folders. */
export function sourcesOf({ snapshot, config }: Project, app: ProjectApp): string[] {
  const folders = [...config.sourceFolders(), ...app.config.sourceFolders(), 'include'];
  const files = [...new Set(folders)].flatMap((folder) =>
    filesIn(snapshot, snapshot.locate(app.folder, folder)),
  );
  return sortedUnique([app.path, ...(snapshot.isFile(app.config.path) ? [app.config.path] : []), ...files]);
}

/** Files outside an app's folder that its config names, or that links in the folder lead to. */
export function outsideInputsOf({ snapshot }: Project, app: ProjectApp): string[] {
  const named = app.config.otherFolders().map((folder) => snapshot.locate(app.folder, folder));
  const links = snapshot.filesUnder(app.folder).filter((path) => snapshot.realPath(path) !== path);
  return [...new Set([app.folder, ...named, ...links])]
    .filter((path) => !isInside(app.folder, snapshot.realPath(path) ?? path))
    .flatMap((path) => filesIn(snapshot, path));
}

/** The root's config and lock, headers and plugins that all apps share, and packages kept in the repository. */
export function sharedInputs(project: Project, packages: readonly Package[]): string[] {
  const { snapshot, config, project: root } = project;
  const appFolders = new Set(
    [...project.apps.values()].map((app) => app.folder).filter((folder) => folder !== root),
  );
  const isInApp = (path: string): boolean =>
    foldersUpFrom(parentFolder(path)).some((folder) => appFolders.has(folder));
  const plugins = (config.texts('project_plugin_dirs') ?? ['plugins']).map((glob) =>
    glob.replace(/\/\*+$/, ''),
  );
  const shared = appFolders.size === 0 ? plugins : [...plugins, ...config.otherFolders()];
  const kept = packages.flatMap(({ found, dep: { source, path } }) => [
    ...(found?.folder === undefined ? [] : [found.folder]),
    ...(source.kind === 'plugin' && source.folder
      ? [snapshot.locate(parentFolder(path), source.folder)]
      : []),
  ]);
  const folders = new Set([...shared.map((folder) => snapshot.locate(root, folder)), ...kept]);
  return sortedUnique([
    ...ROOT_FILES.map((name) => childPath(root, name)),
    ...[...folders].flatMap((folder) => filesIn(snapshot, folder)).filter((path) => !isInApp(path)),
  ]);
}

/** The listed files at or under a path, by the names under which a change to them shows. */
function filesIn(snapshot: Snapshot, path: string): readonly string[] {
  const real = snapshot.realPath(path);
  if (real === undefined) return [];
  return [...new Set([path, real])]
    .filter((name) => snapshot.isListed(name))
    .concat(snapshot.filesUnder(real));
}
