import { isAbsolute, join, resolve } from 'node:path';
import type { Host } from '../../../common/host.js';
import { sorted } from '../../../common/order.js';
import { childPath, fromDiskPath, leavesRoot } from '../../../common/paths.js';
import { buildGraph, namesOf } from '../../../graph/digraph.js';
import { kahnOrderOfAll } from '../../../graph/order.js';
import type { ExternalPackage } from '../../../model/graph.js';
import { readCachedText } from '../../../snapshot/disk.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import { cachedFolders, pubCacheFolder } from './cache.js';
import type { Packages } from './packages.js';
import { PUBSPEC } from './pubspec.js';
import { PACKAGE_CONFIG, type Resolution } from './resolution.js';
import { type Fields, fieldsOf, parseYamlFile, textOf } from './yaml-file.js';

/** The lock's packages that are outside the project, dependencies first. */
export function orderOutsidePackages(
  snapshot: Snapshot,
  host: Host,
  { byName }: Packages,
  resolution: Resolution,
): ExternalPackage[] {
  const cache = pubCacheFolder(host.env);
  const entries = [...resolution.locked].filter(([name]) => !byName.has(name));
  const names = new Set(entries.map(([name]) => name));
  const packages = new Map<string, ExternalPackage>();
  for (const [name, entry] of entries) {
    host.progress('Reading Dart packages', packages.size, entries.length);
    const { path, pubspec } = findPackage(snapshot, cache, resolution, name, entry);
    const needed = Object.keys(fieldsOf(parseYamlFile(pubspec ?? '', PUBSPEC).fields.dependencies));
    const deps = sorted(needed.filter((other) => other !== name && names.has(other)));
    packages.set(name, { name, version: textOf(entry.version) ?? '', path, deps });
  }
  const graph = buildGraph(new Map([...packages].map(([name, { deps }]) => [name, deps])));
  return namesOf(graph, kahnOrderOfAll(graph.next)).map((name) => packages.get(name) as ExternalPackage);
}

/** The first place that holds it, the package config's before the lock's; else where it would be fetched to. */
function findPackage(
  snapshot: Snapshot,
  cache: string | undefined,
  resolution: Resolution,
  name: string,
  entry: Fields,
): { path: string; pubspec?: string } {
  const installed = resolution.installed.get(name);
  const written = entry.source === 'path' ? textOf(fieldsOf(entry.description).path) : undefined;
  const places = [
    ...(installed ? [resolve(installed)] : []),
    ...(written === undefined ? [] : [snapshot.diskPath(snapshot.locate(resolution.folder, written))]),
    ...(cache === undefined ? [] : cachedFolders(cache, name, entry)),
  ];
  // A package config that git ignores was written by pub on this machine, not by a pull request.
  const isOwnConfig =
    snapshot.confinement.trustsIgnoredLinks === true && !isCommitted(snapshot, resolution.folder);
  for (const [at, path] of places.entries()) {
    const isTrusted =
      (at === 0 && installed && isOwnConfig) || (cache !== undefined && isWithin(cache, path));
    const pubspec = isTrusted ? readCachedText(join(path, PUBSPEC)) : readInBounds(snapshot, path);
    if (pubspec !== undefined) return { path, pubspec };
  }
  return { path: places[0] ?? '' };
}

function isCommitted(snapshot: Snapshot, folder: string): boolean {
  return snapshot.isListed(snapshot.realPath(childPath(folder, PACKAGE_CONFIG)) ?? '');
}

/** Being out of bounds is no fault here: an SDK or a neighbouring checkout often is. */
function readInBounds(snapshot: Snapshot, diskFolder: string): string | undefined {
  const { boundary } = snapshot.confinement;
  if (boundary !== undefined && !isWithin(boundary, diskFolder)) return undefined;
  return snapshot.read(childPath(fromDiskPath(snapshot.root, diskFolder), PUBSPEC));
}

function isWithin(diskFolder: string, diskPath: string): boolean {
  const inner = fromDiskPath(diskFolder, diskPath);
  return !leavesRoot(inner) && !isAbsolute(inner);
}
