import {
  closeSync,
  existsSync,
  fstatSync,
  lstatSync,
  openSync,
  readdirSync,
  readlinkSync,
  readSync,
} from 'node:fs';
import { isAbsolute, sep } from 'node:path';
import { MAX_FILE_BYTES } from '../common/limits.js';
import { fromDiskPath, parentFolder, relativePath } from '../common/paths.js';
import { decodeText } from './decode.js';
import type { EntryKind, FileSource } from './source.js';

const scratch = Buffer.allocUnsafe(64 * 1024);

export function createTooLargeError(): Error {
  return new Error(`it is larger than the limit of ${MAX_FILE_BYTES / 1024 / 1024} MiB`);
}

/** Throws when the file is missing or over the size limit. */
export function readBounded(diskPath: string): Buffer {
  return Buffer.from(readIntoScratch(diskPath));
}

/** Like `readBounded`, but the next read may overwrite the bytes. */
function readIntoScratch(diskPath: string): Buffer {
  const descriptor = openSync(diskPath, 'r');
  try {
    // Most files fit one read, and asking for the size first would cost as much again.
    const first = readSync(descriptor, scratch, 0, scratch.length, 0);
    if (first < scratch.length) return scratch.subarray(0, first);
    const { size } = fstatSync(descriptor);
    if (size > MAX_FILE_BYTES) throw createTooLargeError();
    const bytes = Buffer.allocUnsafe(size);
    let filled = 0;
    while (filled < size) {
      const length = readSync(descriptor, bytes, filled, size - filled, filled);
      if (length === 0) break;
      filled += length;
    }
    return filled === size ? bytes : bytes.subarray(0, filled);
  } finally {
    closeSync(descriptor);
  }
}

/** Reads a file of a package cache, if it is there. The caller must have checked the names it built the path from. */
export function readCachedText(diskPath: string): string | undefined {
  // An exception costs far more than a look, and a cold cache has hundreds of misses.
  if (!existsSync(diskPath)) return undefined;
  try {
    return decodeText(readIntoScratch(diskPath));
  } catch {
    return undefined;
  }
}

/** Returns an empty list when there is no such folder. */
export function listNamesOnDisk(diskFolder: string): string[] {
  try {
    return readdirSync(diskFolder);
  } catch {
    return [];
  }
}

export function kindOnDisk(diskPath: string): EntryKind | undefined {
  try {
    const stats = lstatSync(diskPath, { throwIfNoEntry: false });
    if (stats?.isFile()) return 'file';
    if (stats?.isDirectory()) return 'folder';
    return stats?.isSymbolicLink() ? 'link' : undefined;
  } catch {
    return undefined;
  }
}

export function createDiskSource(root: string, listed: FileSource['listed']): FileSource {
  const onDisk = (path: string): string => `${root}/${path}`;
  return {
    listed,
    kindOf: (path) => listed.get(path) ?? kindOnDisk(onDisk(path)),
    namesIn: (folder) => listNamesOnDisk(onDisk(folder)),
    linkTarget(path) {
      // Where links are not supported, git writes the target into a plain file.
      const isReal = kindOnDisk(onDisk(path)) === 'link';
      const target = isReal ? readlinkSync(onDisk(path)) : readBounded(onDisk(path)).toString();
      if (!isAbsolute(target)) return target.replaceAll(sep, '/');
      return relativePath(parentFolder(path), fromDiskPath(root, target));
    },
    bytesOf: (path) => readIntoScratch(onDisk(path)),
    sizeOf: (path) => lstatSync(onDisk(path), { throwIfNoEntry: false })?.size ?? 0,
    versionOf: () => '',
  };
}
