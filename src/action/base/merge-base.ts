// Finds the commit where the head branched off another one, even in a shallow clone.
import { GitError } from '../../snapshot/git.js';
import type { Api } from '../runner/api.js';
import { commitAt } from '../runner/json-fields.js';
import type { History } from './history.js';

// This matches what git forbids in a ref's name, and a leading dash. Such text must not reach a refspec or a URL.
const INVALID_REF = /^[-+/]|[\0- ~^:?*[\\\x7f]|\.\.|@\{/;
const WITH_ANCESTRY_SUFFIX = /^([^~^]+)((?:~\d{0,3}|\^)+)$/;

/** The places where commits and branches can be looked up. */
export interface Lookup {
  readonly history: History;
  /** It is undefined when the checkout is of an unrelated repository, which the API calls would not be about. */
  readonly api: Api | undefined;
  /** It is false when the clone's branches are a fork's or are out of date, so that `origin/main` would mislead. */
  readonly trustsLocalBranches: boolean;
}

/**
 * Finds the commit at which `head` branched off `name`. That is a branch, a tag or a commit, and may end in `~N`
 * or `^`. It asks the clone, then the API, then the remote. Throws a `GitError` when none of them knows.
 */
export async function findMergeBase(lookup: Lookup, name: string, head: string): Promise<string> {
  const { history, api } = lookup;
  const [, start, suffix] = WITH_ANCESTRY_SUFFIX.exec(name) ?? [];
  const ref = stripRefPrefix(name);
  if (ref === 'HEAD' || ref === head) return head;
  // `HEAD` means the commit that is planned, which may not be the one that is checked out.
  if (start === 'HEAD' && suffix) return followParents(history, head, suffix);
  const fromClone = history.isShallow() ? undefined : findInClone(lookup, name, head);
  if (fromClone) return fromClone;
  if (start && suffix) return followParents(history, await findMergeBase(lookup, start, head), suffix);
  if (INVALID_REF.test(ref)) throw new GitError(`"${name}" is not the name of a branch, tag or commit.`);

  const range = `${ref.split('/').map(encodeURIComponent).join('/')}...${head}`;
  const comparison = await api?.trySend('GET', `${api.repository}/compare/${range}?per_page=1`);
  const fromApi = commitAt(comparison, 'merge_base_commit.sha');
  if (fromApi) return fromApi;
  try {
    const fromRemote = history.findRemoteMergeBase(ref, head);
    if (fromRemote) return fromRemote;
    throw new GitError(`"${name}" and ${head} share no history.`);
  } catch (error) {
    // The remote does not know a commit or a branch that an earlier step made.
    const fromShallowClone = error instanceof GitError ? findInClone(lookup, name, head) : undefined;
    if (fromShallowClone) return fromShallowClone;
    throw error;
  }
}

/** Returns the name by which the remote knows a branch: `main` for `origin/main`. */
export function stripRefPrefix(name: string): string {
  return name.replace(/^(?:refs\/remotes\/)?origin\/|^refs\/heads\//, '');
}

function findInClone(
  { history, trustsLocalBranches }: Lookup,
  name: string,
  head: string,
): string | undefined {
  const remoteBranch = `refs/remotes/origin/${stripRefPrefix(name)}`;
  if (!trustsLocalBranches && history.resolve(remoteBranch)) return undefined;
  return history.findLocalMergeBase(remoteBranch, head) ?? history.findLocalMergeBase(name, head);
}

/** Applies a suffix such as `~2^` to a commit, fetching one parent at a time. */
function followParents(history: History, commit: string, suffix: string): string {
  let current = commit;
  for (const [, digits] of suffix.matchAll(/[~^](\d*)/g)) {
    const generations = Number(digits || 1);
    for (let index = 0; index < generations; index++) {
      const [parent] = history.readParents(current);
      if (!parent) throw new GitError(`the commit ${current} has no parent.`);
      current = parent;
    }
  }
  return current;
}
