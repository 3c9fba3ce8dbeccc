import { matchGlobs } from '../../../common/globs/globs.js';
import { sorted } from '../../../common/order.js';
import { childPath, joinPath, parentFolder, relativePath } from '../../../common/paths.js';
import { type Snapshot, UNLISTED_FOLDERS } from '../../../snapshot/snapshot.js';
import type { RebarConfig } from './config.js';

const DEFAULT_APP_FOLDERS = ['apps/*', 'lib/*', '.'];
const WILDCARD = /[*?[{]/;
/** These folders belong to rebar3. They hold packages and copies of the project's apps. */
export const PACKAGE_FOLDER = /(?:^|\/)(?:_build|_checkouts)(?:\/|$)/;

/** Returns the folders that `project_app_dirs` names. A folder that links make appear twice is listed once. */
export function findAppFolders(snapshot: Snapshot, root: string, config: RebarConfig): string[] {
  const byRealPath = new Map<string | undefined, string>();
  for (const pattern of new Set(config.getTexts('project_app_dirs') ?? DEFAULT_APP_FOLDERS)) {
    for (const folder of expandGlob(snapshot, root, pattern)) {
      const real = snapshot.realPath(folder);
      if (!byRealPath.has(real)) byRealPath.set(real, folder);
    }
  }
  return [...byRealPath.values()];
}

/** Expands a glob one folder at a time, as rebar3 does, so that links are followed. */
function expandGlob(snapshot: Snapshot, root: string, pattern: string): string[] {
  let folders = [root];
  for (const segment of relativePath(root, snapshot.locate(root, pattern)).split('/')) {
    if (segment === '**') folders = addSubfolders(snapshot, folders);
    else if (WILDCARD.test(segment)) folders = findMatchingChildren(snapshot, folders, segment);
    else folders = folders.map((folder) => joinPath(folder, segment));
    folders = [...new Set(folders)].filter((folder) => snapshot.isFolder(folder));
  }
  return sorted(folders);
}

function findMatchingChildren(snapshot: Snapshot, folders: readonly string[], segment: string): string[] {
  // Parentheses, `|` and `!` are plain characters in Erlang's wildcards.
  const matches = matchGlobs([segment.replace(/[!()|]/g, '\\$&')]);
  const isWanted = (name: string): boolean => !UNLISTED_FOLDERS.has(name) && matches(name);
  const children = folders.flatMap((folder) =>
    snapshot
      .namesIn(folder)
      .filter(isWanted)
      .map((name) => childPath(folder, name)),
  );
  // Links that lead back up would multiply the folders with every further wildcard.
  const isReal = (path: string): boolean => snapshot.realPath(path) === path;
  const realFirst = [...children.filter(isReal), ...children.filter((path) => !isReal(path))];
  return [...new Map(realFirst.reverse().map((path) => [snapshot.realPath(path), path])).values()];
}

/** The result holds files too, which the caller filters out. */
function addSubfolders(snapshot: Snapshot, folders: readonly string[]): string[] {
  const found = new Set<string>();
  for (const folder of sorted(folders)) {
    if (found.has(folder)) continue;
    found.add(folder);
    const real = snapshot.realPath(folder) ?? folder;
    for (const file of snapshot.filesUnder(real)) {
      const inner = relativePath(real, file);
      if (PACKAGE_FOLDER.test(inner)) continue;
      let path = childPath(folder, inner);
      while (!found.has(path)) {
        found.add(path);
        path = parentFolder(path);
      }
    }
  }
  return [...found];
}
