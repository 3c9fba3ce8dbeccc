import { foldersUpFrom, parentFolder } from '../../common/paths.js';
import { kindOnDisk } from '../../snapshot/disk.js';

export const STORE_FOLDER = '.buildplan';

const RESERVED = new Set(['', '.', '..', '.git', STORE_FOLDER]);
const NEVER_IN_A_NAME = process.platform === 'win32' ? /[\\:\0]|[. ]$|^git~\d/i : /\0/;

/** Whether a path, by its spelling, lies under the root and outside git's folder and the store. */
export function mayBeOutput(path: string): boolean {
  return path.split('/').every((name) => !RESERVED.has(name.toLowerCase()) && !NEVER_IN_A_NAME.test(name));
}

/** The symbolic link that a write to `path` would pass through, if any. The path itself may be one. */
export function linkAbove(root: string, path: string): string | undefined {
  return foldersUpFrom(parentFolder(path)).findLast(
    (folder) => folder !== '' && kindOnDisk(`${root}/${folder}`) === 'link',
  );
}

export function isSafeToWrite(root: string, path: string): boolean {
  return mayBeOutput(path) && linkAbove(root, path) === undefined;
}
