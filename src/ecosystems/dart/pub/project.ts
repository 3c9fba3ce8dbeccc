// Reads a Dart project's pubspecs and lock files.
import { getOrCreate } from '../../../common/collections.js';
import type { ProjectContext } from '../../shared/ecosystem.js';
import { PackageResolver } from './package-resolver.js';
import { findEnclosingGroup, findNeighbours, type PackageGroup, readPackageGroup } from './packages.js';
import { findGroupRoots, findPathTargets } from './project-roots.js';
import { isWorkspaceMember, type Pubspec, usesFlutter } from './pubspec.js';
import { type Resolution, readResolution } from './resolution.js';
import type { ReadContext } from './yaml-file.js';

/** What the manifests and lock files say about one project. */
export interface Project extends ReadContext {
  readonly root: string;
  readonly groups: readonly PackageGroup[];
  /** Every package by its real folder. */
  readonly byFolder: ReadonlyMap<string, Pubspec>;
  readonly resolver: PackageResolver;
  readonly hasFlutter: boolean;
  /** The packages that it needs from outside the planned folder. */
  readonly neighbours: readonly Pubspec[];
  /** Returns the folder of the group's lock file. For a member that is planned alone, that is its workspace's. */
  findLockFolder(group: PackageGroup): string;
  /** Returns what `pub get` left for the group that the package belongs to. */
  findGroupResolution(pubspec: Pubspec): Resolution | undefined;
  /** A package outside a pub workspace may have its own lock file. Otherwise its group's counts. */
  findResolution(pubspec: Pubspec): Resolution | undefined;
  readResolutionIn(folder: string): Resolution | undefined;
}

export function readProject(context: ProjectContext): Project {
  const { snapshot, folder: root } = context;
  const readContext: ReadContext = { snapshot, problems: [] };
  const groups: PackageGroup[] = [];
  const byFolder = new Map<string, Pubspec>();
  const groupOfPackage = new Map<Pubspec, PackageGroup>();
  const groupRoots = new Set(findGroupRoots(context));
  for (const groupRoot of groupRoots) {
    if (byFolder.has(groupRoot)) continue;
    const group = readPackageGroup(readContext, groupRoot);
    groups.push(group);
    for (const [folder, pubspec] of group.byFolder) {
      if (byFolder.has(folder)) continue;
      byFolder.set(folder, pubspec);
      groupOfPackage.set(pubspec, group);
    }
    // A path may name a package that detection passed over, such as a helper under another package's `test`.
    for (const target of findPathTargets({ ...context, scope: root }, group)) groupRoots.add(target);
  }

  const enclosing = findEnclosingGroup(snapshot, root);
  const resolutions = new Map<string, Resolution | undefined>();
  const readResolutionIn = (folder: string): Resolution | undefined =>
    getOrCreate(resolutions, folder, () => readResolution(readContext, folder));
  const findLockFolder = (group: PackageGroup): string =>
    enclosing && isWorkspaceMember(group.byFolder.get(group.root)) ? enclosing.root : group.root;
  const findGroupResolution = (pubspec: Pubspec): Resolution | undefined => {
    const group = groupOfPackage.get(pubspec);
    return group && readResolutionIn(findLockFolder(group));
  };
  return {
    ...readContext,
    root,
    groups,
    byFolder,
    resolver: new PackageResolver(snapshot, byFolder, groupOfPackage),
    hasFlutter: [...byFolder.values()].some(usesFlutter),
    neighbours: findNeighbours(snapshot, byFolder, enclosing),
    findLockFolder,
    findGroupResolution,
    findResolution: (pubspec) =>
      (isWorkspaceMember(pubspec) ? undefined : readResolutionIn(pubspec.folder)) ??
      findGroupResolution(pubspec),
    readResolutionIn,
  };
}
