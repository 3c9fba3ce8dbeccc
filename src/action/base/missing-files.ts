// Files that both sides share are read from the disk, so one that is missing there can hide a cycle.
import { InputError } from '../../common/errors.js';
import type { Host } from '../../common/host.js';
import { isInside } from '../../common/paths.js';
import { count } from '../../common/wording.js';
import { kindOnDisk } from '../../snapshot/disk.js';
import type { WorkingTree } from '../../snapshot/working-tree.js';

/** Throws when the checkout is empty or did not finish. Warns when an earlier step deleted some of its files. */
export function checkForMissingFiles(checkout: WorkingTree, host: Host): void {
  const { snapshot, scope, repository } = checkout;
  if (isUnfinished(checkout)) {
    throw new InputError(
      `The checkout in ${snapshot.root} is empty or did not finish. Run actions/checkout first, and check that it succeeds.`,
    );
  }
  const deleted = 'missing' in repository ? [] : repository.deleted.filter((path) => isInside(scope, path));
  if (deleted.length === 0) return;
  host.warn(
    `The checkout lacks ${count(deleted.length, 'file')} of its commit, such as ${deleted[0]}, so a cycle ` +
      'through a missing file is not found. Run buildplan before the step that deletes them.',
  );
}

/** Git writes its index last, so after a failed checkout no file counts as tracked. */
function isUnfinished({ snapshot, repository }: WorkingTree): boolean {
  if ('missing' in repository) return snapshot.namesIn('').length === 0;
  if (snapshot.files.length > repository.untracked.length) return false;
  const committed = repository.git.attempt(['ls-tree', '-r', '-z', '--name-only', 'HEAD']);
  if (committed === undefined) return snapshot.files.length === 0;
  return committed.split('\0').some((path) => path !== '' && !kindOnDisk(snapshot.diskPath(path)));
}
