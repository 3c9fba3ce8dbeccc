import { sortedUnique } from '../../../common/order.js';
import type { PackageCache, ProjectContext } from '../../shared/ecosystem.js';
import { readProject } from '../project/project.js';
import { spell } from '../terms/term.js';
import { hexCacheFolder, tarballPath } from './hex-cache.js';
import { directRequests } from './packages.js';

/** rebar3 keeps only hex packages in its cache, but a dep from git can need some. */
export function packageCaches(context: ProjectContext): PackageCache[] {
  const cache = hexCacheFolder(context.host.env);
  const project = readProject(context, context.folder);
  const deps = [...directRequests(project).map(({ dep }) => dep), ...project.lock].filter(
    (dep) => !project.apps.has(dep.to),
  );
  if (cache === undefined || deps.length === 0) return [];
  const expects = project.lock.flatMap(({ source, to }) =>
    source.kind === 'hex' && !project.apps.has(to)
      ? (tarballPath(cache, source.package, source.version) ?? [])
      : [],
  );
  const dependencies = sortedUnique(deps.map((dep) => spell(dep.written))).join('\n');
  return [{ name: 'rebar3', paths: [cache], dependencies, expects }];
}
