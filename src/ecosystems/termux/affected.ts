import { childPath, foldersUpFrom, isInside, parentFolder } from '../../common/paths.js';
import type { ProjectGraph } from '../../model/graph.js';
import type { ProjectSide } from '../shared/ecosystem.js';
import { BUILD_SCRIPT } from './tree/tree.js';

// Other scripts called build.sh may use the variables, but they do not set these.
const DESCRIBES_PACKAGE = /^TERMUX_PKG_(?:DESCRIPTION|VERSION|DEPENDS)=/m;

// This only saves work: `isInUnusedPackage` is called once for each changed file, with the same two graphs.
const usedPathsCache = new WeakMap<ProjectGraph, Set<string | undefined>>();

/**
 * Says whether the file belongs to a package that the plan does not use: one that is disabled, not built for the
 * architecture, or a metapackage that nothing names. The general rules would take it for a shared build script.
 */
export function isInUnusedPackage(path: string, head: ProjectSide, base: ProjectSide): boolean {
  // Edges to an excluded package are dropped, so its users are not known.
  if (!isInside(head.folder, path) || head.isExcluded(path)) return false;
  const sides = [head, base];
  const folders = foldersUpFrom(path);
  if (sides.some(({ graph }) => folders.some((folder) => getUsedPaths(graph).has(folder)))) return false;
  return folders.some((folder) => sides.some((side) => isPackageFolder(folder, side)));
}

function getUsedPaths(graph: ProjectGraph): Set<string | undefined> {
  const usedPaths =
    usedPathsCache.get(graph) ??
    new Set(graph.units.flatMap((unit) => [unit.folder, ...(unit.inputs ?? [])]));
  usedPathsCache.set(graph, usedPaths);
  return usedPaths;
}

function isPackageFolder(folder: string, { snapshot, graph, folder: root }: ProjectSide): boolean {
  const script = childPath(folder, BUILD_SCRIPT);
  if (folder === root || !isInside(root, folder) || !snapshot.isFile(script)) return false;
  return (
    graph.sourceFolders?.includes(parentFolder(folder)) || DESCRIBES_PACKAGE.test(snapshot.read(script) ?? '')
  );
}
