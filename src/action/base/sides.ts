// Opens the two sides of the comparison: the head, which is planned, and the base, which it is compared with.
import { InputError } from '../../common/errors.js';
import type { Host } from '../../common/host.js';
import type { BaseChoice } from '../../pipeline/base.js';
import { openCommit, openCommitOverCheckout } from '../../snapshot/commits.js';
import { type Git, GitError } from '../../snapshot/git.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { Repository, WorkingTree } from '../../snapshot/working-tree.js';
import { isPrivileged, type WorkflowEvent } from '../event/event.js';
import type { Api } from '../runner/api.js';
import { commitAt } from '../runner/json-fields.js';
import { findEventBase, findNamedBase, hasBase } from './event-base.js';
import { findEventHead, listEventCommits } from './event-head.js';
import { createRelocator, type Relocate } from './head-lines.js';
import { History } from './history.js';
import { findMergeBase, type Lookup } from './merge-base.js';
import { findOtherRepository } from './remote-url.js';

const NO_GIT_ADVICE = 'Run actions/checkout first, and in a container install git before that.';
const FETCH_ADVICE = 'Check that the token has "contents: read", or name a base with the input "base".';

export interface SidesRequest {
  readonly checkout: WorkingTree;
  readonly event: WorkflowEvent;
  /** The value of the input `base`. */
  readonly namedBase: string | undefined;
  readonly api: Api;
  readonly host: Host;
}

export interface Sides {
  readonly head: Snapshot;
  /** The commit that `head` shows, if that is known. */
  readonly commit?: string | undefined;
  readonly base: BaseChoice;
  /** After a push that is not compared with the branch's previous tip, this opens that tip. */
  readonly openPreviousTip?: (() => BaseChoice) | undefined;
  /** It is set when `head` is a test merge, whose line numbers may differ from the pull request's own. */
  readonly relocate?: Relocate | undefined;
}

/** A checkout that has a git repository and a commit. */
interface Clone {
  readonly snapshot: Snapshot;
  readonly repository: Repository;
  readonly checkedOut: string;
}

interface Head {
  readonly snapshot: Snapshot;
  readonly commit: string;
}

export async function findSides(request: SidesRequest): Promise<Sides> {
  const { checkout, event, namedBase, api, host } = request;
  const { repository, snapshot } = checkout;
  if (namedBase === undefined && !hasBase(event)) return { head: snapshot, base: undefined };
  if ('missing' in repository)
    return planWithoutBase(request, `Comparing needs git, and ${repository.missing}. ${NO_GIT_ADVICE}`);
  const history = new History(repository.git, host.env);
  const checkedOut = history.resolve('HEAD');
  if (!checkedOut) return planWithoutBase(request, 'The checkout has no commit. Run actions/checkout first.');

  const clone = { snapshot, repository, checkedOut };
  const other = checkedOut === event.commit ? undefined : readOtherRepository(repository.git, host);
  if (other === undefined) return compareEvent(request, clone, { history, api, trustsLocalBranches: true });
  const isFork = other.toLowerCase() === event.pullRequest?.headRepository?.toLowerCase();
  if (!isFork && !listEventCommits(event).includes(checkedOut))
    return compareOtherRepository(request, clone, history, other);
  // A fork's branches may be far behind, so branches and commits come from the workflow's own repository.
  const upstreamUrl = `${host.env.GITHUB_SERVER_URL?.replace(/\/$/, '')}/${host.env.GITHUB_REPOSITORY}`;
  const upstream = new History(repository.git, host.env, upstreamUrl);
  return compareEvent(request, clone, { history: upstream, api, trustsLocalBranches: false });
}

function readOtherRepository(git: Git, host: Host): string | undefined {
  return findOtherRepository(git.attempt(['config', '--get', 'remote.origin.url']) ?? '', host.env);
}

/** Plans the checkout with the verdict `unknown`. Under a privileged event the checkout is not the change at all. */
function planWithoutBase({ checkout, event }: SidesRequest, reason: string): Sides {
  if (isPrivileged(event)) throw new InputError(reason);
  return { head: checkout.snapshot, base: { missing: reason } };
}

async function compareEvent(
  { event, namedBase }: SidesRequest,
  clone: Clone,
  lookup: Lookup,
): Promise<Sides> {
  const { history } = lookup;
  const { snapshot, repository, checkedOut } = clone;
  const commit = findEventHead(history, event, checkedOut);
  const head =
    commit === checkedOut
      ? snapshot
      : openCommitOverCheckout(snapshot, repository.git, commit, checkedOut).snapshot;
  const planned = { snapshot: head, commit };
  const pullRequestHead = event.pullRequest?.head;
  const relocate =
    pullRequestHead && pullRequestHead !== commit
      ? createRelocator(history, repository.git, commit, pullRequestHead)
      : undefined;
  try {
    if (namedBase !== undefined) {
      const baseCommit = history.fetchCommit(await findNamedBase(lookup, event, namedBase, commit));
      // As with the CLI's `--base`, uncommitted files count as part of the change.
      const base =
        commit === checkedOut
          ? { commit: baseCommit, ...(await openCommit(snapshot, repository, baseCommit)) }
          : openBase(repository.git, baseCommit, planned);
      return { head, commit, base, relocate };
    }
    const baseCommit = history.fetchCommit(await findEventBase(lookup, event, commit));
    const previousTip = event.name === 'push' ? commitAt(event.payload, 'before') : undefined;
    const openPreviousTip =
      previousTip && previousTip !== baseCommit
        ? () => tryOpenBase(repository.git, history, previousTip, planned)
        : undefined;
    return { head, commit, base: openBase(repository.git, baseCommit, planned), openPreviousTip, relocate };
  } catch (error) {
    return { head, commit, base: describeMissingBase(error) };
  }
}

/** The event says nothing about an unrelated repository, so only the input `base` can name a base for it. */
async function compareOtherRepository(
  request: SidesRequest,
  { snapshot, repository, checkedOut }: Clone,
  history: History,
  name: string,
): Promise<Sides> {
  const { event, namedBase, host } = request;
  const reason =
    `The checkout is of ${name}, but the event is about ${host.env.GITHUB_REPOSITORY}. ` +
    'Run actions/checkout without "repository", or name an earlier commit with the input "base".';
  if (namedBase === undefined) return planWithoutBase(request, reason);
  try {
    const lookup = { history, api: undefined, trustsLocalBranches: true };
    const commit = history.fetchCommit(await findMergeBase(lookup, namedBase, checkedOut));
    if (commit === checkedOut && hasBase(event)) return planWithoutBase(request, reason);
    return {
      head: snapshot,
      commit: checkedOut,
      base: { commit, ...(await openCommit(snapshot, repository, commit)) },
    };
  } catch (error) {
    return { head: snapshot, commit: checkedOut, base: describeMissingBase(error) };
  }
}

/** What earlier steps did to the files is no part of the event's change, so the base is laid over the head. */
function openBase(git: Git, commit: string, head: Head): BaseChoice {
  return { commit, ...openCommitOverCheckout(head.snapshot, git, commit, head.commit) };
}

function tryOpenBase(git: Git, history: History, commit: string, head: Head): BaseChoice {
  try {
    return openBase(git, history.fetchCommit(commit), head);
  } catch (error) {
    return describeMissingBase(error);
  }
}

function describeMissingBase(error: unknown): BaseChoice {
  if (!(error instanceof GitError)) throw error;
  return { missing: `The base could not be fetched (${error.message.replace(/\.$/, '')}). ${FETCH_ADVICE}` };
}
