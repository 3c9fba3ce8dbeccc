// Makes sure that a package manager's store is restored to, and saved from, the folder that the manager uses.
import { spawnSync } from 'node:child_process';
import { existsSync, realpathSync, writeFileSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { exportVariable } from '@actions/core';
import type { Host } from '../../common/host.js';
import type { PackageCache } from '../../ecosystems/shared/ecosystem.js';
import { readCachedText } from '../../snapshot/disk.js';
import { buildCommandEnvironment } from '../runner/environment.js';
import { isWithin, makeScratchFolder } from '../runner/folders.js';
import { info } from '../runner/log.js';
import { readTimeouts } from '../runner/timeouts.js';
import type { RestoredCache } from './package-cache-keys.js';

/** Returns the cache with the folder that its package manager will use, and sets the variables that keep it there. */
export function pinStoreLocation(cache: PackageCache, host: Host): PackageCache {
  const { locateCommand, variables = {} } = cache.store ?? {};
  for (const [name, value] of Object.entries(variables)) {
    exportVariable(name, value);
    info(`Set ${name} to ${value}, so that later steps use the restored store.`);
  }
  const located = locateCommand === undefined ? undefined : runLocateCommand(locateCommand, host);
  return located === undefined ? cache : { ...cache, paths: [located] };
}

/** Says so when an install has run but has not used the folder that we restored. */
export function reportUnusedStore(cache: RestoredCache, files: readonly string[], host: Host): void {
  const { name, paths, expects, store } = cache;
  const [folder] = paths;
  const installRecord = expects.flat().find((path) => existsSync(path));
  if (!store || folder === undefined || installRecord === undefined) return;
  const advice = `Set the variable ${store.locationVariable} for the whole job, so that all steps use one folder.`;
  const used = readStoreFolder(installRecord);
  if (used !== undefined && !isWithin(resolveLinks(folder), resolveLinks(used)))
    host.warn(
      `The install used ${used}, but the ${name} cache is in ${folder}, so its downloads are not saved. ${advice}`,
    );
  else if (files.length === 0)
    info(
      `The ${name} cache was not saved, because ${folder} is empty. If the install downloaded packages: ${advice}`,
    );
}

/** The command runs in an empty project outside the checkout, so that no file of the repository can affect it. */
function runLocateCommand(command: string, host: Host): string | undefined {
  const cwd = makeScratchFolder();
  writeFileSync(join(cwd, 'package.json'), '{}');
  // On Windows a package manager is a .cmd file, which only a shell can start.
  const { status, stdout } = spawnSync(command, {
    cwd,
    shell: true,
    env: buildCommandEnvironment(host),
    encoding: 'utf8',
    timeout: readTimeouts(host.env).silence,
    windowsHide: true,
  });
  const folder = status === 0 ? stdout.trim() : '';
  return isAbsolute(folder) && !folder.includes('\n') ? folder : undefined;
}

/** pnpm records its store in node_modules/.modules.yaml, which is YAML in older versions and JSON in newer ones. */
function readStoreFolder(installRecord: string): string | undefined {
  const value = /^\s*"?storeDir"?: *(.+?),?$/m.exec(readCachedText(installRecord) ?? '')?.[1];
  if (value?.startsWith('"')) return value.slice(1, -1).replaceAll('\\\\', '\\');
  return value?.replace(/^'(.*)'$/, '$1');
}

function resolveLinks(path: string): string {
  return existsSync(path) ? realpathSync.native(path) : path;
}
