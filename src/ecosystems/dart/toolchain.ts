// What a job needs beside the plan: the SDK, and the packages that pub downloads.
import { join } from 'node:path';
import { getOrCreate } from '../../common/collections.js';
import { sortedUnique } from '../../common/order.js';
import type { ProjectGraph } from '../../model/graph.js';
import type { Recipe } from '../../model/recipe.js';
import type { PackageCache, ProjectContext } from '../shared/ecosystem.js';
import { cachedFolders, DOWNLOAD_FOLDERS, pubCacheFolder } from './pub/cache.js';
import { packageHolding } from './pub/packages.js';
import { isWorkspaceMember, type Project, readProject } from './pub/project.js';
import { type Pubspec, requirementsOf } from './pub/pubspec.js';
import { releasesIn } from './pub/resolution.js';

export function packageCaches(context: ProjectContext): PackageCache[] {
  const cache = pubCacheFolder(context.host.env);
  const project = readProject(context);
  const pubspecs = [...project.byFolder.values()];
  const needsDownloads = [...pubspecs, ...project.neighbours].some(({ dependencies }) =>
    [...dependencies.values()].some(({ name, folder }) => folder === undefined && !project.byName.has(name)),
  );
  if (cache === undefined || !needsDownloads) return [];
  const locks = new Set(pubspecs.flatMap((pubspec) => project.resolutionOf(pubspec) ?? []));
  const locked = [...locks]
    .flatMap((resolution) => [...resolution.locked])
    .map(([name, entry]) => cachedFolders(cache, name, entry))
    .filter((places) => places.length > 0);
  return [
    {
      name: 'pub',
      paths: DOWNLOAD_FOLDERS.map((folder) => join(cache, folder)),
      dependencies: sortedUnique(pubspecs.map(versionFinder(project))).join('\n'),
      expects: locked.length > 0 ? locked : [[join(cache, 'hosted'), join(cache, 'git')]],
    },
  ];
}

export function externalVersions(context: ProjectContext, { units }: ProjectGraph): Map<string, string> {
  const project = readProject(context);
  const versionsOf = versionFinder(project);
  return new Map(
    units.map(({ name, sources }) => {
      const owners = new Set(sources.flatMap((path) => packageHolding(project, path) ?? []));
      return [name, [...new Set([...owners].map(versionsOf))].join('\n')];
    }),
  );
}

/** It has no build command: no Dart tool builds one module, and one that checked its primary alone would miss faults. */
export function recipe(context: ProjectContext): Recipe {
  const { hasFlutter, melos, byFolder } = readProject(context);
  const needsMelos = melos !== undefined && ![...byFolder.values()].some(isWorkspaceMember);
  const fetch = hasFlutter ? 'flutter pub get' : 'dart pub get';
  // From version 3 on, melos is a dev dependency of a root package.
  const bootstrap = byFolder.has(context.folder)
    ? `${fetch} && dart run melos bootstrap`
    : "dart pub global activate melos '<3.0.0' && dart pub global run melos bootstrap";
  return {
    tools: [{ uses: hasFlutter ? 'subosito/flutter-action@v2' : 'dart-lang/setup-dart@v1' }],
    install: needsMelos ? bootstrap : fetch,
  };
}

/** The releases that a package is locked to, or without a lock what it asks for. */
function versionFinder(project: Project): (pubspec: Pubspec) => string {
  const texts = new Map<string, string>();
  return (pubspec) => {
    const resolution = project.resolutionOf(pubspec);
    const locked =
      resolution && getOrCreate(texts, resolution.folder, () => releasesIn(resolution).join('\n'));
    const isCovered =
      locked &&
      [...pubspec.dependencies.keys()].every(
        (name) => resolution.locked.has(name) || project.byName.has(name),
      );
    return isCovered ? locked : `${locked ?? ''}\n${requirementsOf(pubspec)}`;
  };
}
