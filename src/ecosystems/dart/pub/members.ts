// Finds the folders that a pub workspace or melos lists.
import type { KeyPath } from '../../../common/documents/document.js';
import { matchGlobs } from '../../../common/globs/globs.js';
import { childPath, isInside, joinPath, parentFolder, relativePath } from '../../../common/paths.js';
import { PUBSPEC, type Pubspec } from './pubspec.js';
import {
  asFields,
  asText,
  type ReadContext,
  readYamlFile,
  reportInvalidValue,
  type YamlFile,
} from './yaml-file.js';

export const MELOS = 'melos.yaml';

const WILDCARD = /[*?[{]/;
// Each wildcard multiplies the time that matching can take, so a hostile pattern could stall the run.
const MAX_WILDCARDS = 8;
const MAX_PATTERN_LENGTH = 1024;

export interface Melos {
  readonly members: readonly string[];
  ignores(folder: string): boolean;
}

export function findWorkspaceMembers(
  context: ReadContext,
  { folder, workspaceFile: file }: Pubspec,
): string[] {
  return readPatterns(context, file, ['workspace']).flatMap(({ pattern, keys }) => {
    const found = findMatchingFolders(context, folder, pattern);
    if (found.length === 0 && !WILDCARD.test(pattern)) {
      const message = `The workspace member "${pattern}" has no ${PUBSPEC}. Correct the path or remove it.`;
      const place = { path: file.path, line: file.lineOf(keys) };
      context.problems.push({ severity: 'warning', code: 'member-not-found', message, ...place });
    }
    return found;
  });
}

/** Reads melos.yaml, or else the `melos` key of the root's pubspec. Returns `undefined` when there is neither. */
export function readMelos(
  context: ReadContext,
  root: string,
  pubspec: Pubspec | undefined,
): Melos | undefined {
  const melosFile = readYamlFile(context, childPath(root, MELOS));
  const file = melosFile ?? (pubspec && 'melos' in pubspec.file.fields ? pubspec.file : undefined);
  if (!file) return undefined;
  const listPatterns = (key: string): string[] =>
    readPatterns(context, file, melosFile ? [key] : ['melos', key]).map(({ pattern }) => pattern);
  const ignores = createFolderMatcher(root, listPatterns('ignore'));
  const listed = listPatterns('packages').flatMap((pattern) => findMatchingFolders(context, root, pattern));
  return { members: listed.filter((folder) => !ignores(folder)), ignores };
}

function readPatterns(
  context: ReadContext,
  file: YamlFile,
  keys: string[],
): { pattern: string; keys: KeyPath }[] {
  const list = keys.reduce<unknown>((value, key) => asFields(value)[key], file.fields) ?? [];
  const notPatterns = `"${keys.join('.')}" must be a list of folders or patterns, such as [packages/*].`;
  if (!Array.isArray(list)) {
    reportInvalidValue(context, file, keys, notPatterns);
    return [];
  }
  return list.flatMap((entry, index) => {
    const pattern = asText(entry);
    const entryKeys = [...keys, index];
    if (pattern && isWithinLimits(pattern)) return { pattern, keys: entryKeys };
    const tooComplex = 'This pattern is too long or has too many wildcards. Split it into several.';
    reportInvalidValue(context, file, entryKeys, pattern ? tooComplex : notPatterns);
    return [];
  });
}

function isWithinLimits(pattern: string): boolean {
  return pattern.length <= MAX_PATTERN_LENGTH && pattern.split(/\*+/).length <= MAX_WILDCARDS + 1;
}

function findMatchingFolders({ snapshot }: ReadContext, root: string, pattern: string): string[] {
  const literal = snapshot.locate(root, pattern.replaceAll('\\', '/'));
  if (!isInside(root, literal)) return [];
  if (snapshot.isFile(childPath(literal, PUBSPEC))) return [literal];
  if (!WILDCARD.test(pattern)) return [];
  return snapshot
    .filesNamed(PUBSPEC)
    .map(parentFolder)
    .filter(createFolderMatcher(root, [pattern]));
}

function createFolderMatcher(root: string, patterns: readonly string[]): (folder: string) => boolean {
  // Parentheses, `|` and a leading `!` are plain characters in Dart's globs.
  const matches = matchGlobs(
    patterns.map((pattern) => joinPath(pattern.replace(/[()|]|^!/g, '\\$&'), PUBSPEC)),
  );
  return (folder) => isInside(root, folder) && matches(childPath(relativePath(root, folder), PUBSPEC));
}
