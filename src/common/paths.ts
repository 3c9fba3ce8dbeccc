// Paths inside a snapshot use `/` on every platform, are relative to its root, and the root is ''.
import { posix, relative, sep } from 'node:path';

/** Joins and tidies. The result starts with `../` when it leaves the root. */
export function joinPath(...parts: string[]): string {
  const joined = posix.join('.', ...parts);
  const trimmed = joined.endsWith('/') ? joined.slice(0, -1) : joined;
  return trimmed === '.' ? '' : trimmed;
}

/** `name` inside `folder`, for parts that are tidy already. */
export function childPath(folder: string, name: string): string {
  return folder === '' ? name : `${folder}/${name}`;
}

export function parentFolder(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** With its dot; '' when there is none. */
export function fileExtension(path: string): string {
  const dot = path.lastIndexOf('.');
  return dot > path.lastIndexOf('/') + 1 ? path.slice(dot) : '';
}

export function leavesRoot(path: string): boolean {
  return path === '..' || path.startsWith('../');
}

/** True for the folder itself too. */
export function isInside(folder: string, path: string): boolean {
  if (folder === '') return !leavesRoot(path);
  return path.startsWith(folder) && (path.length === folder.length || path[folder.length] === '/');
}

export function relativePath(folder: string, path: string): string {
  if (folder === '') return path;
  if (isInside(folder, path)) return path.slice(folder.length + 1);
  const [from, to] = [folder.split('/'), path === '' ? [] : path.split('/')];
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  return [...from.slice(shared).fill('..'), ...to.slice(shared)].join('/');
}

/** The folder, then each one above it, ending with the root. */
export function foldersUpFrom(folder: string): string[] {
  const folders = [folder];
  for (let at = folder; at !== ''; folders.push(at)) at = parentFolder(at);
  return folders;
}

/** A path of this machine as a path of the snapshot rooted at `root`. */
export function fromDiskPath(root: string, diskPath: string): string {
  return relative(root, diskPath).replaceAll(sep, '/');
}

/** How a folder is shown to people: the root is `.`. */
export function showFolder(folder: string): string {
  return folder === '' ? '.' : folder;
}
