import { childPath, isInside, parentFolder, relativePath } from '../../../common/paths.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import { PUBSPEC } from './pubspec.js';

/** The default of dart-lang/build. */
export const SOURCE_FOLDERS: readonly string[] = [
  'assets',
  'benchmark',
  'bin',
  'example',
  'integration_test',
  'lib',
  'node',
  'test',
  'tool',
  'web',
];

/** The Dart files in a source folder, but for those in hidden folders and in packages nested there. */
export function dartFilesIn(snapshot: Snapshot, folder: string): string[] {
  const files = listedThroughLinks(snapshot, folder);
  const nested = new Set(files.filter((path) => path.endsWith(`/${PUBSPEC}`)).map(parentFolder));
  const isOwn = (path: string): boolean => {
    for (let at = parentFolder(path); at.length >= folder.length; at = parentFolder(at))
      if (nested.has(at) || at[at.lastIndexOf('/') + 1] === '.') return false;
    return true;
  };
  return files.filter((path) => path.endsWith('.dart') && isOwn(path) && snapshot.isFile(path));
}

/** Files that git ignores are left out, so that a plan is the same before and after a generator runs. */
function listedThroughLinks(snapshot: Snapshot, folder: string): string[] {
  const listed = [folder, ...snapshot.filesUnder(folder)];
  // Links inside a linked folder are not entered, so none can multiply the files.
  return listed.flatMap((path) => {
    const real = snapshot.source.listed.get(path) === 'link' ? snapshot.realPath(path) : undefined;
    if (real === undefined || !snapshot.isFolder(real)) return path;
    if (isInside(real, path)) return [];
    return snapshot.filesUnder(real).map((file) => childPath(path, relativePath(real, file)));
  });
}
