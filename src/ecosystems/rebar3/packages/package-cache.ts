import { sortedUnique } from '../../../common/order.js';
import type { PackageCache, ProjectContext } from '../../shared/ecosystem.js';
import { readProject } from '../project/project.js';
import { serializeTerm } from '../terms/term.js';
import { findHexCache, getTarballPath } from './hex-cache.js';
import { listDirectRequests } from './packages.js';

/** rebar3 keeps only hex packages in its cache, but a dependency from git may need hex packages too. */
export function listPackageCaches(context: ProjectContext): PackageCache[] {
  const cache = findHexCache(context.host.env);
  const project = readProject(context, context.folder);
  const deps = [...listDirectRequests(project).map(({ dep }) => dep), ...project.lock].filter(
    (dep) => !project.apps.has(dep.to),
  );
  if (cache === undefined || deps.length === 0) return [];
  const expects = project.lock.flatMap(({ source, to }) =>
    source.kind === 'hex' && !project.apps.has(to)
      ? (getTarballPath(cache, source.package, source.version) ?? [])
      : [],
  );
  const dependencies = sortedUnique(deps.map((dep) => serializeTerm(dep.written))).join('\n');
  return [{ name: 'rebar3', paths: [cache], dependencies, expects }];
}
