// Describes the packages that pub downloads, for the action's cache and for the keys of stored results.
import { join } from 'node:path';
import { getOrCreate } from '../../common/collections.js';
import { sortedUnique } from '../../common/order.js';
import type { ProjectGraph } from '../../model/graph.js';
import type { PackageCache, ProjectContext } from '../shared/ecosystem.js';
import { DOWNLOAD_FOLDERS, findPubCache, listCachedFolders } from './pub/cache.js';
import { findOwningPackage } from './pub/packages.js';
import { type Project, readProject } from './pub/project.js';
import { describeRequirements, type Pubspec } from './pub/pubspec.js';
import { listLockedReleases } from './pub/resolution.js';

export function listPackageCaches(context: ProjectContext): PackageCache[] {
  const cache = findPubCache(context.host.env);
  const project = readProject(context);
  const pubspecs = [...project.byFolder.values()];
  const needsDownloads = (pubspec: Pubspec): boolean =>
    [...pubspec.dependencies.values()].some(
      ({ name, folder }) => folder === undefined && !project.resolver.resolve(pubspec, name),
    );
  if (cache === undefined || ![...pubspecs, ...project.neighbours].some(needsDownloads)) return [];
  const resolutions = new Set(pubspecs.flatMap((pubspec) => project.findResolution(pubspec) ?? []));
  const lockedFolders = [...resolutions]
    .flatMap((resolution) => [...resolution.locked])
    .map(([name, entry]) => listCachedFolders(cache, name, entry))
    .filter((folders) => folders.length > 0);
  return [
    {
      name: 'pub',
      paths: DOWNLOAD_FOLDERS.map((folder) => join(cache, folder)),
      dependencies: sortedUnique(pubspecs.map(createVersionDescriber(project))).join('\n'),
      expects: lockedFolders.length > 0 ? lockedFolders : [[join(cache, 'hosted'), join(cache, 'git')]],
    },
  ];
}

/** Returns, for each unit, a text that changes when its external packages do. */
export function describeExternalVersions(
  context: ProjectContext,
  { units }: ProjectGraph,
): Map<string, string> {
  const project = readProject(context);
  const describeVersions = createVersionDescriber(project);
  return new Map(
    units.map(({ name, sources }) => {
      const owners = new Set(sources.flatMap((path) => findOwningPackage(project.byFolder, path) ?? []));
      return [name, [...new Set([...owners].map(describeVersions))].join('\n')];
    }),
  );
}

/** Describes the releases that a package is locked to. Where the lock file falls short, adds what the package asks for. */
function createVersionDescriber(project: Project): (pubspec: Pubspec) => string {
  const textsByLock = new Map<string, string>();
  return (pubspec) => {
    const resolution = project.findResolution(pubspec);
    if (!resolution) return `\n${describeRequirements(pubspec)}`;
    const locked = getOrCreate(textsByLock, resolution.folder, () =>
      listLockedReleases(resolution).join('\n'),
    );
    const isFullyLocked = [...pubspec.dependencies.keys()].every(
      (name) => resolution.locked.has(name) || project.resolver.resolve(pubspec, name),
    );
    return locked !== '' && isFullyLocked ? locked : `${locked}\n${describeRequirements(pubspec)}`;
  };
}
