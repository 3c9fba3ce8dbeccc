import { copyFileSync, existsSync, mkdtempSync, rmSync, statSync, utimesSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { FileChange } from '../model/graph.js';
import { blobContent } from './blobs.js';
import { type Git, type GitCall, GitError } from './git.js';
import { isListable, kindOfMode } from './listing.js';
import { overlaySource, type StoredFile } from './overlay.js';
import type { Snapshot } from './snapshot.js';
import type { Repository } from './working-tree.js';

interface Difference extends FileChange {
  /** What stood at `before`. Nothing for an added file or a submodule. */
  readonly stored?: StoredFile | undefined;
}

export interface CommitView {
  readonly snapshot: Snapshot;
  /** From the commit to the working tree, renames followed. */
  readonly changes: readonly FileChange[];
}

// `-l` lifts the bound past which git stops looking for edited renames; its default is 1,000 or less.
const DIFF = [
  'diff',
  '--raw',
  '-z',
  '--no-abbrev',
  '--no-ext-diff',
  '--no-textconv',
  '--find-renames',
  '-l20000',
];

/** A commit, read without a checkout. `commit` is a full id. */
export function openCommit(workingTree: Snapshot, repository: Repository, commit: string): CommitView {
  const { git, untracked } = repository;
  const differences = withScratchIndex(git, (call) => {
    if (untracked.length > 0) {
      // Only a file that the index knows can be seen as the new name of another.
      const add = ['add', '--intent-to-add', '--pathspec-from-file=-', '--pathspec-file-nul'];
      git.attempt(add, { input: untracked.join('\0'), env: { ...call.env, GIT_LITERAL_PATHSPECS: '1' } });
    }
    return parseDifferences(git.text([...DIFF, '--ignore-submodules=dirty', commit, '--'], call));
  });
  const seen = new Set(differences.map((difference) => difference.after));
  for (const path of untracked) if (!seen.has(path)) differences.push({ after: path });
  return viewOf(workingTree, git, differences);
}

/** Like `openCommit`, but only what was committed counts: whatever else is on disk, both sides hold. */
export function openCommitBeside(
  workingTree: Snapshot,
  git: Git,
  commit: string,
  checkedOut: string,
): CommitView {
  return viewOf(workingTree, git, differencesBetween(git, commit, checkedOut));
}

export function changesBetween(git: Git, base: string, head: string): FileChange[] {
  return differencesBetween(git, base, head).map(pathsOnly);
}

function differencesBetween(git: Git, base: string, head: string): Difference[] {
  return parseDifferences(git.text([...DIFF, '--ignore-submodules=none', base, head, '--']));
}

function viewOf(workingTree: Snapshot, git: Git, differences: readonly Difference[]): CommitView {
  const stored = new Map<string, StoredFile>();
  const removed = new Set<string>();
  for (const { before, after, stored: file } of differences) {
    if (before !== undefined && file) stored.set(before, file);
    if (after !== undefined && workingTree.isListed(after)) removed.add(after);
  }
  const source = overlaySource(workingTree.source, blobContent(git, stored), stored, removed);
  return { snapshot: workingTree.withSource(source), changes: differences.map(pathsOnly) };
}

/** The commit at which `HEAD` left `ref`. Throws a `GitError` that says what to do. */
export function findMergeBase(git: Git, ref: string): string {
  const commit = git.attempt(['rev-parse', '--verify', '--quiet', '--end-of-options', `${ref}^{commit}`]);
  if (!commit) throw new GitError(`git knows no commit "${ref}". Check the spelling, or fetch it first.`);
  const base = git.attempt(['merge-base', commit, 'HEAD']);
  if (base) return base;
  throw new GitError(
    `"${ref}" and HEAD share no history here. In a shallow clone, run "git fetch --unshallow".`,
  );
}

function pathsOnly({ before, after }: Difference): FileChange {
  return { ...(before !== undefined && { before }), ...(after !== undefined && { after }) };
}

/** `git diff` refreshes the index, and the user's must stay as it is. */
function withScratchIndex<Result>(git: Git, use: (call: GitCall) => Result): Result {
  const usual = join(git.folder, '.git', 'index');
  const index = existsSync(usual)
    ? usual
    : resolve(git.folder, git.text(['rev-parse', '--git-path', 'index']).trim());
  const scratch = mkdtempSync(join(tmpdir(), 'buildplan-'));
  const copy = join(scratch, 'index');
  try {
    if (existsSync(index)) {
      copyFileSync(index, copy);
      // Git distrusts entries as new as the index file, which is how it notices an edit within the same instant.
      const { atime, mtime } = statSync(index);
      utimesSync(copy, atime, mtime);
    }
    return use({
      env: { GIT_INDEX_FILE: copy },
      config: [
        ['diff.autoRefreshIndex', 'true'],
        ['core.splitIndex', 'false'],
      ],
    });
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** Records are `:MODE MODE ID ID STATUS`, a path, and for a rename a second path. */
function parseDifferences(raw: string): Difference[] {
  const fields = raw.split('\0');
  const differences: Difference[] = [];
  for (let at = 0; at + 1 < fields.length; ) {
    const [mode = '', , id = '', , status = ''] = (fields[at++] as string).slice(1).split(' ');
    const first = fields[at++] as string;
    const second = status.startsWith('R') ? (fields[at++] as string) : first;
    const before = status !== 'A' && isListable(first) ? first : undefined;
    const after = status !== 'D' && isListable(second) ? second : undefined;
    const kind = kindOfMode(mode);
    if (before !== undefined || after !== undefined)
      differences.push({ before, after, stored: kind && { id, kind } });
  }
  return differences;
}
