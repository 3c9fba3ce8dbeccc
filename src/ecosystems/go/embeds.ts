import { matchGlobs } from '../../common/globs/globs.js';
import { parsePattern } from '../../common/globs/patterns.js';
import { childPath, foldersUpFrom, parentFolder, relativePath } from '../../common/paths.js';
import type { Snapshot } from '../../snapshot/snapshot.js';

/** Returns the listed files that a `//go:embed` pattern in this folder takes. */
export function expandEmbedPattern(snapshot: Snapshot, folder: string, written: string): string[] {
  const takesHiddenFiles = written.startsWith('all:');
  // Go's patterns have no braces, groups or negation.
  const glob = written.replace(/^all:/, '').replace(/[{}()!]/g, '\\$&');
  const base = childPath(folder, parsePattern(glob).base).replace(/\/$/, '');
  if (snapshot.isListed(base)) return [base];
  const matches = matchGlobs([glob]);
  const depth = glob.split('/').length;
  return snapshot.filesUnder(base).filter((path) => {
    const names = relativePath(folder, path).split('/');
    if (!matches(names.slice(0, depth).join('/'))) return false;
    // Below a folder that the pattern matches, names that start with a dot or an underscore are left out.
    if (!takesHiddenFiles && names.slice(depth).some((name) => /^[._]/.test(name))) return false;
    const innerFolders = foldersUpFrom(parentFolder(names.join('/'))).slice(0, -1);
    return !innerFolders.some((inner) => snapshot.isListed(childPath(folder, `${inner}/go.mod`)));
  });
}
