import { existsSync, realpathSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../common/errors.js';
import type { Host } from '../common/host.js';
import { fromDiskPath } from '../common/paths.js';
import { openBlobs } from './blobs.js';
import { createDiskSource, kindOnDisk } from './disk.js';
import { Git, GitError } from './git.js';
import { type GitListing, listWithGit } from './git-listing.js';
import { refuseTooManyFiles, sortListing } from './listing.js';
import { createOverlaySource } from './overlay.js';
import { listPlainFolder } from './plain-folder.js';
import { Snapshot } from './snapshot.js';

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
      const tree = openRepository(git, await listWithGit(git), fromDiskPath(top, asked), realBoundary);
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

function openRepository(
  git: Git,
  listing: GitListing,
  scope: string,
  boundary: string | undefined,
): WorkingTree {
  const root = git.folder;
  const { listed, sparse, untracked, deleted, submodules } = listing;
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
