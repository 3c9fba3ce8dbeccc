// Renames, deletions and links that behave alike on Linux, macOS and Windows.
import {
  constants,
  copyFileSync,
  readlinkSync,
  renameSync,
  rmdirSync,
  statSync,
  symlinkSync,
  unlinkSync,
} from 'node:fs';
import { dirname, resolve } from 'node:path';
import { errorCode } from '../../common/errors.js';
import { kindOnDisk } from '../../snapshot/disk.js';

const FILE_IN_USE = new Set(['EPERM', 'EACCES', 'EBUSY']);
const RETRY_DELAYS_MS = [10, 30, 100, 300, 600];

/** Windows refuses to rename or delete a file that is open, and virus scanners briefly open every new file. */
export function retryWhileInUse(operation: () => void, platform: string = process.platform): void {
  for (const delay of RETRY_DELAYS_MS) {
    try {
      operation();
      return;
    } catch (error) {
      if (platform !== 'win32' || !FILE_IN_USE.has(errorCode(error) ?? '')) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, delay);
    }
  }
  operation();
}

/** Moves a file or link, and replaces what is at `to`. */
export function moveFile(from: string, to: string): void {
  try {
    retryWhileInUse(() => renameSync(from, to));
  } catch (error) {
    // An output folder may be a mounted volume, which a rename cannot reach.
    if (errorCode(error) !== 'EXDEV') throw error;
    deleteFile(to);
    copyFile(from, to);
    deleteFile(from);
  }
}

/** Copies a link as a link. Where the file system can, the copy shares its blocks with the original. */
export function copyFile(from: string, to: string): void {
  if (kindOnDisk(from) === 'link') createLink(readlinkSync(from), to, dirname(from));
  else copyFileSync(from, to, constants.COPYFILE_FICLONE);
}

/** Deletes a file or link if there is one. It never deletes a folder. */
export function deleteFile(diskPath: string): void {
  const kind = kindOnDisk(diskPath);
  if (kind === 'file' || kind === 'link') retryWhileInUse(() => unlinkSync(diskPath));
}

export function deleteFolderIfEmpty(diskPath: string): void {
  try {
    if (kindOnDisk(diskPath) === 'folder') rmdirSync(diskPath);
  } catch {
    // The folder is not empty.
  }
}

/** A relative `target` starts at `baseFolder`. */
export function createLink(target: string, diskPath: string, baseFolder: string = dirname(diskPath)): void {
  try {
    symlinkSync(target, diskPath);
  } catch (error) {
    // Windows allows symbolic links only to privileged users, but lets anyone link a folder with a junction.
    const absoluteTarget = resolve(baseFolder, target);
    const isRefused = process.platform === 'win32' && errorCode(error) === 'EPERM';
    if (!isRefused || !statSync(absoluteTarget, { throwIfNoEntry: false })?.isDirectory()) throw error;
    symlinkSync(absoluteTarget, diskPath, 'junction');
  }
}
