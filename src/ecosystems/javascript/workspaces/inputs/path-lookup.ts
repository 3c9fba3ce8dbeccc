import { getOrCreate } from '../../../../common/collections.js';
import { matchGlobsAndContents } from '../../../../common/globs/globs.js';
import { baseName, childPath, foldersUpFrom, isInside, parentFolder } from '../../../../common/paths.js';
import type { Snapshot } from '../../../../snapshot/snapshot.js';
import type { Package } from '../packages.js';

const WILDCARD = /[*?{$]/;
// Each wildcard multiplies the work that the matcher's regular expression can be made to do.
const MAX_WILDCARDS = 8;

/** Finds the listed files that a path or a glob stands for, and the package that holds a path. */
export class PathLookup {
  private readonly ownersByFolder = new Map<string, Package | undefined>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly members: ReadonlyMap<string, Package>,
  ) {}

  /** Returns the innermost package that holds a file or folder. */
  findOwner(path: string): Package | undefined {
    const folder = this.members.has(path) ? path : parentFolder(path);
    return getOrCreate(this.ownersByFolder, folder, () => {
      const packageFolder = foldersUpFrom(folder).find((candidate) => this.members.has(candidate));
      return packageFolder === undefined ? undefined : this.members.get(packageFolder);
    });
  }

  /** Returns the file itself, or else the files that the path names without their extension. */
  findFiles(path: string): string[] {
    if (this.snapshot.isListed(path)) return [path];
    if (this.isInSubmodule(path)) return this.snapshot.isFile(path) ? [path] : [];
    // Sass lets an import leave out the underscore that starts the name of a partial.
    const partial = childPath(parentFolder(path), `_${baseName(path)}`);
    return [path, partial].flatMap((stem) =>
      this.snapshot.filesStartingWith(`${stem}.`).filter(isInSameFolder(stem)),
    );
  }

  /**
   * Returns the files in a folder, or those that a glob matches. A folder that holds the reading package is only a
   * starting point for other paths, so it stands for no file.
   */
  findFolderContents(path: string, packageFolder: string): readonly string[] {
    const wildcardIndex = path.search(WILDCARD);
    if (wildcardIndex === -1) return isInside(path, packageFolder) ? [] : this.snapshot.filesUnder(path);
    const base = parentFolder(path.slice(0, wildcardIndex + 1));
    const rest = base === '' ? path : path.slice(base.length + 1);
    // Any part after a variable, as in `docs/${name}.md`, is unknown, so the whole folder counts.
    const isVague = rest.includes('$') || rest === '*' || rest.split(/[*{]+/).length > MAX_WILDCARDS;
    if (isInside(base, packageFolder) && (isVague || rest.startsWith('**'))) return [];
    const files = this.snapshot.filesUnder(base);
    if (isVague || files.length === 0) return files;
    const matches = matchGlobsAndContents([rest]);
    return files.filter((file) => matches(base === '' ? file : file.slice(base.length + 1)));
  }

  isInSubmodule(path: string): boolean {
    return this.snapshot.submodules.some((folder) => isInside(folder, path));
  }
}

function isInSameFolder(path: string): (other: string) => boolean {
  return (other) => parentFolder(other) === parentFolder(path);
}
