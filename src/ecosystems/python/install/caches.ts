// Finds where pip, uv and Poetry keep their downloads.
import { createHash } from 'node:crypto';
import nodePath, { type PlatformPath } from 'node:path';
import { groupBy } from '../../../common/collections.js';
import type { Host } from '../../../common/host.js';
import { baseName, childPath, foldersUpFrom, parentFolder, relativePath } from '../../../common/paths.js';
import { isTestDataOrHidden } from '../../shared/detection.js';
import type { PackageCache, PackageStore, ProjectContext } from '../../shared/ecosystem.js';
import { isDependencyFile, isInstalled, MANIFESTS } from '../file-kinds.js';
import { readManifest } from '../resolve/manifests.js';
import { findInstaller, type Installer } from './installers.js';

interface CacheLayout extends Pick<PackageStore, 'locationVariable' | 'bookkeeping'> {
  /** The name of its folder among the system's caches. */
  readonly folderName: string;
  /** The parts of that folder that hold downloads. '' is all of it. */
  readonly subfolders: readonly string[];
}

const LAYOUTS: Readonly<Record<Installer, CacheLayout>> = {
  pip: { locationVariable: 'PIP_CACHE_DIR', folderName: 'pip', subfolders: [''], bookkeeping: ['selfcheck'] },
  uv: {
    locationVariable: 'UV_CACHE_DIR',
    folderName: 'uv',
    subfolders: [''],
    bookkeeping: ['CACHEDIR.TAG', '.gitignore', '.git', '.lock', 'interpreter-v4'],
  },
  // Poetry's virtual environments lie beside these, and hold absolute paths of one runner.
  poetry: {
    locationVariable: 'POETRY_CACHE_DIR',
    folderName: 'pypoetry',
    subfolders: ['artifacts', 'cache'],
    bookkeeping: [],
  },
};

const LOCK_FILES: Readonly<Partial<Record<Installer, string>>> = { uv: 'uv.lock', poetry: 'poetry.lock' };

export function describePackageCaches(context: ProjectContext): PackageCache[] {
  const { snapshot, host } = context;
  const filesByInstaller = groupBy(listDependencyFiles(context), (path) =>
    findProjectInstaller(context, path),
  );
  return [...filesByInstaller].flatMap(([installer, files]): PackageCache[] => {
    const folder = findCacheFolder(installer, host.env, process.platform);
    if (folder === undefined) return [];
    const { locationVariable, bookkeeping, subfolders } = LAYOUTS[installer];
    const locks = files.filter((path) => baseName(path) === LOCK_FILES[installer]);
    const digest = createHash('sha256');
    const keyFiles = locks.length > 0 ? locks : files;
    for (const path of keyFiles) digest.update(`${path}\0${snapshot.read(path)}\0`);
    // A later step, such as the action that installs uv, would otherwise choose another folder.
    const variables = host.env[locationVariable] ? undefined : { [locationVariable]: folder };
    return [
      {
        name: `${installer}-cache`,
        paths: subfolders.map((subfolder) => nodePath.join(folder, subfolder)),
        dependencies: digest.digest('hex'),
        expects: [snapshot.diskPath(childPath(context.folder, '.venv/pyvenv.cfg'))],
        onRequest: true,
        store: { locationVariable, bookkeeping, variables },
      },
    ];
  });
}

/**
 * Finds the folder from the environment alone, because the repository's settings must not choose which folder of the
 * runner is uploaded. Returns `undefined` when there is no home folder. Tests pass `path.win32` as `paths`.
 */
export function findCacheFolder(
  installer: Installer,
  env: Host['env'],
  platform: NodeJS.Platform,
  paths: PlatformPath = nodePath,
): string | undefined {
  const { locationVariable, folderName } = LAYOUTS[installer];
  const chosen = env[locationVariable];
  if (chosen) return paths.resolve(env.HOME ? chosen.replace(/^~(?=\/|$)/, env.HOME) : chosen);
  if (platform === 'win32') {
    const name = installer === 'uv' ? 'cache' : 'Cache';
    return env.LOCALAPPDATA ? paths.resolve(env.LOCALAPPDATA, folderName, name) : undefined;
  }
  if (env.XDG_CACHE_HOME && paths.isAbsolute(env.XDG_CACHE_HOME))
    return paths.resolve(env.XDG_CACHE_HOME, folderName);
  // uv uses the same folder on macOS as on Linux.
  const caches = platform === 'darwin' && installer !== 'uv' ? 'Library/Caches' : '.cache';
  return env.HOME ? paths.resolve(env.HOME, caches, folderName) : undefined;
}

/** Lists the manifests, lock files and requirements in the planned folder, and the lock file of a workspace above it. */
function listDependencyFiles({ snapshot, folder, isExcluded }: ProjectContext): string[] {
  const isManifest = (path: string): boolean => MANIFESTS.some((name) => name === baseName(path));
  const inside = snapshot.filesUnder(folder).filter((path) => {
    if (!isManifest(path) && !isDependencyFile(path)) return false;
    const local = relativePath(folder, path);
    return !isExcluded(path) && !isInstalled(local) && !isTestDataOrHidden(local);
  });
  const above = foldersUpFrom(folder)
    .slice(1)
    .map((outer) => childPath(outer, 'uv.lock'));
  return [...above.filter((path) => snapshot.isListed(path)), ...inside];
}

/** A file belongs to the nearest uv or Poetry project around it, which covers the members of a workspace. */
function findProjectInstaller({ snapshot }: ProjectContext, path: string): Installer {
  for (const folder of foldersUpFrom(parentFolder(path))) {
    const installer = findInstaller(snapshot, folder, readManifest(snapshot, folder, []).pyproject);
    if (installer !== 'pip') return installer;
  }
  return 'pip';
}
