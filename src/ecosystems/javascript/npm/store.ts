// Finds the folder in which a package manager keeps its downloads, so that the action can cache it.
import { existsSync } from 'node:fs';
import nodePath, { type PlatformPath } from 'node:path';
import type { Host } from '../../../common/host.js';
import { childPath } from '../../../common/paths.js';
import type { PackageCache, PackageStore, ProjectContext } from '../../shared/ecosystem.js';
import { computeDigest } from './locks/fingerprints.js';
import { findLockFile, findManager, type Manager, PNPM_WORKSPACE, readDeclaredManager } from './manager.js';
import { MANIFEST, readManifest } from './manifest.js';

/** Each manager writes these files at the end of an install. */
const INSTALL_MARKS: Readonly<Record<Manager, readonly string[]>> = {
  npm: ['node_modules/.package-lock.json'],
  pnpm: ['node_modules/.modules.yaml'],
  yarn: ['node_modules/.yarn-integrity'],
  berry: ['.yarn/install-state.gz'],
  bun: ['node_modules'],
};

const STORES: Readonly<Record<Manager, PackageStore>> = {
  npm: {
    locationVariable: 'npm_config_cache',
    bookkeeping: ['_logs', '_npx', '_update-notifier-last-checked', 'index-v5', 'tmp'],
    // npm's global config can move the cache, as it does on GitHub's Windows runners.
    locateCommand: 'npm config get cache --no-update-notifier',
  },
  pnpm: {
    locationVariable: 'pnpm_config_store_dir (npm_config_store_dir before pnpm 11)',
    bookkeeping: ['projects', 'tmp', 'index.db', 'index.db-shm', 'index.db-wal'],
  },
  yarn: { locationVariable: 'YARN_CACHE_FOLDER', bookkeeping: ['.tmp'] },
  berry: { locationVariable: 'YARN_GLOBAL_FOLDER', bookkeeping: ['.gitignore'] },
  bun: { locationVariable: 'BUN_INSTALL_CACHE_DIR', bookkeeping: ['.tmp'] },
};

/** Describes the download store of the package manager that installs the project. */
export function listStoreCaches(context: ProjectContext): PackageCache[] {
  const { snapshot, folder, host } = context;
  const manager = findManager(snapshot, folder, readManifest(snapshot, folder));
  const lockFile = findLockFile(snapshot, folder, manager);
  const dependencyList = snapshot.bytes(lockFile ?? childPath(folder, MANIFEST));
  const store = findStoreFolder(manager, host.env, process.platform, snapshot.diskPath(folder));
  if (!dependencyList || store === undefined) return [];
  const marks = INSTALL_MARKS[manager].map((mark) => snapshot.diskPath(childPath(folder, mark)));
  return [
    {
      name: `${manager}-store`,
      paths: [store],
      dependencies: computeDigest(dependencyList),
      expects: marks,
      onRequest: true,
      store: { ...STORES[manager], variables: manager === 'pnpm' ? pinPnpmStore(context, store) : undefined },
    },
  ];
}

/**
 * pnpm/action-setup sets `PNPM_HOME`, which moves the store. If that step may still be to come, this returns the
 * variables that keep the store where we restore it. A folder that the user has chosen is left alone.
 */
function pinPnpmStore(
  { snapshot, folder, host }: ProjectContext,
  store: string,
): Record<string, string> | undefined {
  const isSetByEnvironment = Object.entries(host.env).some(
    ([name, value]) => value && /^(?:PNPM_HOME|p?npm_config_store_dir)$/i.test(name),
  );
  const isSetByProject = ['.npmrc', PNPM_WORKSPACE].some((name) =>
    /^\s*store-?dir\b/im.test(snapshot.read(childPath(folder, name)) ?? ''),
  );
  // pnpm refuses to change the store of an existing node_modules.
  const isInstalled = INSTALL_MARKS.pnpm.some((mark) =>
    existsSync(snapshot.diskPath(childPath(folder, mark))),
  );
  if (isSetByEnvironment || isSetByProject || isInstalled) return undefined;
  const major = readDeclaredManager(readManifest(snapshot, folder))?.major;
  // pnpm 11 and later read only the first variable. Earlier versions read only the second, which npm warns about.
  const variables = { pnpm_config_store_dir: store };
  return major !== undefined && major >= 11 ? variables : { ...variables, npm_config_store_dir: store };
}

/**
 * Finds the store from the environment alone, because a repository's .npmrc must not choose which folder of the
 * runner is uploaded. Returns undefined when there is no home folder. Tests pass `path.win32` as `paths`.
 */
export function findStoreFolder(
  manager: Manager,
  env: Host['env'],
  platform: NodeJS.Platform,
  project: string,
  paths: PlatformPath = nodePath,
): string | undefined {
  const resolveBelow = (folder: string | undefined, path = ''): string | undefined =>
    folder ? paths.resolve(folder, path) : undefined;
  const readFolderSetting = (name: string): string | undefined =>
    resolveBelow(env[name] || env[name.toUpperCase()]);
  const home = platform === 'win32' ? env.USERPROFILE || env.HOME : env.HOME;
  const choosePlatformDefault = (linux: string, mac: string, windows: string): string | undefined => {
    if (platform === 'win32') return resolveBelow(env.LOCALAPPDATA, windows);
    return resolveBelow(home, platform === 'darwin' ? mac : linux);
  };
  switch (manager) {
    case 'npm':
      return readFolderSetting('npm_config_cache') ?? choosePlatformDefault('.npm', '.npm', 'npm-cache');
    case 'pnpm':
      return (
        readFolderSetting('pnpm_config_store_dir') ??
        readFolderSetting('npm_config_store_dir') ??
        moveToProjectDrive(
          paths,
          project,
          resolveBelow(env.PNPM_HOME, 'store') ??
            resolveBelow(env.XDG_DATA_HOME, 'pnpm/store') ??
            choosePlatformDefault('.local/share/pnpm/store', 'Library/pnpm/store', 'pnpm/store'),
        )
      );
    case 'yarn':
      return (
        readFolderSetting('yarn_cache_folder') ??
        resolveBelow(platform === 'win32' ? undefined : env.XDG_CACHE_HOME, 'yarn') ??
        choosePlatformDefault('.cache/yarn', 'Library/Caches/Yarn', 'Yarn/Cache')
      );
    case 'berry':
      // A project that keeps its own cache still mirrors its downloads here.
      return (
        resolveBelow(env.YARN_GLOBAL_FOLDER, 'cache') ??
        resolveBelow(platform === 'win32' ? undefined : env.XDG_DATA_HOME, 'yarn/berry/cache') ??
        choosePlatformDefault('.yarn/berry/cache', '.yarn/berry/cache', 'Yarn/Berry/cache')
      );
    case 'bun':
      return (
        resolveBelow(env.BUN_INSTALL_CACHE_DIR) ??
        resolveBelow(env.BUN_INSTALL, 'install/cache') ??
        resolveBelow(env.XDG_CACHE_HOME, '.bun/install/cache') ??
        resolveBelow(home, '.bun/install/cache')
      );
  }
}

/** pnpm makes hard links, so for a project on another drive it keeps a store at that drive's root. */
function moveToProjectDrive(
  paths: PlatformPath,
  project: string,
  store: string | undefined,
): string | undefined {
  const { root } = paths.parse(project);
  const isOnOtherDrive = store !== undefined && paths.parse(store).root.toLowerCase() !== root.toLowerCase();
  return isOnOtherDrive ? paths.resolve(root, '.pnpm-store') : store;
}
