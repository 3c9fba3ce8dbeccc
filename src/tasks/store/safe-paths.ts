// Decides where the engine may write. A stored result may come from another machine, so its paths are checked too.
import { foldersUpFrom, parentFolder } from '../../common/paths.js';
import { kindOnDisk } from '../../snapshot/disk.js';

export const STORE_FOLDER = '.buildplan';

const RESERVED_NAMES = new Set(['', '.', '..', '.git', STORE_FOLDER]);
// Windows reads these as another path: a separator, a drive or stream, a dropped last character, a short name for
// a reserved folder, or a device.
const UNSAFE_ON_WINDOWS = /[\\:]|[. ]$|^(?:git|buildp)~\d|^(?:con|prn|aux|nul|com\d|lpt\d)$/i;

/** Checks by spelling alone that a path lies under the root, and outside `.git` and the store. */
export function mayBeOutput(path: string, platform: string = process.platform): boolean {
  return path.split('/').every((name) => {
    if (platform === 'win32' && UNSAFE_ON_WINDOWS.test(name)) return false;
    return !RESERVED_NAMES.has(name.toLowerCase()) && !name.includes('\0');
  });
}

/** Returns the symbolic link that a write to `path` would pass through, if any. The path itself may be a link. */
export function findLinkAbove(root: string, path: string): string | undefined {
  return foldersUpFrom(parentFolder(path)).findLast(
    (folder) => folder !== '' && kindOnDisk(`${root}/${folder}`) === 'link',
  );
}

export function isSafeToWrite(root: string, path: string): boolean {
  return mayBeOutput(path) && findLinkAbove(root, path) === undefined;
}
