// Decides which commit the planned commit is compared with.
import { GitError } from '../../snapshot/git.js';
import type { PullRequest, WorkflowEvent } from '../event/event.js';
import { commitAt, textAt, valueAt } from '../runner/json-fields.js';
import { info } from '../runner/log.js';
import type { History } from './history.js';
import { findMergeBase, type Lookup, stripRefPrefix } from './merge-base.js';

/** A schedule, a manual run, a new branch and a deleted branch have no base. */
export function hasBase({ name, payload, pullRequest }: WorkflowEvent): boolean {
  if (name === 'push')
    return commitAt(payload, 'before') !== undefined && valueAt(payload, 'deleted') !== true;
  return name === 'merge_group' || name.startsWith('pull_request') || pullRequest !== undefined;
}

/** Finds the base of an event that has one. Throws a `GitError` when it cannot be found. */
export async function findEventBase(lookup: Lookup, event: WorkflowEvent, head: string): Promise<string> {
  const { name, payload, pullRequest } = event;
  if (pullRequest) return findPullRequestBase(lookup, event, pullRequest, head);
  const named = commitAt(payload, name === 'push' ? 'before' : 'merge_group.base_sha');
  if (!named) throw new GitError(`the ${name} event names no base commit.`);
  return name === 'push' ? findPushBase(lookup, event, named, head) : named;
}

/** Finds the base for the input `base`. */
export async function findNamedBase(
  lookup: Lookup,
  event: WorkflowEvent,
  name: string,
  head: string,
): Promise<string> {
  const mergeBase = await findMergeBase(lookup, name, head);
  if (mergeBase !== head || !hasBase(event)) return mergeBase;
  // The named branch already holds the change. Comparing a commit with itself would pass anything.
  const branch = stripRefPrefix(name);
  const wasPushed = event.name === 'push' && textAt(event.payload, 'ref') === `refs/heads/${branch}`;
  const wasMergedInto = event.pullRequest?.state === 'merged' && event.pullRequest.baseBranch === branch;
  return wasPushed || wasMergedInto ? findEventBase(lookup, event, head) : mergeBase;
}

/**
 * A push is compared with the tip before it. But a rebase onto the default branch, or a merge of it, also brings
 * other people's commits. Such a push is compared with the commit where the branch leaves the default branch.
 */
async function findPushBase(
  lookup: Lookup,
  { payload }: WorkflowEvent,
  before: string,
  head: string,
): Promise<string> {
  const defaultBranch = textAt(payload, 'repository.default_branch');
  if (!defaultBranch || textAt(payload, 'ref') === `refs/heads/${defaultBranch}`) return before;
  const branchPoint = await tryFindMergeBase(lookup, `refs/heads/${defaultBranch}`, head);
  if (branchPoint === undefined || branchPoint === before) return before;
  const isForced = valueAt(payload, 'forced') === true;
  const hasSameBranchPoint = async (): Promise<boolean> =>
    (await tryFindMergeBase(lookup, before, branchPoint)) === branchPoint;
  if (!isForced && (await hasSameBranchPoint())) return before;
  info(
    `The push was forced or brought in commits of ${defaultBranch}, so the branch is compared with the commit where it leaves ${defaultBranch}.`,
  );
  return branchPoint;
}

function tryFindMergeBase(lookup: Lookup, name: string, head: string): Promise<string | undefined> {
  return findMergeBase(lookup, name, head).catch((error: unknown) => {
    if (error instanceof GitError) return undefined;
    throw error;
  });
}

async function findPullRequestBase(
  lookup: Lookup,
  event: WorkflowEvent,
  pullRequest: PullRequest,
  head: string,
): Promise<string> {
  const { history } = lookup;
  const { baseBranch, baseCommit, state } = pullRequest;
  if (head !== pullRequest.head) {
    const parent = findParentOnBaseBranch(history, event, pullRequest, head);
    if (parent) return parent;
  }
  // The branch is tried first, because `baseCommit` may be older than what the pull request has merged in.
  // After the pull request is merged, though, the branch holds the pull request itself.
  if (baseBranch && state !== 'merged') {
    const isUpToDate = !baseCommit || history.isAncestor(baseCommit, `refs/remotes/origin/${baseBranch}`);
    const trustsLocalBranches = lookup.trustsLocalBranches && isUpToDate;
    try {
      const mergeBase = await findMergeBase(
        { ...lookup, trustsLocalBranches },
        `refs/heads/${baseBranch}`,
        head,
      );
      // When an old run is repeated, the branch may have gained the pull request since the event.
      if (mergeBase !== head || !baseCommit) return mergeBase;
    } catch (error) {
      if (!baseCommit) throw error;
    }
  }
  if (!baseCommit) throw new GitError('the pull request names no base.');
  return findMergeBase(lookup, baseCommit, head);
}

/** If `head` merges the pull request into its base branch, or follows such a merge, returns the first parent. */
function findParentOnBaseBranch(
  history: History,
  event: WorkflowEvent,
  pullRequest: PullRequest,
  head: string,
): string | undefined {
  const [first, second] = history.readParents(head);
  const isEventCommit = head === event.commit;
  if (second !== undefined && (second === pullRequest.head || isEventCommit)) return first;
  if (isEventCommit) {
    const isSingleCommit = pullRequest.state === 'merged' && !isRebaseOfSeveral(history, pullRequest, head);
    return isSingleCommit ? first : undefined;
  }
  // An earlier step may have merged in a newer base branch, which the test merge's parent would not hold.
  if (second !== undefined) return undefined;
  // An earlier step may have committed on top of the test merge.
  const testMerge = event.commit;
  if (!testMerge || testMerge === pullRequest.head || !history.isAncestor(testMerge, head)) return undefined;
  const [baseParent, headParent] = history.readParents(testMerge);
  return headParent === pullRequest.head ? baseParent : undefined;
}

/** After "Rebase and merge" of several commits, the parent of `merged` is one of the pull request's own. */
function isRebaseOfSeveral(history: History, { head, commitCount }: PullRequest, merged: string): boolean {
  if (commitCount === 1) return false;
  return !head || history.readAuthorLine(head) === history.readAuthorLine(merged);
}
