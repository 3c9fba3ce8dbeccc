// Files that both sides share are read from the disk, so one that an earlier step deleted or overwrote can hide a cycle.
import { InputError } from '../../common/errors.js';
import type { Host } from '../../common/host.js';
import { isInside } from '../../common/paths.js';
import { count } from '../../common/wording.js';
import { kindOnDisk } from '../../snapshot/disk.js';
import type { WorkingTree } from '../../snapshot/working-tree.js';
import type { Sides } from './sides.js';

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

/** Warns when an earlier step overwrote a file of the change, as `git checkout main -- .` does. */
export function checkForOverwrittenFiles(
  { repository, scope }: WorkingTree,
  { head, base }: Sides,
  host: Host,
): void {
  if ('missing' in repository || !base || 'missing' in base) return;
  const status = [
    'status',
    '--porcelain',
    '--branch',
    '-z',
    '--untracked-files=no',
    '--no-renames',
    '--ignore-submodules',
  ];
  // Each record is two status letters, a space and a path. The branch's record comes first, so trimming harms no other.
  const edited = new Set(
    repository.git
      .attempt(status)
      ?.split('\0')
      .map((record) => record.slice(3)),
  );
  const overwritten = base.changes
    .flatMap(({ after }) => after ?? [])
    .filter(
      (path) =>
        edited.has(path) &&
        isInside(scope, path) &&
        head.isListed(path) &&
        head.source.versionOf(path) === '',
    );
  if (overwritten.length === 0) return;
  host.warn(
    `An earlier step edited ${count(overwritten.length, 'file')} of this change, such as ${overwritten[0]}, and the ` +
      'check sees those edits instead of what was committed. Run buildplan before that step.',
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
