import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openCommit } from '../../src/snapshot/commits.js';
import { openWorkingTree, type Repository } from '../../src/snapshot/working-tree.js';
import { writeFiles } from '../support/folder.js';
import { createTestHost } from '../support/pipeline.js';
import { git, makeRepository } from '../support/repository.js';

test.each([
  ['were taken out of the index', (folder) => git(folder, 'rm', '--cached', 'same', 'edited')],
  ['have no index, as after a failed checkout', (folder) => rmSync(join(folder, '.git/index'))],
])('files that %s are compared by content, and stay in the base', async (_, untrack) => {
  const folder = makeRepository({ same: '1', edited: '2' });
  untrack(folder);
  writeFiles(folder, { edited: '3', added: '4' });
  const { snapshot, repository } = await openWorkingTree(folder, createTestHost());
  const base = await openCommit(snapshot, repository as Repository, git(folder, 'rev-parse', 'HEAD'));
  expect(base.changes).toEqual([{ after: 'added' }, { before: 'edited', after: 'edited' }]);
  expect(base.snapshot.files.map((path) => base.snapshot.read(path))).toEqual(['2', '1']);
});
