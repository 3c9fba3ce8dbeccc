import { GitError } from '../../snapshot/git.js';
import { commitAt, type PullRequest, textAt, valueAt, type WorkflowEvent } from '../event/event.js';
import { info } from '../runner/log.js';
import { type Lookup, mergeBaseOf, plainRef } from './merge-base.js';

/** Whether the event has a base by nature. A schedule, a new branch and a deleted one have none. */
export function hasBase({ name, payload, pullRequest }: WorkflowEvent): boolean {
  if (name === 'push')
    return commitAt(payload, 'before') !== undefined && valueAt(payload, 'deleted') !== true;
  return name === 'merge_group' || name.startsWith('pull_request') || pullRequest !== undefined;
}

/** The commit to compare `head` with, for an event that has one. Throws a `GitError` when it cannot be had. */
export async function baseOfEvent(lookup: Lookup, event: WorkflowEvent, head: string): Promise<string> {
  const { name, payload, pullRequest } = event;
  if (pullRequest) return baseOfPullRequest(lookup, event, pullRequest, head);
  const named = commitAt(payload, name === 'push' ? 'before' : 'merge_group.base_sha');
  if (!named) throw new GitError(`the ${name} event names no base commit.`);
  try {
    return lookup.history.obtain(named);
  } catch (error) {
    // After a force push the old tip may be gone. A side branch can still be compared with where it began.
    const trunk = textAt(payload, 'repository.default_branch');
    if (name !== 'push' || !trunk || textAt(payload, 'ref') === `refs/heads/${trunk}`) throw error;
    info(`The commit before the push is gone, so the branch is compared with where it left ${trunk}.`);
    return mergeBaseOf(lookup, `refs/heads/${trunk}`, head);
  }
}

/** The base for the input `base`. A push to the very branch that it names would otherwise have changed nothing. */
export async function namedBase(
  lookup: Lookup,
  event: WorkflowEvent,
  name: string,
  head: string,
): Promise<string> {
  const isPushedBranch =
    event.name === 'push' && textAt(event.payload, 'ref') === `refs/heads/${plainRef(name)}`;
  const commit = await mergeBaseOf(lookup, name, head);
  return isPushedBranch && commit === head && hasBase(event) ? baseOfEvent(lookup, event, head) : commit;
}

async function baseOfPullRequest(
  lookup: Lookup,
  event: WorkflowEvent,
  pullRequest: PullRequest,
  head: string,
): Promise<string> {
  const { baseBranch, baseCommit, state } = pullRequest;
  if (head !== pullRequest.head) {
    const parent = parentOnBaseBranch(lookup, event, pullRequest, head);
    if (parent) return parent;
  }
  // The branch comes first, as `baseCommit` may be older than what the pull request has merged in.
  // Once merged, though, the branch holds the pull request itself.
  const branch = baseBranch && state !== 'merged' ? `refs/heads/${baseBranch}` : undefined;
  let fault: unknown = new GitError('the pull request names no base.');
  for (const name of [branch, baseCommit]) {
    try {
      if (name) return await mergeBaseOf(lookup, name, head);
    } catch (error) {
      fault = error;
    }
  }
  throw fault;
}

/** The first parent of the commit that brings the pull request into its base branch, if `head` is or follows one. */
function parentOnBaseBranch(
  { history }: Lookup,
  event: WorkflowEvent,
  { head: tip, state, commits }: PullRequest,
  head: string,
): string | undefined {
  const [first, second] = history.parentsOf(head);
  const isEventCommit = head === event.commit;
  if (second !== undefined && (second === tip || isEventCommit)) return first;
  if (isEventCommit) {
    // After a rebase of several commits, the parent is one of the pull request's own.
    const isRebased = (): boolean =>
      commits !== 1 && (!tip || history.authorshipOf(tip) === history.authorshipOf(head));
    return state === 'merged' && !isRebased() ? first : undefined;
  }
  // An earlier step may have committed on top of the test merge.
  const merge = event.commit;
  if (!merge || merge === tip || history.localMergeBase(merge, head) !== merge) return undefined;
  const parents = history.parentsOf(merge);
  return parents[1] === tip ? parents[0] : undefined;
}
