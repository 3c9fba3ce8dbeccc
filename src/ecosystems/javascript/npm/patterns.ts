// Matches the member patterns of a workspace, such as `packages/*`, as the package managers do.
import picomatch from 'picomatch/posix.js';
import type { KeyPath } from '../../../common/documents/document.js';
import { InputError } from '../../../common/errors.js';
import { isNegated, normalizeGlob } from '../../../common/globs/globs.js';
import {
  baseName,
  childPath,
  foldersUpFrom,
  isInside,
  joinPath,
  parentFolder,
  relativePath,
} from '../../../common/paths.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import type { Manager } from './manager.js';
import { MANIFEST, type SettingsFile, valueAt } from './manifest.js';

// Each wildcard multiplies the work that the matcher's regular expression can be made to do.
const MAX_WILDCARDS = 8;
const MAX_PATTERN_LENGTH = 4096;

/** Returns the list of member patterns under these keys, if there is one. Throws when it is malformed. */
export function readPatterns(file: SettingsFile | undefined, ...keys: string[]): string[] | undefined {
  const list = valueAt(file?.fields, ...keys);
  if (!file || list === undefined || list === null) return undefined;
  const createError = (errorKeys: KeyPath, detail: string): InputError =>
    new InputError(detail, { path: file.path, line: file.lineOf(errorKeys) });
  const notPatterns = `"${keys.join('.')}" must be a list of folder patterns, such as ["packages/*"].`;
  if (!Array.isArray(list)) throw createError(keys, notPatterns);
  for (const [index, pattern] of list.entries()) {
    if (typeof pattern !== 'string') throw createError([...keys, index], notPatterns);
    if (pattern.length > MAX_PATTERN_LENGTH || pattern.split(/\*+/).length > MAX_WILDCARDS + 1) {
      throw createError(
        [...keys, index],
        'this pattern is too long or has too many wildcards. Split it into several.',
      );
    }
  }
  return list;
}

/** Returns the real folders that hold a package.json and match the patterns, which start at `root`. */
export function findMatchingFolders(
  snapshot: Snapshot,
  root: string,
  patterns: readonly string[],
  manager: Manager,
): string[] {
  const { included, excluded } = splitPatterns(patterns, manager);
  const toManifest = (glob: string): string => childPath(glob, MANIFEST);
  // As in every package manager, a wildcard does not match hidden folders.
  const isIncluded = picomatch(included.map(toManifest));
  const isExcluded = picomatch(excluded.map(toManifest), { dot: true });
  const looksOutside = included.some((glob) => glob.startsWith('..'));
  const folders: string[] = [];
  const inSubmodules = findMemberSubmodules(snapshot, root, patterns, manager)
    .flatMap((submodule) => snapshot.walk(submodule))
    .filter((path) => baseName(path) === MANIFEST);
  const manifests = [
    ...snapshot.filesNamed(MANIFEST),
    ...listManifestsBehindLinks(snapshot),
    ...inSubmodules,
  ];
  for (const path of manifests) {
    if (!looksOutside && !isInside(root, path)) continue;
    const relative = relativePath(root, path);
    const isMember =
      relative === MANIFEST ? included.includes('') : isIncluded(relative) && !isExcluded(relative);
    if (!isMember) continue;
    // Git lists nothing behind a link.
    const real = snapshot.isListed(path) ? parentFolder(path) : snapshot.realPath(parentFolder(path));
    if (real !== undefined) folders.push(real);
  }
  return folders;
}

/** Returns the submodules in which the patterns may match a package. Git does not list a submodule's files. */
export function findMemberSubmodules(
  snapshot: Snapshot,
  root: string,
  patterns: readonly string[],
  manager: Manager,
): string[] {
  if (snapshot.submodules.length === 0) return [];
  const { included, excluded } = splitPatterns(patterns, manager);
  const isExcluded = picomatch(
    excluded.map((glob) => childPath(glob, MANIFEST)),
    { dot: true },
  );
  // A pattern reaches into a folder when its first segments match that folder.
  const leadingParts = included.flatMap(foldersUpFrom).filter((glob) => glob !== '');
  const isReached = picomatch(leadingParts);
  return snapshot.submodules.filter((submodule) => {
    const relative = relativePath(root, submodule);
    return isReached(relative) && !isExcluded(childPath(relative, MANIFEST));
  });
}

/** An exclusion applies wherever it is in the list. Only npm drops an exclusion that a later pattern falls under. */
function splitPatterns(
  patterns: readonly string[],
  manager: Manager,
): { included: string[]; excluded: string[] } {
  const included: string[] = [];
  let excluded: string[] = [];
  for (const written of patterns) {
    const negated = isNegated(written);
    const bare = negated ? written.slice(1) : written;
    if (bare === '') continue;
    const glob = joinPath(normalizeGlob(bare.replaceAll('\\', '/')));
    if (negated) excluded.push(glob);
    else {
      included.push(glob);
      if (manager === 'npm') excluded = excluded.filter((other) => !other || !picomatch.isMatch(glob, other));
    }
  }
  return { included, excluded };
}

/** Returns the path that a package.json would have behind each listed link. */
function listManifestsBehindLinks(snapshot: Snapshot): string[] {
  const paths: string[] = [];
  snapshot.source.listed.forEach((kind, path) => {
    if (kind === 'link') paths.push(childPath(path, MANIFEST));
  });
  return paths;
}
