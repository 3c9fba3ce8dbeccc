import { parse, resolve } from 'node:path';
import type { Host } from '../../../common/host.js';
import { childPath } from '../../../common/paths.js';
import type { PackageCache, ProjectContext } from '../../shared/ecosystem.js';
import { digestOf } from './locks/fingerprints.js';
import { findLockFile, findManager, type Manager } from './manager.js';
import { MANIFEST, readManifest } from './manifest.js';

/** What each manager writes once an install is complete. */
const INSTALL_MARKS: Readonly<Record<Manager, readonly string[]>> = {
  npm: ['node_modules/.package-lock.json'],
  pnpm: ['node_modules/.modules.yaml'],
  yarn: ['node_modules/.yarn-integrity'],
  berry: ['.yarn/install-state.gz'],
  bun: ['node_modules'],
};

/** The download store of the manager that installs the project's folder. */
export function storeCaches({ snapshot, folder, host }: ProjectContext): PackageCache[] {
  const manager = findManager(snapshot, folder, readManifest(snapshot, folder));
  const lockFile = findLockFile(snapshot, folder, manager);
  const listing = snapshot.bytes(lockFile ?? childPath(folder, MANIFEST));
  const store = storeFolder(manager, host.env, process.platform, snapshot.diskPath(folder));
  if (!listing || store === undefined) return [];
  const marks = INSTALL_MARKS[manager].map((mark) => snapshot.diskPath(childPath(folder, mark)));
  return [
    {
      name: `${manager}-store`,
      paths: [store],
      dependencies: digestOf(listing),
      expects: marks,
      onRequest: true,
    },
  ];
}

/**
 * By the environment alone: a repository's .npmrc must not choose which folder of the runner is uploaded.
 * Nothing when the environment names no home.
 */
export function storeFolder(
  manager: Manager,
  env: Host['env'],
  platform: NodeJS.Platform,
  project: string,
): string | undefined {
  const below = (folder: string | undefined, path = ''): string | undefined =>
    folder ? resolve(folder, path) : undefined;
  const setting = (name: string): string | undefined => below(env[name] || env[name.toUpperCase()]);
  const home = platform === 'win32' ? env.USERPROFILE || env.HOME : env.HOME;
  const usual = (linux: string, mac: string, windows: string): string | undefined =>
    platform === 'win32'
      ? below(env.LOCALAPPDATA, windows)
      : below(home, platform === 'darwin' ? mac : linux);
  switch (manager) {
    case 'npm':
      return setting('npm_config_cache') ?? usual('.npm', '.npm', 'npm-cache');
    case 'pnpm':
      return (
        setting('pnpm_config_store_dir') ??
        setting('npm_config_store_dir') ??
        onDriveOf(
          project,
          below(env.PNPM_HOME, 'store') ??
            below(env.XDG_DATA_HOME, 'pnpm/store') ??
            usual('.local/share/pnpm/store', 'Library/pnpm/store', 'pnpm/store'),
        )
      );
    case 'yarn':
      return (
        setting('yarn_cache_folder') ??
        below(platform === 'win32' ? undefined : env.XDG_CACHE_HOME, 'yarn') ??
        usual('.cache/yarn', 'Library/Caches/Yarn', 'Yarn/Cache')
      );
    case 'berry':
      // A project that keeps its own cache still mirrors its downloads here.
      return (
        below(env.YARN_GLOBAL_FOLDER, 'cache') ??
        below(platform === 'win32' ? undefined : env.XDG_DATA_HOME, 'yarn/berry/cache') ??
        usual('.yarn/berry/cache', '.yarn/berry/cache', 'Yarn/Berry/cache')
      );
    case 'bun':
      return (
        below(env.BUN_INSTALL_CACHE_DIR) ??
        below(env.BUN_INSTALL, 'install/cache') ??
        below(env.XDG_CACHE_HOME, '.bun/install/cache') ??
        below(home, '.bun/install/cache')
      );
  }
}

/** pnpm makes hard links, so for a project on another drive it keeps a store at that drive's root. */
function onDriveOf(project: string, store: string | undefined): string | undefined {
  const { root } = parse(project);
  const isElsewhere = store !== undefined && parse(store).root.toLowerCase() !== root.toLowerCase();
  return isElsewhere ? resolve(root, '.pnpm-store') : store;
}
