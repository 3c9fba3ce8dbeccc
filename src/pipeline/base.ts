// Finds the commit that the working tree is compared with.
import type { PlanningContext } from '../projects/planning-context.js';
import { findMergeBase, openCommit } from '../snapshot/commits.js';
import { GitError } from '../snapshot/git.js';
import type { Base } from './compare.js';

/** A base, or the reason why it could not be read, or `undefined` when there is nothing to compare with. */
export type BaseChoice = Base | { readonly missing: string } | undefined;

/** Opens the merge base of `ref` and `HEAD`, to be compared with the working tree. */
export function openBaseAtRef(
  { snapshot, repository, host }: PlanningContext,
  ref: string | undefined,
): BaseChoice {
  if (ref === undefined) return undefined;
  if ('missing' in repository) return { missing: `Comparing needs git, and ${repository.missing}.` };
  host.progress('Asking git what changed');
  try {
    const commit = findMergeBase(repository.git, ref);
    return { commit, ...openCommit(snapshot, repository, commit) };
  } catch (error) {
    if (error instanceof GitError) return { missing: error.message };
    throw error;
  }
}
