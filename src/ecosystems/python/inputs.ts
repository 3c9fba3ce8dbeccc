// Decides which units the manifests, lock files and lists of requirements concern.
import { addTo } from '../../common/collections.js';
import { childPath, foldersUpFrom, parentFolder, relativePath } from '../../common/paths.js';
import { isDependencyFile, isInTestsOrExamples, MANIFESTS } from './file-kinds.js';
import type { PythonProject } from './project.js';
import type { Folder } from './resolve/folders.js';

export interface ManifestInputs {
  /** The files that concern every unit. */
  readonly shared: readonly string[];
  /** Returns the files of the inner subprojects around a folder. They concern only the units inside. */
  listAround(folder: Folder): readonly string[];
}

export function findManifestInputs({ context, tree, subprojects }: PythonProject): ManifestInputs {
  const { snapshot } = context;
  const folders = [...subprojects.keys()].map(({ path }) => path);
  const manifests = folders
    .flatMap((folder) => MANIFESTS.map((name) => childPath(folder, name)))
    .filter((path) => snapshot.isListed(path));
  const dependencyFiles = snapshot
    .filesUnder(context.folder)
    .filter((path) => isDependencyFile(path) && !tree.isSkipped(path));
  // Tests outside an example project often install or run it.
  const innerFolders = new Set(
    folders.filter(
      (folder) =>
        folder.length > context.folder.length && !isInTestsOrExamples(relativePath(context.folder, folder)),
    ),
  );

  const shared: string[] = [];
  const byFolder = new Map<string, string[]>();
  for (const path of [...manifests, ...dependencyFiles]) {
    const owner = foldersUpFrom(parentFolder(path)).find((folder) => innerFolders.has(folder));
    if (owner === undefined) shared.push(path);
    else addTo(byFolder, owner, path);
  }
  const listAround = (folder: Folder): readonly string[] => {
    if (byFolder.size === 0 || !folder.parent) return [];
    return [...listAround(folder.parent), ...(byFolder.get(folder.path) ?? [])];
  };
  return { shared, listAround };
}
