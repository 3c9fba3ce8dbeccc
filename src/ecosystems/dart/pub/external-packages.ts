// Lists the packages of the lock files that are not part of the project.
import { isAbsolute, join, resolve } from 'node:path';
import type { Host } from '../../../common/host.js';
import { sorted } from '../../../common/order.js';
import { childPath, fromDiskPath, leavesRoot } from '../../../common/paths.js';
import { buildGraph, namesOf } from '../../../graph/digraph.js';
import { sortAllTopologically } from '../../../graph/order.js';
import type { ExternalPackage } from '../../../model/graph.js';
import { readCachedText } from '../../../snapshot/disk.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import { findPubCache, listCachedFolders } from './cache.js';
import type { Project } from './project.js';
import { PUBSPEC } from './pubspec.js';
import { PACKAGE_CONFIG, type Resolution } from './resolution.js';
import { asFields, asText, type Fields, parseYamlFile } from './yaml-file.js';

interface LockedPackage {
  readonly name: string;
  readonly entry: Fields;
  readonly resolution: Resolution;
}

/** Returns the external packages, each after its dependencies. */
export function orderExternalPackages(project: Project, host: Host): ExternalPackage[] {
  const cache = findPubCache(host.env);
  const locked = collectLockedPackages(project);
  const packages = new Map<string, ExternalPackage>();
  for (const [name, lockedPackage] of locked) {
    host.progress('Reading Dart packages', packages.size, locked.size);
    const { path, pubspecText } = locatePackage(project.snapshot, cache, lockedPackage);
    const needed = Object.keys(asFields(parseYamlFile(pubspecText ?? '', PUBSPEC).fields.dependencies));
    const deps = sorted(needed.filter((other) => other !== name && locked.has(other)));
    packages.set(name, { name, version: asText(lockedPackage.entry.version) ?? '', path, deps });
  }
  const graph = buildGraph(new Map([...packages].map(([name, { deps }]) => [name, deps])));
  return namesOf(graph, sortAllTopologically(graph.next)).map(
    (name) => packages.get(name) as ExternalPackage,
  );
}

/** When several lock files hold a package, the first one's entry is used. */
function collectLockedPackages(project: Project): Map<string, LockedPackage> {
  const locked = new Map<string, LockedPackage>();
  for (const group of project.groups) {
    const resolution = project.readResolutionIn(project.findLockFolder(group));
    if (!resolution) continue;
    const ownNames = new Set([...group.byFolder.values()].map(({ name }) => name));
    for (const [name, entry] of resolution.locked) {
      const lockedPackage = { name, entry, resolution };
      const folder = findPathSource(project.snapshot, lockedPackage);
      const isInProject = ownNames.has(name) || (folder !== undefined && project.byFolder.has(folder));
      if (!isInProject && !locked.has(name)) locked.set(name, lockedPackage);
    }
  }
  return locked;
}

function findPathSource(snapshot: Snapshot, { entry, resolution }: LockedPackage): string | undefined {
  const written = entry.source === 'path' ? asText(asFields(entry.description).path) : undefined;
  return written === undefined ? undefined : snapshot.locate(resolution.folder, written);
}

/** Returns the first folder on this machine that holds the package, or else the folder that it would be fetched to. */
function locatePackage(
  snapshot: Snapshot,
  cache: string | undefined,
  lockedPackage: LockedPackage,
): { path: string; pubspecText?: string } {
  const { name, entry, resolution } = lockedPackage;
  const isInCache = (path: string): boolean => cache !== undefined && isWithin(cache, path);
  const candidates: { path: string; isTrusted: boolean }[] = [];
  const installed = resolution.installed.get(name);
  if (installed) {
    // A package config that git ignores was written by pub on this machine, and not by a pull request.
    const isTrusted =
      snapshot.confinement.trustsIgnoredLinks === true && !isConfigCommitted(snapshot, resolution);
    candidates.push({ path: resolve(installed), isTrusted });
  }
  const folder = findPathSource(snapshot, lockedPackage);
  if (folder !== undefined) candidates.push({ path: snapshot.diskPath(folder), isTrusted: false });
  if (cache !== undefined) {
    for (const path of listCachedFolders(cache, name, entry)) candidates.push({ path, isTrusted: false });
  }
  for (const { path, isTrusted } of candidates) {
    const pubspecText =
      isTrusted || isInCache(path)
        ? readCachedText(join(path, PUBSPEC))
        : readPubspecInBounds(snapshot, path);
    if (pubspecText !== undefined) return { path, pubspecText };
  }
  return { path: candidates[0]?.path ?? '' };
}

function isConfigCommitted(snapshot: Snapshot, { folder }: Resolution): boolean {
  return snapshot.isListed(snapshot.realPath(childPath(folder, PACKAGE_CONFIG)) ?? '');
}

/** A folder outside the repository is skipped without a warning, because an SDK or another checkout often is. */
function readPubspecInBounds(snapshot: Snapshot, diskFolder: string): string | undefined {
  const { boundary } = snapshot.confinement;
  if (boundary !== undefined && !isWithin(boundary, diskFolder)) return undefined;
  return snapshot.read(childPath(fromDiskPath(snapshot.root, diskFolder), PUBSPEC));
}

function isWithin(diskFolder: string, diskPath: string): boolean {
  const relative = fromDiskPath(diskFolder, diskPath);
  return !leavesRoot(relative) && !isAbsolute(relative);
}
