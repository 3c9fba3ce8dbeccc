import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { build, dryRun, keys, type Task } from '../../src/index.js';
import { makeFolder, writeFiles } from '../support/folder.js';

const copy = (root: string, from: string, to: string, more: Partial<Task> = {}): Task => ({
  name: to,
  requires: [keys.file(from)],
  outputs: [to],
  run: async () => writeFiles(root, { [to]: readFileSync(join(root, from)) }),
  ...more,
});
const buildOutcomes = async (options: Parameters<typeof build>[0]) =>
  (await build(options)).map(({ outcome }) => outcome);

test('with a list of dirty files, only those are looked at', async () => {
  const root = makeFolder({ a: '1', b: '1' });
  const tasks = [copy(root, 'a', 'x'), copy(root, 'b', 'y')];
  await build({ root, tasks });
  writeFiles(root, { a: '2', b: '2' });
  expect((await dryRun({ root, tasks, dirty: ['a'] })).map(({ state }) => state)).toEqual([
    'recheck',
    'present',
  ]);
});

test('a result from another system is reused only by a portable task', async () => {
  const root = makeFolder({ a: '1' });
  const tasks = [copy(root, 'a', 'x'), copy(root, 'a', 'y', { portable: true })];
  await build({ root, tasks, platform: 'linux-x64' });
  writeFiles(root, { x: null, y: null });
  expect(await buildOutcomes({ root, tasks, platform: 'darwin-arm64' })).toEqual(['ran', 'restored']);
});

test('no more tasks work at once than there are workers, and a waiting task holds no slot', async () => {
  let working = 0;
  let most = 0;
  const work = async () => {
    most = Math.max(most, ++working);
    await new Promise(setImmediate);
    working--;
  };
  const tasks = Array.from(
    { length: 20 },
    (_, index): Task => ({
      name: `t${index}`,
      async run(context) {
        await work();
        if (index < 19) await context.require(keys.task(`t${index + 1}`));
        await work();
      },
    }),
  );
  expect(new Set(await buildOutcomes({ root: makeFolder(), tasks, jobs: 2 }))).toEqual(new Set(['ran']));
  expect(most).toBe(2);
});

test('an output that is named while running is restored, and is deleted when it is no longer made', async () => {
  const root = makeFolder({ name: 'one' });
  const task: Task = {
    name: 'emit',
    requires: [keys.file('name')],
    async run(context) {
      const path = readFileSync(join(root, 'name'), 'utf8');
      context.provide(path);
      writeFiles(root, { [path]: 'made' });
    },
  };
  await build({ root, tasks: [task] });
  writeFiles(root, { name: 'two' });
  await build({ root, tasks: [task] });
  expect(() => readFileSync(join(root, 'one'))).toThrow('ENOENT');
  writeFiles(root, { name: 'one' });
  expect(await buildOutcomes({ root, tasks: [task] })).toEqual(['restored']);
  expect(readFileSync(join(root, 'one'), 'utf8')).toBe('made');
});

test('a run during which an input changed is not kept', async () => {
  const root = makeFolder({ a: 'old' });
  const plain = copy(root, 'a', 'x');
  const racing: Task = {
    ...plain,
    run: (context) => plain.run(context).then(() => writeFiles(root, { a: 'new' })),
  };
  await build({ root, tasks: [racing] });
  expect(await buildOutcomes({ root, tasks: [plain] })).toEqual(['ran']);
  expect(readFileSync(join(root, 'x'), 'utf8')).toBe('new');
});
