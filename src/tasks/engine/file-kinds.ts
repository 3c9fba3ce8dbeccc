// Guesses from a path what a file outside a task's declared outputs is for.
import { baseName, parentFolder } from '../../common/paths.js';

const CACHE_FOLDER = /^(?:[._].*cache.*|caches?|\.?te?mp|\.turbo|\.vite.*|\.nx|\.gradle)$/i;
const CACHE_FILE =
  /^\..*(?:cache|state|stamp)|(?:^|[._-])(?:cache|state|stamp)(?:\.json)?$|build-?info(?:\.json)?$/i;
const LOG_OR_EDITOR_FILE = /\.(?:log|pid|sw[a-p])$|~$|^\.DS_Store$|^Thumbs\.db$/;
const SETTINGS_FILE = /^\.env|\.env$|\.local(?:\.|$)|^\..*rc$/;

/** TypeScript lists what it has emitted in this file, and emits it again only when its source changes. */
export function isTypeScriptBuildInfo(path: string): boolean {
  return path.endsWith('.tsbuildinfo');
}

export function isCacheFolderName(name: string): boolean {
  return CACHE_FOLDER.test(name);
}

/** `path` must be relative to the task's folder, because a package may itself be called `cache`. */
export function looksLikeCache(path: string): boolean {
  return CACHE_FILE.test(baseName(path)) || parentFolder(path).split('/').some(isCacheFolderName);
}

export function looksLikeLogOrEditorFile(path: string): boolean {
  return LOG_OR_EDITOR_FILE.test(baseName(path));
}

/** People keep settings of their own in such files, and git usually ignores them. */
export function looksLikeSettings(path: string): boolean {
  return SETTINGS_FILE.test(baseName(path));
}
