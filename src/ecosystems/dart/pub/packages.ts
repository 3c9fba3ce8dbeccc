// Finds the packages that one pubspec.yaml or melos.yaml brings together.
import { childPath, foldersUpFrom, isInside, leavesRoot, relativePath } from '../../../common/paths.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import { findWorkspaceMembers, MELOS, type Melos, readMelos } from './members.js';
import { type Dependency, PUBSPEC, type Pubspec, readPubspec } from './pubspec.js';
import type { ReadContext } from './yaml-file.js';

const HIDDEN = /(?:^|\/)\./;

/** A package, a pub workspace or a melos repository, with the path dependencies inside its folder. */
export interface PackageGroup {
  readonly root: string;
  /** Every package by its real folder. The one at the root comes first. */
  readonly byFolder: ReadonlyMap<string, Pubspec>;
  /** The root package and the members of the workspace or of melos, by name. They need no path to use each other. */
  readonly members: ReadonlyMap<string, Pubspec>;
  readonly melos: Melos | undefined;
}

export function readPackageGroup(context: ReadContext, root: string): PackageGroup {
  const { snapshot } = context;
  const rootPackage = readPubspec(context, root);
  const melos = readMelos(context, root, rootPackage);
  const byFolder = new Map<string, Pubspec>();
  const members = new Map<string, Pubspec>();

  const addPackage = (written: string): Pubspec | undefined => {
    const folder = isInside(root, written) ? snapshot.realPath(written) : undefined;
    if (folder === undefined || !isVisibleIn(root, folder)) return undefined;
    const pubspec = byFolder.get(folder) ?? (folder === root ? rootPackage : readPubspec(context, folder));
    if (pubspec) byFolder.set(folder, pubspec);
    return pubspec;
  };
  const memberFolders = new Set<string>();
  const addMember = (folder: string): void => {
    const pubspec = addPackage(folder);
    if (!pubspec || memberFolders.has(pubspec.folder)) return;
    memberFolders.add(pubspec.folder);
    const earlier = members.get(pubspec.name);
    if (earlier) reportDuplicateName(context, root, pubspec, earlier);
    else members.set(pubspec.name, pubspec);
  };

  addMember(root);
  for (const folder of melos?.members ?? []) addMember(folder);
  // A map's iterator also visits the entries that the loop adds.
  for (const pubspec of byFolder.values()) {
    for (const folder of findWorkspaceMembers(context, pubspec)) addMember(folder);
    for (const declared of pubspec.dependencies.values()) {
      const dependency = rootPackage?.overrides.get(declared.name) ?? declared;
      const { folder } = dependency;
      if (folder === undefined || leavesRoot(folder) || HIDDEN.test(stripCommonFolders(root, folder)))
        continue;
      if (snapshot.isFile(childPath(folder, PUBSPEC))) addPackage(folder);
      else reportMissingPath(context, dependency);
    }
  }
  return { root, byFolder, members, melos };
}

/** Returns the innermost package whose folder holds the file. */
export function findOwningPackage(byFolder: ReadonlyMap<string, Pubspec>, path: string): Pubspec | undefined {
  const folder = foldersUpFrom(path).find((above) => byFolder.has(above));
  return folder === undefined ? undefined : byFolder.get(folder);
}

/** When only a part of a workspace is planned, returns the group above it that lists `root`. */
export function findEnclosingGroup(snapshot: Snapshot, root: string): PackageGroup | undefined {
  return foldersUpFrom(root)
    .slice(1)
    .filter((folder) => [PUBSPEC, MELOS].some((name) => snapshot.isListed(childPath(folder, name))))
    .map((folder) => readPackageGroup({ snapshot, problems: [] }, folder))
    .findLast(({ byFolder }) => byFolder.has(root));
}

/** Returns the packages that the project needs and that lie in the repository, but outside the planned folder. */
export function findNeighbours(
  snapshot: Snapshot,
  ownPackages: ReadonlyMap<string, Pubspec>,
  enclosing: PackageGroup | undefined,
): Pubspec[] {
  const found = new Map(ownPackages);
  for (const pubspec of found.values()) {
    for (const dependency of pubspec.dependencies.values()) {
      const member = enclosing?.members.get(dependency.name);
      const override = enclosing?.byFolder.get(enclosing.root)?.overrides.get(dependency.name);
      const folder = member?.folder ?? resolvePathDependency(snapshot, override ?? dependency);
      if (folder === undefined || found.has(folder)) continue;
      const neighbour = readPubspec({ snapshot, problems: [] }, folder);
      if (neighbour) found.set(folder, neighbour);
    }
  }
  return [...found.values()].slice(ownPackages.size);
}

/** Returns the real folder of a path dependency, if it exists in the repository. */
export function resolvePathDependency(snapshot: Snapshot, { folder }: Dependency): string | undefined {
  if (folder === undefined || leavesRoot(folder)) return undefined;
  const real = snapshot.realPath(folder);
  return real === undefined || leavesRoot(real) ? undefined : real;
}

/** Hidden folders, such as `.dart_tool`, belong to tools. */
export function isVisibleIn(root: string, folder: string): boolean {
  return isInside(root, folder) && !HIDDEN.test(relativePath(root, folder));
}

/** Returns the innermost folder that holds both. */
export function findCommonFolder(first: string, second: string): string {
  return foldersUpFrom(first).find((above) => isInside(above, second)) ?? '';
}

function stripCommonFolders(root: string, folder: string): string {
  return relativePath(findCommonFolder(root, folder), folder);
}

function reportDuplicateName(
  { problems }: ReadContext,
  root: string,
  pubspec: Pubspec,
  earlier: Pubspec,
): void {
  const earlierPath = relativePath(root, earlier.file.path);
  problems.push({
    severity: 'warning',
    code: 'duplicate-package',
    message: `The package name "${pubspec.name}" is already used by ${earlierPath}, so imports of that name resolve there. Rename one of the two.`,
    path: pubspec.file.path,
    line: pubspec.file.lineOf(['name']),
  });
}

function reportMissingPath({ problems }: ReadContext, { name, path, findLine }: Dependency): void {
  const message = `The path of the dependency "${name}" holds no ${PUBSPEC}. Correct the path, or check out the submodule that it names.`;
  problems.push({ severity: 'warning', code: 'path-not-found', message, path, line: findLine() });
}
