import { GitError } from '../../snapshot/git.js';
import { commitAt } from '../event/event.js';
import type { Api } from '../runner/api.js';
import type { History } from './remote.js';

// What git forbids in a ref's name, and a leading dash. Such text never reaches a refspec or a URL.
const NOT_A_REF = /^[-+/]|[\0- ~^:?*[\\\x7f]|\.\.|@\{/;

export interface Lookup {
  readonly history: History;
  readonly api: Api;
}

/** Where `head` left `name`: a branch, a tag, a commit, or any of them with `~N` or `^`. Throws a `GitError`. */
export async function mergeBaseOf(lookup: Lookup, name: string, head: string): Promise<string> {
  const { history, api } = lookup;
  const ref = plainRef(name);
  const locally = (): string | undefined =>
    history.localMergeBase(`refs/remotes/origin/${ref}`, head) ?? history.localMergeBase(name, head);
  const known = history.isShallow() ? undefined : locally();
  if (known) return known;
  const [, start, steps] = /^([^~^]+)((?:~\d{0,3}|\^)+)$/.exec(name) ?? [];
  if (start && steps) return ancestorOf(history, await mergeBaseOf(lookup, start, head), steps);
  if (ref === 'HEAD' || ref === head) return head;
  if (NOT_A_REF.test(ref)) throw new GitError(`"${name}" is not the name of a branch, tag or commit.`);

  const range = `${ref.split('/').map(encodeURIComponent).join('/')}...${head}`;
  const compared = await api.ask('GET', `${api.repository}/compare/${range}?per_page=1`);
  const answered = commitAt(compared, 'merge_base_commit.sha');
  if (answered) return answered;
  try {
    const found = history.remoteMergeBase(ref, head);
    if (found) return found;
    throw new GitError(`"${name}" and ${head} share no history.`);
  } catch (error) {
    const guess = error instanceof GitError ? locally() : undefined;
    if (guess) return guess;
    throw error;
  }
}

/** As the remote knows it: `main` for `origin/main`. */
export function plainRef(name: string): string {
  return name.replace(/^(?:refs\/remotes\/)?origin\/|^refs\/heads\//, '');
}

function ancestorOf(history: History, commit: string, steps: string): string {
  let at = commit;
  for (const [, times] of steps.matchAll(/[~^](\d*)/g)) {
    for (let left = Number(times || 1); left > 0; left--) {
      const [parent] = history.parentsOf(at);
      if (!parent) throw new GitError(`the commit ${at} has no parent.`);
      at = parent;
    }
  }
  return at;
}
