// Decides, as Cargo does, which workspace a crate belongs to.

import { sortedUnique } from '../../common/order.js';
import { childPath, foldersUpFrom, isInside } from '../../common/paths.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { SearchContext } from '../shared/ecosystem.js';
import { asList, asText, type Manifest, readManifest, tableAt } from './manifest.js';

/** Returns the folder of each workspace, and of each crate that belongs to none. */
export function findProjectFolders(
  { snapshot, scope }: SearchContext,
  manifestFolders: readonly string[],
): string[] {
  const folders: string[] = [];
  for (const folder of manifestFolders) {
    if (isBuildOutputOrVendored(snapshot, folder)) continue;
    const manifest = readManifest(snapshot, folder);
    if (!manifest) continue;
    const root = findWorkspaceRoot(snapshot, manifest);
    // When the workspace begins above the scope, its members in the scope form the project.
    if (!isInside(scope, root.folder)) folders.push(scope);
    else if (root === manifest) folders.push(folder);
  }
  return sortedUnique(folders);
}

/** Returns the manifest of the crate's workspace. A crate that is in no workspace is its own root. */
export function findWorkspaceRoot(snapshot: Snapshot, manifest: Manifest): Manifest {
  if (manifest.isWorkspaceRoot) return manifest;
  const pointer = asText(tableAt(manifest.content, 'package').workspace);
  const named =
    pointer === undefined ? undefined : readManifest(snapshot, locate(snapshot, manifest, pointer));
  if (named?.isWorkspaceRoot) return named;
  return findRootAbove(snapshot, manifest.folder) ?? manifest;
}

/** Returns the nearest workspace root, in this folder or above it, that does not exclude the folder. */
export function findRootAbove(snapshot: Snapshot, folder: string): Manifest | undefined {
  for (const candidate of foldersUpFrom(folder)) {
    const manifest = readManifest(snapshot, candidate);
    if (manifest?.isWorkspaceRoot && !isExcludedFrom(snapshot, manifest, folder)) return manifest;
  }
  return undefined;
}

/** `exclude` holds path prefixes and no globs, and it loses to a prefix in `members`. */
export function isExcludedFrom(snapshot: Snapshot, root: Manifest, folder: string): boolean {
  const hasPrefix = (key: 'members' | 'exclude'): boolean =>
    listWorkspacePaths(root, key).some((prefix) => isInside(locate(snapshot, root, prefix), folder));
  return hasPrefix('exclude') && !hasPrefix('members');
}

export function listWorkspacePaths(root: Manifest, key: 'members' | 'exclude'): string[] {
  return asList(tableAt(root.content, 'workspace')[key]).map(String);
}

/** Resolves a path that a manifest states. Manifests written on Windows may use backslashes. */
export function locate(snapshot: Snapshot, manifest: Manifest, written: string): string {
  return snapshot.locate(manifest.folder, written.replaceAll('\\', '/'));
}

function isBuildOutputOrVendored(snapshot: Snapshot, folder: string): boolean {
  return foldersUpFrom(folder).some(
    (ancestor) =>
      snapshot.isListed(childPath(ancestor, '.cargo-checksum.json')) ||
      (/(?:^|\/)target$/.test(ancestor) && snapshot.isListed(childPath(ancestor, 'CACHEDIR.TAG'))) ||
      /(?:^|\/)target\/package$/.test(ancestor),
  );
}
