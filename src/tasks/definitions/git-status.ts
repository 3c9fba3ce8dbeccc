import { getOrCreate } from '../../common/collections.js';
import { isInside, joinPath } from '../../common/paths.js';
import type { WorkingTree } from '../../snapshot/working-tree.js';
import type { GitStatus } from '../engine/task.js';

/** What git makes of a path that is relative to the scope. */
export function createGitStatus({ snapshot, scope, repository }: WorkingTree): (path: string) => GitStatus {
  const known = new Map<string, GitStatus>();
  const untracked = 'missing' in repository ? undefined : new Set(repository.untracked);
  const submodules = 'missing' in repository ? [] : repository.submodules;
  return (local: string): GitStatus =>
    getOrCreate(known, local, () => {
      const path = joinPath(scope, local);
      if (snapshot.isListed(path)) return !untracked || untracked.has(path) ? 'untracked' : 'tracked';
      // A submodule's files are not listed, and any of them may be a source.
      return submodules.some((folder) => isInside(folder, path)) ? 'untracked' : 'ignored';
    });
}
