import { InputError } from '../../common/errors.js';
import type { Host } from '../../common/host.js';
import type { BaseChoice } from '../../pipeline/base.js';
import { type CommitView, changesBetween, openCommit, openCommitBeside } from '../../snapshot/commits.js';
import { GitError } from '../../snapshot/git.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { Repository, WorkingTree } from '../../snapshot/working-tree.js';
import { isPrivileged, type WorkflowEvent } from '../event/event.js';
import type { Api } from '../runner/api.js';
import { baseOfEvent, hasBase, namedBase } from './base.js';
import { headPlaces, type Relocate } from './head-lines.js';
import { History } from './remote.js';

const NO_GIT_ADVICE = 'Run actions/checkout first, and in a container install git before that.';
const FETCH_ADVICE = 'Check that the token has "contents: read", or name a base with the input "base".';

export interface SidesRequest {
  readonly checkout: WorkingTree;
  readonly event: WorkflowEvent;
  /** The input `base`. */
  readonly named: string | undefined;
  readonly api: Api;
  readonly host: Host;
}

/** The two states to compare. */
export interface Sides {
  readonly head: Snapshot;
  /** The commit that `head` shows, where that is known. */
  readonly commit?: string | undefined;
  readonly base: BaseChoice;
  /** Set when `head` is a test merge, whose lines may differ from the pull request's own. */
  readonly relocate?: Relocate | undefined;
}

export async function findSides(request: SidesRequest): Promise<Sides> {
  const { checkout, event, named } = request;
  const { repository, snapshot } = checkout;
  if (named === undefined && !hasBase(event)) return { head: snapshot, base: undefined };
  if (!('missing' in repository)) return sidesFromGit(request, repository);
  const missing = `Comparing needs git, and ${repository.missing}. ${NO_GIT_ADVICE}`;
  if (isPrivileged(event)) throw new InputError(missing);
  return { head: snapshot, base: { missing } };
}

async function sidesFromGit(request: SidesRequest, repository: Repository): Promise<Sides> {
  const { checkout, event, named, api, host } = request;
  const { git } = repository;
  const history = new History(git, host.env);
  const checkedOut = history.resolve('HEAD');
  if (!checkedOut) {
    const missing = 'The checkout has no commit. Run actions/checkout first.';
    if (isPrivileged(event)) throw new InputError(missing);
    return { head: checkout.snapshot, base: { missing } };
  }
  // What earlier steps wrote is no part of an event's change, so both sides hold it.
  const beside = (commit: string): CommitView => openCommitBeside(checkout.snapshot, git, commit, checkedOut);
  const tip = commitUnderReview(history, event, checkedOut);
  const isOnDisk = tip === checkedOut;
  const head = isOnDisk ? checkout.snapshot : beside(tip).snapshot;
  try {
    const lookup = { history, api };
    const commit = history.obtain(
      await (named === undefined ? baseOfEvent(lookup, event, tip) : namedBase(lookup, event, named, tip)),
    );
    const { snapshot, changes } =
      named !== undefined && isOnDisk ? openCommit(checkout.snapshot, repository, commit) : beside(commit);
    const base = { commit, snapshot, changes: isOnDisk ? changes : changesBetween(git, commit, tip) };
    const own = event.pullRequest?.head;
    return {
      head,
      commit: tip,
      base,
      relocate: own && own !== tip ? headPlaces(history, git, tip, own) : undefined,
    };
  } catch (error) {
    if (!(error instanceof GitError)) throw error;
    const missing = `The base could not be had (${error.message.replace(/\.$/, '')}). ${FETCH_ADVICE}`;
    return { head, commit: tip, base: { missing } };
  }
}

/** The pull request's head, fetched, when the event's checkout does not hold the pull request. */
function commitUnderReview(history: History, event: WorkflowEvent, checkedOut: string): string {
  if (!isPrivileged(event) || !event.pullRequest) return checkedOut;
  const { head } = event.pullRequest;
  if (!head) throw new InputError('The event names no head commit for the pull request.');
  return history.parentsOf(checkedOut)[1] === head ? checkedOut : history.obtain(head);
}
