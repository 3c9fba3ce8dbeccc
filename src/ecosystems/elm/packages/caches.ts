import { join } from 'node:path';
import { sorted } from '../../../common/order.js';
import type { PackageCache, ProjectContext } from '../../shared/ecosystem.js';
import { readProjectManifest } from '../manifest/project-manifest.js';
import { ElmHome } from './home.js';

// A package names a range of compilers, so any of these may build it.
const COMPILERS = ['0.19.1', '0.19.2', '0.19.3'];

/** There are two caches, so that a job that only planned never takes the cache key of a job that compiled. */
export function listPackageCaches(context: ProjectContext): PackageCache[] {
  const manifest = readProjectManifest(context);
  const home = new ElmHome(context.host.env);
  const isApplication = manifest.type === 'application';
  const needed = [...manifest.direct, ...(isApplication ? manifest.indirect : [])];
  const listed = sorted([...needed, ...manifest.testOnly].map(([name, version]) => `${name} ${version}`));
  const dependencies = [isApplication ? manifest.elmVersion : 'package', ...listed].join('\n');
  const compiled = needed.map(([name, version]) =>
    isApplication
      ? join(home.packageFolder(manifest.elmVersion, name), version, 'src')
      : COMPILERS.map((compiler) => home.packageFolder(compiler, name)),
  );
  const downloaded = needed.map(([name, version]) =>
    isApplication ? home.downloadPath(name, version) : join(home.downloads, name),
  );
  return [
    { name: 'elm-home', paths: [home.folder], dependencies, expects: compiled },
    { name: 'elm-manifests', paths: [home.downloads], dependencies, expects: downloaded },
  ];
}
