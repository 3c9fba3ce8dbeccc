// A stray is a changed file that no unit of a project names. It affects the whole project, unless a rule here
// shows that it cannot.
import { baseName, fileExtension, isInside, parentFolder, relativePath } from '../../common/paths.js';
import type { Plan, Project } from '../plan/plan.js';
import { isFileViewOf } from './cross-package-imports.js';

const PROSE = /\.(?:md|markdown|rst|adoc)$/i;
const NOTICE =
  /^(?:(?:un)?licen[cs]e(?:-\w+)?|copying|notice|readme|changelog|changes|authors|contributors|codeowners)(?:\.txt)?$/i;
const ASIDE =
  /^(?:docs?|\.vscode|\.idea|\.github\/(?:ISSUE|DISCUSSION)_TEMPLATE)\/|^\.github\/(?:FUNDING|dependabot)\.ya?ml$/;

/** Prose, notices, and the settings of editors and of the repository's web pages. */
export function isDocumentation(path: string, { folder }: Pick<Project, 'folder'>): boolean {
  const local = isInside(folder, path) ? relativePath(folder, path) : path;
  return PROSE.test(path) || NOTICE.test(baseName(path)) || ASIDE.test(local);
}

/** Beside the folder that was asked about, and neither directly in a folder above it nor part of the CI set-up. */
export function isOutOfScope(path: string, scope: string): boolean {
  return !isInside(scope, path) && !isInside(parentFolder(path), scope) && !isInside('.github', path);
}

/** Whether the file is the other project's business alone. `isOwned`: one of the other's units owns it. */
export function belongsTo(other: Project, isOwned: boolean, path: string, own: Project): boolean {
  const areKin = own.family !== undefined && own.family === other.family;
  // The other's files get no jobs of their own, so a build script among them must reach the packages.
  if (isFileViewOf(own, other)) return false;
  if (isInside(other.folder, path) && !isInside(other.folder, own.folder)) return true;
  return isOwned && own.grain === 'file' && (areKin || other.grain === 'file');
}

/** A test for source files that would be units if anything imported them. */
export function unusedSourceTest(plan: Plan): (path: string) => boolean {
  const folders = plan.grain === 'file' ? plan.sourceFolders.filter((folder) => folder !== plan.folder) : [];
  let extensions: Set<string> | undefined;
  return (path: string): boolean => {
    if (!folders.some((folder) => isInside(folder, path))) return false;
    extensions ??= new Set([...plan.units.values()].map((unit) => fileExtension(unit.path)));
    return extensions.has(fileExtension(path));
  };
}
