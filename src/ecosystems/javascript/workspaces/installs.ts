// Hashes the external packages that each member installs, so that a lock file change affects only some members.
import { InputError } from '../../../common/errors.js';
import { relativePath } from '../../../common/paths.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import type { ProjectContext } from '../../shared/ecosystem.js';
import { computeDigest, fingerprintPackages } from '../npm/locks/fingerprints.js';
import {
  folderId,
  type Lock,
  type LockedDependency,
  type LockedPackage,
  UNRESOLVED,
} from '../npm/locks/lock.js';
import { parseLock } from '../npm/locks/parse.js';
import type { Manifests } from '../npm/locks/yarn.js';
import { findLockFile } from '../npm/manager.js';
import { entriesAt } from '../npm/manifest.js';
import type { PackageWorkspace } from '../npm/workspace.js';
import { type Dependency, listDependencies } from './dependencies.js';
import { type Packages, readPackages } from './packages.js';

const ROOT_TOOLS = '\0root tools';

/** The dependencies of the root and of each member, by the folder's path from the workspace's root. */
type Importers = ReadonlyMap<string, readonly Dependency[]>;

const digestsByPackages = new WeakMap<Packages, Map<string, string>>();

/**
 * Returns for each unit a digest of the external packages that it can load: its own at any depth, those of the members
 * that it links, and the root's. Where the lock file does not show them, the digest covers that whole file.
 */
export async function hashInstalledPackages(context: ProjectContext): Promise<Map<string, string>> {
  const packages = await readPackages(context);
  const digests = digestsByPackages.get(packages) ?? computeDigests(context, packages);
  digestsByPackages.set(packages, digests);
  return digests;
}

function computeDigests({ snapshot, folder }: ProjectContext, packages: Packages): Map<string, string> {
  const { workspace, linker, members } = packages;
  const importers = new Map<string, readonly Dependency[]>();
  importers.set('', workspace.root ? listDependencies(workspace.root, linker) : []);
  for (const [path, { dependencies }] of members) importers.set(relativePath(folder, path), dependencies);

  const text = readLockFile(snapshot, workspace);
  const lock = parseLock(workspace.manager, text, summarizeManifests(packages, importers));
  const fingerprints = fingerprintPackages(buildInstalledGraph(lock, importers, folder), computeDigest(text));
  const shared = JSON.stringify([workspace.manager, lock?.settings, fingerprints.get(ROOT_TOOLS)]);
  return new Map(
    [...members].map(([path, { name }]) => [
      name,
      computeDigest(shared + fingerprints.get(folderId(relativePath(folder, path)))),
    ]),
  );
}

/** Returns an empty text when there is no lock file. */
function readLockFile(snapshot: Snapshot, { folder, manager }: PackageWorkspace): string {
  const path = findLockFile(snapshot, folder, manager);
  if (path === undefined) return '';
  const text = path.endsWith('.lockb') ? snapshot.bytes(path)?.toString('base64') : snapshot.read(path);
  const problem = snapshot.problemWith(path);
  if (text === undefined) throw new InputError(problem?.message ?? 'the file was not read.', { path });
  return text;
}

/** Returns the lock file's graph, with what the manifests ask for added to each importer. */
function buildInstalledGraph(
  lock: Lock | undefined,
  importers: Importers,
  root: string,
): Map<string, LockedPackage> {
  const graph = new Map(lock?.packages);
  const importerIds = new Set([...importers.keys()].map(folderId));
  for (const [folder, dependencies] of importers) {
    const locked: readonly LockedDependency[] = graph.get(folderId(folder))?.needs ?? [['', UNRESOLVED]];
    const linked = dependencies.flatMap(({ key, link: { member } }): LockedDependency[] =>
      member ? [[key, folderId(relativePath(root, member.folder))]] : [],
    );
    const requested = dependencies.flatMap(({ key, link }) =>
      link.member ? [] : `${key}@${link.specifier}`,
    );
    const identity = JSON.stringify(requested);
    graph.set(folderId(folder), { identity, needs: [...locked, ...linked] });
    // A root often lists every member, which would tie each to the packages of all others.
    if (folder === '')
      graph.set(ROOT_TOOLS, { identity, needs: locked.filter(([, id]) => !importerIds.has(id)) });
  }
  return graph;
}

function summarizeManifests({ workspace }: Packages, importers: Importers): Manifests {
  const listExternalRequests = (dependencies: readonly Dependency[]): [string, string][] =>
    dependencies
      .filter(({ field, link }) => !link.member && field !== 'peerDependencies')
      .map(({ key, link }) => [key, link.specifier]);
  return {
    requests: new Map(
      [...importers].map(([folder, dependencies]) => [folder, listExternalRequests(dependencies)]),
    ),
    memberFolders: new Map(
      [...workspace.byName].map(([name, { folder }]) => [name, relativePath(workspace.folder, folder)]),
    ),
    resolutions: entriesAt(workspace.root?.fields, 'resolutions').map(([key]) => key),
  };
}
