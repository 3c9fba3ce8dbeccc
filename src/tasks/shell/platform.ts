// What running a command must do differently on Linux, macOS and Windows.
import { randomUUID } from 'node:crypto';
import { existsSync, realpathSync } from 'node:fs';
import { posix, win32 } from 'node:path';
import { leavesRoot } from '../../common/paths.js';

// A socket's path may have 103 bytes on macOS. Of these, 22 are needed for `/buildplan-XXXXXX/need`.
const MAX_TEMPORARY_FOLDER_BYTES = 81;

/** Returns a temporary folder whose path is short enough to hold a socket. */
export function chooseTemporaryFolder(preferred: string, platform: string = process.platform): string {
  const isTooLong = platform !== 'win32' && Buffer.byteLength(preferred) > MAX_TEMPORARY_FOLDER_BYTES;
  return isTooLong && existsSync('/tmp') ? '/tmp' : preferred;
}

/** `folder` must be private to this user. Windows has named pipes in place of socket files. */
export function createSocketAddress(folder: string, platform: string = process.platform): string {
  return platform === 'win32' ? `\\\\.\\pipe\\buildplan-${randomUUID()}` : posix.join(folder, 'need');
}

export function prependToPath(
  env: NodeJS.ProcessEnv,
  folder: string,
  platform: string = process.platform,
): NodeJS.ProcessEnv {
  if (platform !== 'win32') return { ...env, PATH: [folder, env.PATH].filter(Boolean).join(posix.delimiter) };
  // Windows usually spells it `Path`. Of several spellings Node passes on only one, so all get the new value.
  const spellings = Object.keys(env).filter((name) => name.toUpperCase() === 'PATH');
  const [first = 'Path'] = spellings.sort();
  const value = [folder, env[first]].filter(Boolean).join(win32.delimiter);
  return { ...env, ...Object.fromEntries([first, ...spellings].map((name) => [name, value])) };
}

/** Converts an absolute path to one that is relative to the root and uses `/`. */
export function toProjectPath(root: string, diskPath: string, platform: string = process.platform): string {
  const paths = platform === 'win32' ? win32 : posix;
  const relativeTo = (folder: string): string => paths.relative(folder, diskPath).replaceAll(paths.sep, '/');
  const direct = relativeTo(root);
  if (!leavesRoot(direct) && !paths.isAbsolute(direct)) return direct;
  // A command may know the root by another name: through a link such as macOS's `/var`, or by a short Windows name.
  let folder = diskPath;
  while (folder !== paths.dirname(folder)) {
    if (existsSync(folder) && realpathSync.native(folder) === root) return relativeTo(folder);
    folder = paths.dirname(folder);
  }
  if (paths.isAbsolute(direct)) throw new Error(`${diskPath} is on another drive than the project`);
  return direct;
}
