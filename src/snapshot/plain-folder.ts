import { type Dirent, readdirSync } from 'node:fs';
import type { Ignore } from 'ignore';
import { childPath, relativePath } from '../common/paths.js';
import { readCachedText } from './disk.js';
import { refuseTooManyFiles, sortListing } from './listing.js';
import { UNLISTED_FOLDERS } from './snapshot.js';
import type { FileSource } from './source.js';

interface IgnoreFile {
  readonly folder: string;
  readonly rules: Ignore;
}

/** Lists a folder without git's help. `.gitignore` files still count, so an unpacked archive plans like a clone. */
export async function listPlainFolder(root: string): Promise<FileSource['listed']> {
  const listed = new Map<string, 'file' | 'link'>();
  const pending: [string, readonly IgnoreFile[]][] = [['', []]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [folder, inherited] = next;
    const entries = readEntries(`${root}/${folder}`);
    let ignoreFiles = inherited;
    if (entries.some((entry) => entry.name === '.gitignore' && entry.isFile())) {
      const { default: ignore } = await import('ignore');
      const text = readCachedText(`${root}/${childPath(folder, '.gitignore')}`) ?? '';
      ignoreFiles = [
        { folder, rules: ignore({ ignorecase: false, allowRelativePaths: true }).add(text) },
        ...inherited,
      ];
    }
    for (const entry of entries) {
      const path = childPath(folder, entry.name);
      if (UNLISTED_FOLDERS.has(entry.name)) continue;
      if (isIgnored(ignoreFiles, entry.isDirectory() ? `${path}/` : path)) continue;
      if (entry.isDirectory()) pending.push([path, ignoreFiles]);
      else if (entry.isFile()) listed.set(path, 'file');
      else if (entry.isSymbolicLink()) listed.set(path, 'link');
    }
    refuseTooManyFiles(listed.size);
  }
  return sortListing(listed);
}

/** As git does, this skips a folder that it may not open. */
function readEntries(diskFolder: string): Dirent[] {
  try {
    return readdirSync(diskFolder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** The nearest .gitignore file that has a rule for the path decides. */
function isIgnored(ignoreFiles: readonly IgnoreFile[], path: string): boolean {
  for (const { folder, rules } of ignoreFiles) {
    const { ignored, unignored } = rules.test(relativePath(folder, path));
    if (ignored || unignored) return ignored;
  }
  return false;
}
