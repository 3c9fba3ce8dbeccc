// A Nuxt module of the repository can add an alias, as in `nuxt.options.alias['#ui'] = resolve('./runtime')`.
import { childPath, foldersUpFrom, joinPath, parentFolder } from '../../../../common/paths.js';
import type { Snapshot } from '../../../../snapshot/snapshot.js';
import { type Alias, createFolderAlias } from './alias.js';

const MODULE_ENTRY = /(?:^|\/)(?:modules\/[^/]+(?:\/index)?|src\/module)\.m?[jt]s$/;
const ASSIGNED_ALIAS =
  /\.options\.alias\[['"](#[^'"]+)['"]\]\s*=\s*(?:\w+\.)?resolve\(\s*['"]([^'"]+)['"]\s*\)/g;

/** Reads the modules in the app's `modules` folder, and the one that the app is a playground or documentation of. */
export function readModuleAliases(snapshot: Snapshot, app: string): Alias[] {
  const candidates = [
    ...snapshot.filesUnder(childPath(app, 'modules')),
    ...foldersUpFrom(app).flatMap((folder) => snapshot.filesStartingWith(childPath(folder, 'src/module.'))),
  ];
  return candidates
    .filter((path) => MODULE_ENTRY.test(path))
    .flatMap((path) =>
      [...(snapshot.read(path) ?? '').matchAll(ASSIGNED_ALIAS)].map(([, key, target]) =>
        createFolderAlias(key as string, joinPath(parentFolder(path), target as string)),
      ),
    );
}
