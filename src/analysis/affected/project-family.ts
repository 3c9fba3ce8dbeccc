import type { Project } from '../plan/plan.js';

/** Projects of one family describe the same code, as `js` and `workspaces` do. */
export function isSameFamily(left: Project, right: Project): boolean {
  return left.family !== undefined && left.family === right.family;
}

/** Returns true when `files` describes file by file the code that `packages` describes package by package. */
export function isFileViewOf(packages: Project, files: Project): boolean {
  return isSameFamily(packages, files) && packages.grain === 'package' && files.grain === 'file';
}
