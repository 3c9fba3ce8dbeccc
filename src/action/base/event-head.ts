// Decides which commit is planned. A workflow can check out anything, but the verdict must be about the event.
import { InputError } from '../../common/errors.js';
import { GitError } from '../../snapshot/git.js';
import { isPrivileged, type WorkflowEvent } from '../event/event.js';
import { info } from '../runner/log.js';
import type { History } from './history.js';

/** Returns `checkedOut` if it holds the event's change. Otherwise it fetches and returns the event's own commit. */
export function findEventHead(history: History, event: WorkflowEvent, checkedOut: string): string {
  const candidates = listEventCommits(event);
  if (candidates.length === 0) {
    if (event.pullRequest) throw new InputError('The event names no head commit for the pull request.');
    return checkedOut;
  }
  if (holdsEventChange(history, event, checkedOut)) return checkedOut;
  const head = fetchFirstAvailable(history, candidates);
  info(`The checkout is at ${checkedOut}, so the event's own commit ${head} is planned from git objects.`);
  return head;
}

/** Returns the commits that hold the event's change, the best one first. A schedule or a manual run has none. */
export function listEventCommits(event: WorkflowEvent): string[] {
  const { name, commit, pullRequest } = event;
  const commits: (string | undefined)[] = [];
  const isAboutChange = pullRequest !== undefined || name === 'push' || name === 'merge_group';
  // Under a privileged event, `GITHUB_SHA` is the tip of the default branch and does not hold the change.
  const lacksChange =
    isPrivileged(event) || (pullRequest?.state === 'open' && commit === pullRequest.baseCommit);
  if (isAboutChange && !lacksChange) commits.push(commit);
  commits.push(pullRequest?.head);
  return commits.filter((id) => id !== undefined);
}

function holdsEventChange(history: History, event: WorkflowEvent, checkedOut: string): boolean {
  const commits = listEventCommits(event);
  if (commits.includes(checkedOut)) return true;
  // GitHub makes the test merge again whenever the base branch moves, and any of those merges will do.
  const pullRequestHead = event.pullRequest?.head;
  if (pullRequestHead && history.readParents(checkedOut)[1] === pullRequestHead) return true;
  if (isPrivileged(event)) return false;
  // An earlier step may have committed on top. A later commit from the remote belongs to another event.
  const isOnTop = commits.some((commit) => history.isAncestor(commit, checkedOut));
  return isOnTop && !history.isOnRemoteBranch(checkedOut);
}

function fetchFirstAvailable(history: History, commits: readonly string[]): string {
  let reason = '';
  for (const commit of commits) {
    try {
      return history.fetchCommit(commit);
    } catch (error) {
      if (!(error instanceof GitError)) throw error;
      reason = error.message;
    }
  }
  throw new InputError(
    `The checkout does not hold this event's change, and ${commits[0]} could not be fetched (${reason}). ` +
      'Check that the token has "contents: read", or run actions/checkout without "ref".',
  );
}
