// Decides which packages are planned together. When a `path:` dependency joins two groups of packages, the folder
// that holds both is one project, with every package in it.
import { sortedUnique } from '../../../common/order.js';
import { childPath, foldersUpFrom, isInside, relativePath } from '../../../common/paths.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import { findManifestFolders } from '../../shared/detection.js';
import type { ProjectContext, SearchContext } from '../../shared/ecosystem.js';
import { MELOS } from './members.js';
import {
  findCommonFolder,
  isVisibleIn,
  type PackageGroup,
  readPackageGroup,
  resolvePathDependency,
} from './packages.js';
import { PUBSPEC } from './pubspec.js';
import { listDartFiles, SOURCE_FOLDERS } from './source-files.js';

// A template for new packages is not valid Dart until its blanks are filled in.
const TEMPLATE = /(?:^|\/)(?:__brick__|templates?)\/|\{\{/;
// Inside a package, these folders hold test data or code that a tool copied there.
const TEST_DATA_OR_COPY = /(?:^|\/)(?:test|integration_test|ephemeral)\//;

/** Returns the root folders of the Dart projects in scope. */
export function findProjectRoots(context: SearchContext): string[] {
  const groups = findGroups(context);
  if (context.requested && groups[0]?.root === context.scope) return [context.scope];
  const joinedRoots = findJoinedRoots(context, groups);
  const roots = sortedUnique([...joinedRoots, ...groups.map(({ root }) => root)]);
  return roots.filter(
    (root) =>
      !foldersUpFrom(root)
        .slice(1)
        .some((above) => joinedRoots.has(above)),
  );
}

/** Returns the root folders of the groups that make up one project. */
export function findGroupRoots(context: ProjectContext): string[] {
  const inProject = { ...context, scope: context.folder };
  const groups = findGroups(inProject);
  const joinedRoots = findJoinedRoots(inProject, groups);
  // The user's choice of ecosystem makes the folder in scope the only project, so it takes in the joined packages.
  const isOnlyProject = context.requested && context.folder === context.scope && joinedRoots.size > 0;
  return joinedRoots.has(context.folder) || isOnlyProject ? groups.map(({ root }) => root) : [context.folder];
}

/** Returns the groups in scope, outermost first. */
function findGroups(context: SearchContext): PackageGroup[] {
  const { snapshot, scope } = context;
  const groups = new Map<string, PackageGroup>();
  const isCoveredBy = (outerRoot: string, folder: string): boolean => {
    const outer = groups.get(outerRoot);
    if (!outer) return false;
    if (outer.byFolder.has(folder) || outer.melos?.ignores(folder)) return true;
    return TEST_DATA_OR_COPY.test(`${relativePath(outerRoot, folder)}/`);
  };
  for (const folder of sortedUnique([PUBSPEC, MELOS].flatMap((name) => findManifestFolders(context, name)))) {
    if (TEMPLATE.test(`${relativePath(scope, folder)}/`)) continue;
    if (foldersUpFrom(folder).some((above) => isCoveredBy(above, folder))) continue;
    const group = readPackageGroup({ snapshot, problems: [] }, folder);
    if (folder === scope || hasSources(snapshot, group)) groups.set(folder, group);
  }
  return [...groups.values()];
}

/** For each path dependency that leaves its group, finds the folder that holds both ends. */
function findJoinedRoots(context: SearchContext, groups: readonly PackageGroup[]): Set<string> {
  const commonFolders = new Set<string>();
  for (const group of groups) {
    for (const target of findPathTargets(context, group)) {
      if (!isInside(group.root, target)) commonFolders.add(findCommonFolder(group.root, target));
    }
  }
  // A group is never split between two projects, so one that reaches into the folder widens it.
  const widen = (folder: string): string => {
    const outer = groups.find(
      ({ root, byFolder }) =>
        isInside(root, folder) && [...byFolder.keys()].some((own) => isInside(folder, own)),
    );
    return outer?.root ?? folder;
  };
  return new Set([...commonFolders].map(widen));
}

/** Returns the package folders in scope that the group names by a path. */
export function findPathTargets(
  { snapshot, scope, isExcluded }: SearchContext,
  group: PackageGroup,
): string[] {
  return [...group.byFolder.values()]
    .flatMap(({ dependencies }) => [...dependencies.values()])
    .flatMap((dependency) => resolvePathDependency(snapshot, dependency) ?? [])
    .filter((folder) => {
      const pubspec = childPath(folder, PUBSPEC);
      return isVisibleIn(scope, folder) && snapshot.isListed(pubspec) && !isExcluded(pubspec);
    });
}

function hasSources(snapshot: Snapshot, { byFolder }: PackageGroup): boolean {
  return [...byFolder.keys()].some((folder) =>
    SOURCE_FOLDERS.some((name) => listDartFiles(snapshot, childPath(folder, name)).length > 0),
  );
}
