import { existsSync, realpathSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../common/errors.js';
import type { Host } from '../common/host.js';
import { fromDiskPath } from '../common/paths.js';
import { openBlobs } from './blobs.js';
import { createDiskSource, kindOnDisk } from './disk.js';
import { Git, GitError } from './git.js';
import { isListable, kindOfMode, refuseTooManyFiles, sortListing } from './listing.js';
import { createOverlaySource, type StoredFile } from './overlay.js';
import { listPlainFolder } from './plain-folder.js';
import { Snapshot, UNLISTED_FOLDERS } from './snapshot.js';

// biome-ignore format: a word list
const LIST_FILES = [
  'ls-files', '-z', '-t', '--stage', '--cached', '--deleted', '--others', '--exclude-standard', '--exclude=node_modules',
];

const SUBMODULE_MODE = '160000';

export interface Repository {
  readonly git: Git;
  /** Listed files that git does not track yet. */
  readonly untracked: readonly string[];
  /** Files that git tracks and that are gone from the disk. */
  readonly deleted: readonly string[];
  readonly submodules: readonly string[];
}

export interface WorkingTree {
  /** Its root is the repository's top folder, or the folder itself when there is no usable repository. */
  readonly snapshot: Snapshot;
  /** The folder that was asked for, as a path in the snapshot. */
  readonly scope: string;
  /** The repository, or the reason why there is none. */
  readonly repository: Repository | { readonly missing: string };
}

/**
 * Lists the files. Git is started before this returns, so the caller can do other work before it awaits the result.
 * `boundary` is the folder of an untrusted checkout: nothing outside it is read. In a container another user often
 * owns that checkout, so git is told to accept it. That is safe, because a pull request cannot write to `.git`.
 */
export async function openWorkingTree(folder: string, host: Host, boundary?: string): Promise<WorkingTree> {
  const asked = resolveRealFolder(folder);
  const realBoundary = boundary === undefined ? undefined : resolveRealFolder(boundary);
  const top = findRepositoryTop(asked);
  let missing = `${folder} is not in a git repository`;
  if (top !== undefined) {
    const git = new Git(
      top,
      host.env,
      realBoundary === undefined ? [] : [['safe.directory', top.replaceAll('\\', '/')]],
    );
    try {
      const tree = openRepository(git, await git.start(LIST_FILES), fromDiskPath(top, asked), realBoundary);
      if (tree.scope === '' || tree.snapshot.filesUnder(tree.scope).length > 0) return tree;
      missing = `git ignores everything in ${folder}`;
    } catch (error) {
      if (!(error instanceof GitError)) throw error;
      missing = error.message;
    }
  }
  const source = createDiskSource(asked, await listPlainFolder(asked));
  return {
    snapshot: new Snapshot(asked, source, { boundary: realBoundary }),
    scope: '',
    repository: { missing },
  };
}

function resolveRealFolder(folder: string): string {
  const real = existsSync(folder) ? realpathSync.native(resolve(folder)) : undefined;
  if (real !== undefined && kindOnDisk(real) === 'folder') return real;
  throw new InputError(`${folder} is not a folder. Give the folder that holds the project.`);
}

/** This looks on disk, which saves starting git once more. */
function findRepositoryTop(folder: string): string | undefined {
  if (existsSync(join(folder, '.git'))) return folder;
  return dirname(folder) === folder ? undefined : findRepositoryTop(dirname(folder));
}

function mentionsName(records: string, name: string): boolean {
  return records.includes(`${name}/`) || records.includes(`${name}\0`);
}

function openRepository(git: Git, records: string, scope: string, boundary: string | undefined): WorkingTree {
  const root = git.folder;
  const listed = new Map<string, 'file' | 'link'>();
  const sparse = new Map<string, StoredFile>();
  const untracked: string[] = [];
  const deleted: string[] = [];
  const submodules: string[] = [];
  // Nearly every repository has no path to leave out, and one search of all records is faster than one for each.
  const mayHaveUnlisted = [...UNLISTED_FOLDERS].some((name) => mentionsName(records, name));
  // Each record is `TAG MODE ID STAGE<tab>PATH`, or `? PATH` for an untracked file. The tag `R` marks a file that was
  // removed from the disk, and `S` one that a sparse checkout skips.
  for (const record of records.split('\0')) {
    const tag = record[0];
    const path = record.slice(tag === '?' ? 2 : record.indexOf('\t') + 1);
    if (tag === undefined || (mayHaveUnlisted && !isListable(path))) continue;
    const kind = tag === '?' ? kindOnDisk(`${root}/${path}`) : kindOfMode(record.slice(2, 8));
    if (tag === 'R') {
      listed.delete(path);
      deleted.push(path);
    } else if (tag !== '?' && record.startsWith(SUBMODULE_MODE, 2)) submodules.push(path);
    else if (kind === 'file' || kind === 'link') {
      listed.set(path, kind);
      if (tag === '?') untracked.push(path);
      if (tag === 'S' && !kindOnDisk(`${root}/${path}`))
        sparse.set(path, { id: record.split(' ')[2] as string, kind });
    }
  }
  const onDisk = createDiskSource(root, untracked.length > 0 ? sortListing(listed) : listed);
  refuseTooManyFiles(listed.size);
  const source = sparse.size > 0 ? createOverlaySource(onDisk, openBlobs(git, sparse), sparse) : onDisk;
  const confinement = { boundary: boundary ?? root, trustsIgnoredLinks: boundary === undefined };
  return {
    snapshot: new Snapshot(root, source, confinement, submodules),
    scope,
    repository: { git, untracked, deleted, submodules },
  };
}
