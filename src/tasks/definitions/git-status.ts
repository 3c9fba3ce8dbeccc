import { getOrCreate } from '../../common/collections.js';
import { isInside, joinPath } from '../../common/paths.js';
import type { WorkingTree } from '../../snapshot/working-tree.js';
import type { GitStatus } from '../engine/task.js';

/** Returns a function that gives the git status of a path that is relative to the scope. */
export function createGitStatus({ snapshot, scope, repository }: WorkingTree): (path: string) => GitStatus {
  const statuses = new Map<string, GitStatus>();
  const untracked = 'missing' in repository ? undefined : new Set(repository.untracked);
  const findStatus = (path: string): GitStatus => {
    // Without a repository, every listed file counts as untracked.
    if (snapshot.isListed(path)) return !untracked || untracked.has(path) ? 'untracked' : 'tracked';
    // A submodule's files are not listed, and any of them may be a source.
    return snapshot.submodules.some((folder) => isInside(folder, path)) ? 'untracked' : 'ignored';
  };
  return (localPath) => getOrCreate(statuses, localPath, () => findStatus(joinPath(scope, localPath)));
}
