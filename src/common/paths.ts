// Paths inside a snapshot use `/` on every platform, are relative to its root, and the root is ''.
import { posix, relative, sep } from 'node:path';

/** Joins and normalizes paths. The result starts with `../` when it leaves the root. */
export function joinPath(...parts: string[]): string {
  const plain = parts.length === 2 ? joinPlainParts(parts[0] as string, parts[1] as string) : undefined;
  if (plain !== undefined) return plain;
  const joined = posix.join('.', ...parts);
  const trimmed = joined.endsWith('/') ? joined.slice(0, -1) : joined;
  return trimmed === '.' ? '' : trimmed;
}

/** This matches an empty, `.` or `..` name in a path. */
const NEEDS_NORMALIZING = /(?:^|\/)\.{0,2}(?:\/|$)/;

/** Joins the usual `folder` and `./name` several times faster than `posix.join`, and returns `undefined` for others. */
function joinPlainParts(folder: string, written: string): string | undefined {
  const joined = childPath(folder, written.startsWith('./') ? written.slice(2) : written);
  return NEEDS_NORMALIZING.test(joined) ? undefined : joined;
}

/** A faster `joinPath` for parts that are already normalized. */
export function childPath(folder: string, name: string): string {
  return folder === '' ? name : `${folder}/${name}`;
}

export function parentFolder(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** Returns the extension with its dot, or '' when there is none. */
export function fileExtension(path: string): string {
  const dot = path.lastIndexOf('.');
  return dot > path.lastIndexOf('/') + 1 ? path.slice(dot) : '';
}

export function leavesRoot(path: string): boolean {
  return path === '..' || path.startsWith('../');
}

/** A folder counts as being inside itself. */
export function isInside(folder: string, path: string): boolean {
  if (folder === '') return !leavesRoot(path);
  return path.startsWith(folder) && (path.length === folder.length || path[folder.length] === '/');
}

export function relativePath(folder: string, path: string): string {
  if (folder === '') return path;
  if (isInside(folder, path)) return path.slice(folder.length + 1);
  const from = folder.split('/');
  const to = path === '' ? [] : path.split('/');
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  return [...from.slice(shared).fill('..'), ...to.slice(shared)].join('/');
}

/** Returns the folder and then each one above it, ending with the root. */
export function foldersUpFrom(folder: string): string[] {
  const folders = [folder];
  let current = folder;
  while (current !== '') {
    current = parentFolder(current);
    folders.push(current);
  }
  return folders;
}

/** Converts a path on disk into a path of the snapshot rooted at `root`. */
export function fromDiskPath(root: string, diskPath: string): string {
  return relative(root, diskPath).replaceAll(sep, '/');
}

/** Formats a folder for output, where the root is `.`. */
export function showFolder(folder: string): string {
  return folder === '' ? '.' : folder;
}
