// Finds the commit that the working tree is compared with.
import type { PlanningContext } from '../projects/planning-context.js';
import { findMergeBase, openCommit } from '../snapshot/commits.js';
import { GitError } from '../snapshot/git.js';
import type { Base } from './compare.js';

/** A base, or the reason why it could not be read, or `undefined` when there is nothing to compare with. */
export type BaseChoice = Base | { readonly missing: string } | undefined;

/**
 * Opens the merge base of `ref` and `HEAD`, to be compared with the working tree. Pass the promise to `reviewChange`,
 * which plans the head while git compares the files.
 */
export async function openBaseAtRef(
  { snapshot, repository, host }: PlanningContext,
  ref: string | undefined,
): Promise<BaseChoice> {
  if (ref === undefined) return undefined;
  if ('missing' in repository) return { missing: `Comparing needs git, and ${repository.missing}.` };
  host.progress('Asking git what changed');
  try {
    const commit = findMergeBase(repository.git, ref);
    return { commit, ...(await openCommit(snapshot, repository, commit)) };
  } catch (error) {
    if (error instanceof GitError) return { missing: error.message };
    throw error;
  }
}
