import { chmodSync, linkSync, readFileSync, readlinkSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { applyChanges, findChanges, scanFiles } from '../../src/action/build/changed-files.js';
import { splitOperands } from '../../src/action/build/commands.js';
import { makeFolder, writeFiles } from '../support/folder.js';

const BEFORE = { kept: 'a', edited: 'a', removed: 'a', 'was-file': 'a', 'was-folder/file': 'a' };

/** Returns what the edit changed, and another checkout to which that was applied. */
function replay(edit: (folder: string) => void, other = makeFolder(BEFORE)) {
  const folder = makeFolder(BEFORE);
  const before = scanFiles(folder);
  edit(folder);
  const changes = findChanges(before, scanFiles(folder));
  applyChanges(changes, folder, other);
  return { changes, other };
}

test('what a build wrote and deleted is repeated in another checkout', () => {
  const { changes, other } = replay((folder) => {
    writeFiles(folder, { edited: 'b', removed: null, 'was-file': null, 'was-folder': 'b' });
    writeFiles(folder, { 'was-file/new': 'b', 'node_modules/.prisma/client.js': 'b' });
    writeFiles(folder, { '.git/index': 'b', 'node_modules/.cache/x': 'b' });
    utimesSync(join(folder, 'edited'), 1e9, 1e9);
  });
  const written = ['edited', 'node_modules/.prisma/client.js', 'was-file/new', 'was-folder'];
  expect(changes.written.toSorted()).toEqual(written);
  expect([...scanFiles(other).keys()].sort()).toEqual([...written, 'kept'].sort());
  for (const path of written) expect(readFileSync(join(other, path), 'utf8')).toBe('b');
});

test.skipIf(process.platform === 'win32')(
  'modes and links survive, and a hard link is not written through',
  () => {
    const other = makeFolder(BEFORE);
    const store = join(makeFolder(), 'stored');
    linkSync(join(other, 'edited'), store);
    replay((folder) => {
      writeFiles(folder, { edited: 'b', link: { link: 'edited' } });
      chmodSync(join(folder, 'edited'), 0o755);
    }, other);
    expect(statSync(join(other, 'edited')).mode & 0o777).toBe(0o755);
    expect(readlinkSync(join(other, 'link'))).toBe('edited');
    expect(readFileSync(store, 'utf8')).toBe('a');
  },
);

test('operands are split only when they do not fit, and none is lost', () => {
  expect(splitOperands([], 10)).toEqual([[]]);
  expect(splitOperands(['aa', 'bb', 'a very long one', 'c'], 10)).toEqual([
    ['aa', 'bb'],
    ['a very long one'],
    ['c'],
  ]);
});
