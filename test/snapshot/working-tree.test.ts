import { statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { MAX_FILE_BYTES } from '../../src/common/limits.js';
import { decodeText } from '../../src/snapshot/decode.js';
import { openWorkingTree } from '../../src/snapshot/working-tree.js';
import { makeFolder, writeFiles } from '../support/folder.js';
import { createTestHost } from '../support/pipeline.js';
import { commit, git, makeRepository } from '../support/repository.js';

const openSnapshot = async (folder, boundary?) =>
  (await openWorkingTree(folder, createTestHost(), boundary)).snapshot;

describe.each([
  ['a repository', makeRepository],
  ['a plain folder', makeFolder],
])('%s', (_, make) => {
  test('lists what is not ignored, and reads the rest by name', async () => {
    const snapshot = await openSnapshot(
      make({
        '.gitignore': 'out/\n*.log\n',
        'é dir/.gitignore': '!kept.log\n',
        'é dir/kept.log': '',
        'é dir/a b.txt': 'text',
        'lost.log': '',
        'out/made.txt': 'made',
        'node_modules/x/index.js': '',
      }),
    );
    expect(snapshot.files).toEqual(['.gitignore', 'é dir/.gitignore', 'é dir/a b.txt', 'é dir/kept.log']);
    expect(snapshot.filesUnder('é dir')).toHaveLength(3);
    expect(snapshot.filesUnder('é')).toEqual([]);
    expect(snapshot.walk('out')).toEqual(['out/made.txt']);
    expect(snapshot.read('out/made.txt')).toBe('made');
    expect(snapshot.read('absent')).toBeUndefined();
    expect(snapshot.problems).toEqual([]);
  });

  test('follows links, and ends at loops', async () => {
    const snapshot = await openSnapshot(
      make({
        'src/a': 'a',
        'src/up': { link: '..' },
        alias: { link: 'src' },
        loop: { link: 'loop' },
        dead: { link: 'x' },
      }),
    );
    expect(snapshot.realPath('alias/up/alias/a')).toBe('src/a');
    expect([snapshot.read('loop'), snapshot.read('dead')]).toEqual([undefined, undefined]);
    expect(snapshot.walk('')).toEqual(['src/a']);
  });

  test('refuses a file over the size limit, and says so', async () => {
    const folder = make({ big: '' });
    truncateSync(join(folder, 'big'), MAX_FILE_BYTES + 1);
    const snapshot = await openSnapshot(folder);
    expect(snapshot.read('big')).toBeUndefined();
    expect(snapshot.problems).toMatchObject([
      { severity: 'error', path: 'big', message: expect.stringContaining('32 MiB') },
    ]);
  });

  test('reads nothing outside an untrusted checkout, nor in .git', async () => {
    const outside = makeFolder({ secret: 'secret' });
    const climb = `../${outside.split(/[\\/]/).at(-1)}`;
    const folder = make({
      absolute: { link: join(outside, 'secret') },
      folder: { link: climb },
      config: { link: '.git/config' },
    });
    const snapshot = await openSnapshot(folder, folder);
    for (const path of [
      'absolute',
      'folder/secret',
      `${climb}/secret`,
      snapshot.locate('', join(outside, 'secret')),
    ]) {
      expect(snapshot.read(path)).toBeUndefined();
      expect(snapshot.isFile(path)).toBe(false);
    }
    expect([snapshot.namesIn('folder'), snapshot.walk(climb)]).toEqual([[], []]);
    expect([snapshot.read('config'), snapshot.read('.git/config')]).toEqual([undefined, undefined]);
    expect(snapshot.problems).toContainEqual(
      expect.objectContaining({ code: 'outside-repository', path: 'absolute' }),
    );
  });
});

test('uncommitted additions and deletions count', async () => {
  const folder = makeRepository({ kept: '', deleted: '' });
  writeFiles(folder, { added: '', deleted: null });
  expect((await openSnapshot(folder)).files).toEqual(['added', 'kept']);
});

test('a file is listed once in the middle of a merge, and its markers are reported', async () => {
  const folder = makeRepository({ file: 'base\n' }, { file: 'ours\n' });
  git(folder, 'checkout', 'main');
  commit(folder, { file: 'theirs\n' });
  expect(() => git(folder, 'merge', 'change')).toThrow();
  const snapshot = await openSnapshot(folder);
  snapshot.read('file');
  expect(snapshot.files).toEqual(['file']);
  expect(snapshot.problems).toMatchObject([{ code: 'merge-conflict', path: 'file', line: 1 }]);
});

test('a subfolder is a scope in its repository, unless git ignores it', async () => {
  const folder = makeRepository({ '.gitignore': 'scratch', 'app/a': '', 'scratch/b': '' });
  expect(await openWorkingTree(join(folder, 'app'), createTestHost())).toMatchObject({
    scope: 'app',
    snapshot: { root: folder },
  });
  expect(await openWorkingTree(join(folder, 'scratch'), createTestHost())).toMatchObject({
    scope: '',
    snapshot: { files: ['b'] },
  });
});

test("at the desk, the user's own ignored link may leave the repository and a committed one may not", async () => {
  const outside = makeFolder({ file: 'text' });
  const snapshot = await openSnapshot(
    makeRepository({ '.gitignore': 'mine', mine: { link: outside }, theirs: { link: outside } }),
  );
  expect([snapshot.read('mine/file'), snapshot.read('theirs/file')]).toEqual(['text', undefined]);
});

test('every common encoding gives the same text', () =>
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom('a', ' ', '\n', 'é', 'ß') }), (rest) => {
      const text = `m${rest}.`;
      const saved = [text, `\ufeff${text}`, text.replaceAll('\n', '\r\n')].flatMap((form) => [
        Buffer.from(form),
        Buffer.from(form, 'utf16le'),
        Buffer.from(form, 'utf16le').swap16(),
      ]);
      for (const bytes of [...saved, Buffer.from(text, 'latin1')]) expect(decodeText(bytes)).toBe(text);
    }),
  ));

test('a large index, which two git processes list, gives the tracked and untracked files in order', async () => {
  const names = Array.from({ length: 2000 }, (_, index) => `${'n'.repeat(150)}${1000 + index}`);
  const folder = makeRepository(Object.fromEntries(names.map((name) => [name, ''])));
  writeFiles(folder, { a: '', z: '', [names[0]]: null, 'node_modules/x.js': '' });
  const { snapshot, repository } = await openWorkingTree(folder, createTestHost());
  expect(statSync(join(folder, '.git/index')).size).toBeGreaterThan(400_000);
  expect(snapshot.files).toEqual(['a', ...names.slice(1), 'z']);
  expect(repository).toMatchObject({ untracked: ['a', 'z'], deleted: [names[0]] });
});
