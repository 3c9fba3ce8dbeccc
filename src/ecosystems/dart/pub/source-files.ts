import { baseName, childPath, isInside, parentFolder, relativePath } from '../../../common/paths.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import { PUBSPEC } from './pubspec.js';

/** The folders of a package in which dart-lang/build looks for sources by default. */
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

/** Lists the Dart files of a source folder, except those in hidden folders and in nested packages. */
export function listDartFiles(snapshot: Snapshot, folder: string): string[] {
  const files = listFilesThroughLinks(snapshot, folder);
  const nestedPackages = new Set(files.filter((path) => path.endsWith(`/${PUBSPEC}`)).map(parentFolder));
  const isOwn = (path: string): boolean => {
    for (let above = parentFolder(path); above.length >= folder.length; above = parentFolder(above)) {
      if (nestedPackages.has(above) || baseName(above).startsWith('.')) return false;
    }
    return true;
  };
  return files.filter((path) => path.endsWith('.dart') && isOwn(path) && snapshot.isFile(path));
}

/** Files that git ignores are left out, so that a plan is the same before and after a generator runs. */
function listFilesThroughLinks(snapshot: Snapshot, folder: string): string[] {
  const listed = [folder, ...snapshot.filesUnder(folder)];
  // Links inside a linked folder are not followed, so that a loop of links cannot multiply the files.
  return listed.flatMap((path) => {
    const real = snapshot.source.listed.get(path) === 'link' ? snapshot.realPath(path) : undefined;
    if (real === undefined || !snapshot.isFolder(real)) return path;
    if (isInside(real, path)) return [];
    return snapshot.filesUnder(real).map((file) => childPath(path, relativePath(real, file)));
  });
}
