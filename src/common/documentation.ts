import { baseName, isInside, relativePath } from './paths.js';

const PROSE = /\.(?:md|markdown|rst|adoc)$/i;
const NOTICE =
  /^(?:(?:un)?licen[cs]e(?:-\w+)?|copying|notice|readme|changelog|changes|authors|contributors|codeowners)(?:\.txt)?$/i;
const DOCS_OR_EDITOR_FOLDER = /^(?:docs?|\.vscode|\.idea)\//;
const GITHUB_PAGE_SETTINGS = /^\.github\/(?:(?:ISSUE|DISCUSSION)_TEMPLATE\/|(?:FUNDING|dependabot)\.ya?ml$)/;

/** Returns true for prose, legal notices, and the settings of editors and of the repository's web pages. */
export function isDocumentation(path: string, { folder }: { readonly folder: string }): boolean {
  const local = isInside(folder, path) ? relativePath(folder, path) : path;
  return (
    PROSE.test(path) ||
    NOTICE.test(baseName(path)) ||
    DOCS_OR_EDITOR_FOLDER.test(local) ||
    GITHUB_PAGE_SETTINGS.test(local)
  );
}
