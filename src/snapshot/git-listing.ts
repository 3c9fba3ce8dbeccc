// Asks git which files the working tree has.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { kindOnDisk } from './disk.js';
import type { Git } from './git.js';
import { isListable, kindOfMode, mayNameUnlistedFolder } from './listing.js';
import type { StoredFile } from './overlay.js';

const LIST = ['ls-files', '-z', '-t'];
const TRACKED = ['--stage', '--cached', '--deleted'];
const UNTRACKED = ['--others', '--exclude-standard', '--exclude=node_modules'];
const SUBMODULE_MODE = '160000';
/** An index of this size has about 3,000 files. With fewer, a second git process costs more time than it saves. */
const LARGE_INDEX_BYTES = 400_000;

export interface GitListing {
  /** The tracked files are in git's order. Untracked ones may be anywhere. */
  readonly listed: Map<string, 'file' | 'link'>;
  /** These files lie outside a sparse checkout, so they must be read from git's objects. */
  readonly sparse: Map<string, StoredFile>;
  readonly untracked: string[];
  readonly deleted: string[];
  readonly submodules: string[];
}

/** Git is started before this returns. */
export async function listWithGit(git: Git): Promise<GitListing> {
  const listing: GitListing = {
    listed: new Map(),
    sparse: new Map(),
    untracked: [],
    deleted: [],
    submodules: [],
  };
  const list = async (flags: readonly string[]): Promise<void> =>
    addRecords(listing, git.folder, await git.start([...LIST, ...flags]));
  if (hasLargeIndex(git.folder)) await Promise.all([list(UNTRACKED), list(TRACKED)]);
  else await list([...TRACKED, ...UNTRACKED]);
  return listing;
}

function hasLargeIndex(root: string): boolean {
  const gitFolder = join(root, '.git');
  // In a linked working tree or a submodule, `.git` is a file.
  if (kindOnDisk(gitFolder) !== 'folder') return false;
  return (statSync(join(gitFolder, 'index'), { throwIfNoEntry: false })?.size ?? 0) > LARGE_INDEX_BYTES;
}

/**
 * Each record is `TAG MODE ID STAGE<tab>PATH`, or `? PATH` for an untracked file. The tag `H` marks an ordinary tracked
 * file, `R` one that was removed from the disk, and `S` one that a sparse checkout skips.
 */
function addRecords(listing: GitListing, root: string, records: string): void {
  // Nearly every repository has no path to leave out, and one search of all records is faster than one for each.
  const mayHaveUnlisted = mayNameUnlistedFolder(records);
  let start = 0;
  while (start < records.length) {
    const end = records.indexOf('\0', start);
    const path = records.slice(records[start] === '?' ? start + 2 : records.indexOf('\t', start) + 1, end);
    if (!mayHaveUnlisted || isListable(path)) {
      if (records.startsWith('H 100', start)) listing.listed.set(path, 'file');
      else addRareRecord(listing, root, records.slice(start, end), path);
    }
    start = end + 1;
  }
}

function addRareRecord(listing: GitListing, root: string, record: string, path: string): void {
  const [tag, mode = '', id = ''] = record.split(' ', 3);
  const kind = tag === '?' ? kindOnDisk(`${root}/${path}`) : kindOfMode(mode);
  if (tag === 'R') {
    listing.listed.delete(path);
    listing.deleted.push(path);
  } else if (tag !== '?' && mode === SUBMODULE_MODE) {
    listing.submodules.push(path);
  } else if (kind === 'file' || kind === 'link') {
    listing.listed.set(path, kind);
    if (tag === '?') listing.untracked.push(path);
    if (tag === 'S' && !kindOnDisk(`${root}/${path}`)) listing.sparse.set(path, { id, kind });
  }
}
