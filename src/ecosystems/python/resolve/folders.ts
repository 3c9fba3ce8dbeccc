// Holds the project's Python files as a tree of folders, in which modules are looked up without touching the disk.
import { baseName, childPath, isInside, parentFolder, relativePath } from '../../../common/paths.js';
import type { ProjectContext } from '../../shared/ecosystem.js';
import { isInstalled, isPythonFile, PACKAGE_FILE } from '../file-kinds.js';

export interface Folder {
  readonly path: string;
  readonly parent: Folder | undefined;
  readonly subfolders: Map<string, Folder>;
  /** The paths of its `.py`, `.pyi` and `.pyx` files, by file name. */
  readonly files: Map<string, string>;
}

export interface SourceFile {
  /** The name of its unit, which is its path from the planned folder. */
  readonly name: string;
  readonly path: string;
  readonly folder: Folder;
}

export class FolderTree {
  /** The planned folder. When that is a package, this is the folder above its outermost package. */
  readonly top: Folder;
  /** The `.py` and `.pyi` files of the planned folder, without the excluded ones. */
  readonly sources: SourceFile[] = [];
  private readonly byPath = new Map<string, Folder>();
  private readonly environments: readonly string[];

  constructor(private readonly context: ProjectContext) {
    const { snapshot, folder: planned } = context;
    const isPackage = (folder: string): boolean =>
      folder !== '' && snapshot.isListed(childPath(folder, PACKAGE_FILE));
    let outermost = planned;
    while (isPackage(outermost) && isPackage(parentFolder(outermost))) outermost = parentFolder(outermost);
    this.top = this.addFolder(isPackage(outermost) ? parentFolder(outermost) : outermost, undefined);
    const paths = snapshot.filesUnder(outermost);
    this.environments = paths
      .filter((path) => path.endsWith('/pyvenv.cfg'))
      .map(parentFolder)
      .filter((folder) => !isInside(folder, planned));
    for (const path of paths.filter((path) => isPythonFile(path) || path.endsWith('.pyx')))
      this.addFile(path);
  }

  /** Returns `undefined` for a folder with no Python file at any depth. */
  get(path: string): Folder | undefined {
    return this.byPath.get(path);
  }

  listAll(): Iterable<Folder> {
    return this.byPath.values();
  }

  /** Returns whether the path is inside a virtual environment or a tool's folder. */
  isSkipped(path: string): boolean {
    if (isInstalled(relativePath(this.context.folder, path))) return true;
    return this.environments.some((folder) => isInside(folder, path));
  }

  private addFile(path: string): void {
    const { snapshot, folder: planned, isExcluded } = this.context;
    if (snapshot.source.listed.get(path) !== 'file') return;
    const folderPath = parentFolder(path);
    // A skipped folder is never added, so only the first file of each folder needs the test.
    if (!this.byPath.has(folderPath) && this.isSkipped(path)) return;
    const folder = this.getOrAddFolder(folderPath);
    folder.files.set(baseName(path), path);
    if (isPythonFile(path) && isInside(planned, path) && !isExcluded(path))
      this.sources.push({ name: relativePath(planned, path), path, folder });
  }

  private getOrAddFolder(path: string): Folder {
    return this.byPath.get(path) ?? this.addFolder(path, this.getOrAddFolder(parentFolder(path)));
  }

  private addFolder(path: string, parent: Folder | undefined): Folder {
    const folder: Folder = { path, parent, subfolders: new Map(), files: new Map() };
    parent?.subfolders.set(baseName(path), folder);
    this.byPath.set(path, folder);
    return folder;
  }
}

/** Returns the path of the file with this name in `start`, or else in the nearest folder above it. */
export function findNearestFile(start: Folder | undefined, name: string): string | undefined {
  for (let folder = start; folder; folder = folder.parent) {
    const path = folder.files.get(name);
    if (path !== undefined) return path;
  }
  return undefined;
}
