// The folders that a pub workspace or melos lists.
import type { KeyPath } from '../../../common/documents/document.js';
import { matchGlobs } from '../../../common/globs/globs.js';
import { childPath, isInside, joinPath, parentFolder, relativePath } from '../../../common/paths.js';
import { PUBSPEC, type Pubspec } from './pubspec.js';
import { fieldsOf, type Reading, readYamlFile, refuse, textOf, type YamlFile } from './yaml-file.js';

export const MELOS = 'melos.yaml';

const WILDCARD = /[*?[{]/;
// Each wildcard multiplies the work that the matcher's regular expression can be made to do.
const MAX_WILDCARDS = 8;
const MAX_PATTERN_LENGTH = 1024;

export interface Melos {
  readonly members: readonly string[];
  ignores(folder: string): boolean;
}

export function workspaceMembers(reading: Reading, { folder, workspaceFile: file }: Pubspec): string[] {
  return patternsAt(reading, file, ['workspace']).flatMap(({ pattern, keys }) => {
    const found = foldersMatching(reading, folder, pattern);
    if (found.length === 0 && !WILDCARD.test(pattern)) {
      const message = `The workspace member "${pattern}" has no ${PUBSPEC}. Correct the path or remove it.`;
      const place = { path: file.path, line: file.lineOf(keys) };
      reading.problems.push({ severity: 'warning', code: 'member-not-found', message, ...place });
    }
    return found;
  });
}

/** From melos.yaml, or from the `melos` key of the root's pubspec. Nothing when there is neither. */
export function readMelos(reading: Reading, root: string, pubspec: Pubspec | undefined): Melos | undefined {
  const own = readYamlFile(reading, childPath(root, MELOS));
  const file = own ?? (pubspec && 'melos' in pubspec.file.fields ? pubspec.file : undefined);
  if (!file) return undefined;
  const patterns = (key: string): string[] =>
    patternsAt(reading, file, own ? [key] : ['melos', key]).map(({ pattern }) => pattern);
  const ignores = folderTest(root, patterns('ignore'));
  const listed = patterns('packages').flatMap((pattern) => foldersMatching(reading, root, pattern));
  return { members: listed.filter((folder) => !ignores(folder)), ignores };
}

function patternsAt(reading: Reading, file: YamlFile, keys: string[]): { pattern: string; keys: KeyPath }[] {
  const list = keys.reduce<unknown>((value, key) => fieldsOf(value)[key], file.fields) ?? [];
  const notPatterns = `"${keys.join('.')}" must be a list of folders or patterns, such as [packages/*].`;
  if (!Array.isArray(list)) refuse(reading, file, keys, notPatterns);
  return (Array.isArray(list) ? list : []).flatMap((entry, at) => {
    const pattern = textOf(entry);
    const isTame =
      pattern && pattern.length <= MAX_PATTERN_LENGTH && pattern.split(/\*+/).length <= MAX_WILDCARDS + 1;
    if (isTame) return { pattern, keys: [...keys, at] };
    const tooWild = 'This pattern is too long or has too many wildcards. Split it into several.';
    refuse(reading, file, [...keys, at], pattern ? tooWild : notPatterns);
    return [];
  });
}

function foldersMatching({ snapshot }: Reading, root: string, pattern: string): string[] {
  const literal = snapshot.locate(root, pattern.replaceAll('\\', '/'));
  if (!isInside(root, literal)) return [];
  if (snapshot.isFile(childPath(literal, PUBSPEC))) return [literal];
  if (!WILDCARD.test(pattern)) return [];
  return snapshot
    .filesNamed(PUBSPEC)
    .map(parentFolder)
    .filter(folderTest(root, [pattern]));
}

function folderTest(root: string, patterns: readonly string[]): (folder: string) => boolean {
  // Dart's globs give these characters no meaning.
  const matches = matchGlobs(
    patterns.map((pattern) => joinPath(pattern.replace(/[()|]|^!/g, '\\$&'), PUBSPEC)),
  );
  return (folder) => isInside(root, folder) && matches(childPath(relativePath(root, folder), PUBSPEC));
}
