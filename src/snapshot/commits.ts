import type { FileChange } from '../model/graph.js';
import { openBlobs } from './blobs.js';
import { type Git, type GitCall, GitError } from './git.js';
import { isListable, kindOfMode } from './listing.js';
import { createOverlaySource, type StoredFile } from './overlay.js';
import { ScratchIndex } from './scratch-index.js';
import type { Snapshot } from './snapshot.js';
import type { Repository } from './working-tree.js';

interface Difference extends FileChange {
  /** The file that was at `before`. It is undefined for an added file or a submodule. */
  readonly stored?: StoredFile | undefined;
}

export interface CommitView {
  readonly snapshot: Snapshot;
  /** The changes from the commit to the working tree, with renames detected. */
  readonly changes: readonly FileChange[];
}

// `-l` raises the number of files above which git stops detecting edited renames. The default is 1,000 or less.
const DIFF_ARGS = [
  'diff',
  '--raw',
  '-z',
  '--no-abbrev',
  '--no-ext-diff',
  '--no-textconv',
  '--find-renames',
  '-l20000',
];

const WORKING_TREE_DIFF_ARGS = [...DIFF_ARGS, '--ignore-submodules=dirty'];

/** Opens a commit without checking it out. `commit` must be a full id. The caller can work while git compares the files. */
export async function openCommit(
  workingTree: Snapshot,
  { git, untracked }: Repository,
  commit: string,
): Promise<CommitView> {
  const scratch = new ScratchIndex(git);
  try {
    const refused = addToIndex(git, untracked, scratch.call);
    const output = await git.start([...WORKING_TREE_DIFF_ARGS, commit, '--'], scratch.call);
    return createView(workingTree, git, [...parseDifferences(output), ...refused]);
  } finally {
    scratch.remove();
  }
}

/**
 * Git compares a file with a commit only if the file is in the index. An untracked file need not be new, since the
 * commit may have it too. Returns as added the files that git refused, such as those outside a sparse checkout.
 */
function addToIndex(git: Git, paths: readonly string[], call: GitCall): Difference[] {
  if (paths.length === 0) return [];
  const add = ['add', '--intent-to-add', '--pathspec-from-file=-', '--pathspec-file-nul'];
  const env = { ...call.env, GIT_LITERAL_PATHSPECS: '1' };
  if (git.attempt(add, { input: paths.join('\0'), env }) !== undefined) return [];
  const indexed = new Set(git.text(['ls-files', '-z'], call).split('\0'));
  return paths.filter((path) => !indexed.has(path)).map((path) => ({ after: path }));
}

/** Like `openCommit`, but uncommitted changes on disk appear in the result too, and are not listed as changes. */
export function openCommitOverCheckout(
  workingTree: Snapshot,
  git: Git,
  commit: string,
  checkedOut: string,
): CommitView {
  return createView(workingTree, git, diffCommits(git, commit, checkedOut));
}

function diffCommits(git: Git, base: string, head: string): Difference[] {
  return parseDifferences(git.text([...DIFF_ARGS, '--ignore-submodules=none', base, head, '--']));
}

function createView(workingTree: Snapshot, git: Git, differences: readonly Difference[]): CommitView {
  const stored = new Map<string, StoredFile>();
  const removed = new Set<string>();
  for (const { before, after, stored: file } of differences) {
    if (before !== undefined && file) stored.set(before, file);
    if (after !== undefined && workingTree.isListed(after)) removed.add(after);
  }
  const source = createOverlaySource(workingTree.source, openBlobs(git, stored), stored, removed);
  return { snapshot: workingTree.withSource(source), changes: differences.map(toFileChange) };
}

/** Returns the full id of the commit that a name refers to, if the clone has it. */
export function resolveCommit(git: Git, name: string): string | undefined {
  // `rev-parse` has no `--end-of-options` before git 2.30, so a name that looks like an option is refused here.
  return name.startsWith('-')
    ? undefined
    : git.attempt(['rev-parse', '--verify', '--quiet', `${name}^{commit}`]);
}

/** Returns the commit at which `HEAD` branched off `ref`. Throws a `GitError` that says what to do. */
export function findMergeBase(git: Git, ref: string): string {
  const base = ref.startsWith('-') ? undefined : git.attempt(['merge-base', `${ref}^{commit}`, 'HEAD']);
  if (base) return base;
  if (!resolveCommit(git, ref))
    throw new GitError(`git knows no commit "${ref}". Check the spelling, or fetch it first.`);
  throw new GitError(
    `"${ref}" and HEAD share no history here. In a shallow clone, run "git fetch --unshallow".`,
  );
}

function toFileChange({ before, after }: Difference): FileChange {
  return { ...(before !== undefined && { before }), ...(after !== undefined && { after }) };
}

/** Each record is `:MODE MODE ID ID STATUS`, then a path, and for a rename a second path. */
function parseDifferences(raw: string): Difference[] {
  const fields = raw.split('\0');
  const differences: Difference[] = [];
  let index = 0;
  while (index + 1 < fields.length) {
    const [mode = '', , id = '', , status = ''] = (fields[index++] as string).slice(1).split(' ');
    const first = fields[index++] as string;
    const second = status.startsWith('R') ? (fields[index++] as string) : first;
    const before = status !== 'A' && isListable(first) ? first : undefined;
    const after = status !== 'D' && isListable(second) ? second : undefined;
    const kind = kindOfMode(mode);
    if (before !== undefined || after !== undefined)
      differences.push({ before, after, stored: kind && { id, kind } });
  }
  return differences;
}
