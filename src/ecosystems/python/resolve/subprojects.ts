// Finds the subprojects of a Python project. Each is a folder with its own manifest and source roots.
import { childPath, isInside, relativePath } from '../../../common/paths.js';
import type { Problem } from '../../../model/graph.js';
import type { ProjectContext } from '../../shared/ecosystem.js';
import { isTestDataOrTemplate, MANIFESTS, PACKAGE_FILE } from '../file-kinds.js';
import type { Folder, FolderTree } from './folders.js';
import { type Manifest, readManifest } from './manifests.js';

/** The top folder, or a folder with a manifest that is not itself a package. */
export interface Subproject {
  readonly folder: Folder;
  readonly manifest: Manifest;
  /** The folders that hold its top-level modules: those that are configured, then `src`, then its own folder. */
  readonly roots: readonly Folder[];
}

export type Subprojects = ReadonlyMap<Folder, Subproject>;

export function findSubprojects(context: ProjectContext, tree: FolderTree, problems: Problem[]): Subprojects {
  const { snapshot } = context;
  const subprojects = new Map<Folder, Subproject>();
  for (const folder of tree.listAll()) {
    const isTop = folder === tree.top;
    if (!isTop && folder.files.has(PACKAGE_FILE)) continue;
    if (!isTop && !MANIFESTS.some((name) => snapshot.isListed(childPath(folder.path, name)))) continue;

    const manifestPath = childPath(folder.path, 'pyproject.toml');
    const isReported =
      isInside(context.folder, manifestPath) &&
      !context.isExcluded(manifestPath) &&
      !isTestDataOrTemplate(relativePath(context.folder, manifestPath));
    const manifest = readManifest(snapshot, folder.path, isReported ? problems : []);
    const paths = [
      ...(isTop ? findRootsInOptions(context, tree, problems) : []),
      ...manifest.sourceRoots,
      childPath(folder.path, 'src'),
      folder.path,
    ];
    const roots = [...new Set(paths)].flatMap((path) => tree.get(path) ?? []);
    subprojects.set(folder, { folder, manifest, roots });
  }
  return subprojects;
}

/** Returns the innermost subproject around a folder. */
export function findEnclosingSubproject(start: Folder, subprojects: Subprojects): Subproject {
  let folder = start;
  while (!subprojects.has(folder) && folder.parent) folder = folder.parent;
  return subprojects.get(folder) as Subproject;
}

function findRootsInOptions(context: ProjectContext, tree: FolderTree, problems: Problem[]): string[] {
  return (context.repeatedOptions.root ?? []).map((written) => {
    const path = context.snapshot.locate(context.folder, written.replaceAll('\\', '/'));
    if (!tree.get(path)) {
      const message = `The option "python.root=${written}" names no folder with Python files. Give a folder inside the planned one, or remove the option.`;
      problems.push({ severity: 'warning', code: 'missing-source-root', message });
    }
    return path;
  });
}
