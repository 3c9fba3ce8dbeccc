import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type Files, writeFiles } from '../support/folder.js';
import { makeBuild } from '../support/tasks.js';

// The shell's own commands keep these builds fast.
const joins = (output: string, inputs: string, more = {}) => ({
  run: `mkdir -p out && cat ${inputs} > ${output} && ! grep BROKEN ${output}`,
  inputs: inputs.split(' '),
  outputs: [output],
  ...more,
});
const CONFIG = {
  tasks: {
    a: joins('out/a', 'src/a'),
    b: joins('out/b', 'src/b out/a', { env: ['MODE'] }),
    c: joins('out/c', 'texts/*.txt'),
    check: { run: '! grep -q 2 out/c', needs: ['c'] },
  },
  units: { workspaces: { run: 'mkdir -p dist && cat index.js > dist/out', outputs: ['dist/**'] } },
};
const FILES = {
  '.gitignore': 'out\ndist\nignored.txt',
  'src/a': '',
  'src/b': '',
  'texts/one.txt': '',
  'package.json': '{ "workspaces": ["packages/*"] }',
  'packages/core/package.json': '{ "name": "core" }',
  'packages/core/index.js': '',
  'packages/app/package.json': '{ "name": "app", "dependencies": { "core": "*" } }',
  'packages/app/index.js': '',
};
const EDITS: Files[] = [
  ...['src/a', 'src/b', 'texts/ignored.txt', 'packages/core/index.js', 'packages/app/index.js'].flatMap(
    (path) => ['1', '2'].map((text) => ({ [path]: text })),
  ),
  { 'src/a': 'BROKEN' },
  { 'texts/ignored.txt': null },
  ...['out/a', 'out/c', 'packages/core/dist/out'].flatMap((path) => [{ [path]: null }, { [path]: 'edited' }]),
];
const step = fc.record({
  edit: fc.oneof(fc.constant({}), fc.constantFrom(...EDITS)),
  args: fc.constantFrom([], [], [], ['a'], ['core'], ['check'], ['--exclude', 'nothing']),
  mode: fc.constantFrom('x', 'x', 'x', 'y'),
});

function deleteCaches(folder: string) {
  const store = join(folder, '.buildplan/v1');
  for (const name of readdirSync(store)) {
    if (/^(definitions|checkpoint|scans)-|^hashes$/.test(name)) rmSync(join(store, name));
  }
}

test.skipIf(process.platform === 'win32')(
  'a run with stored definitions and a checkpoint does what a run without them does',
  { timeout: 3_000_000 },
  async () => {
    const property = fc.asyncProperty(fc.array(step, { minLength: 16, maxLength: 16 }), async (steps) => {
      const cached = makeBuild(CONFIG, FILES);
      const uncached = makeBuild(CONFIG, FILES);
      for (const { edit, args, mode } of steps) {
        const results = [];
        for (const build of [cached, uncached]) {
          writeFiles(build.folder, edit);
          const { status, states, outcomes, reasons } = await build.run(args, { MODE: mode });
          expect(outcomes).not.toEqual({});
          results.push({ status, order: Object.keys(states), states, outcomes, reasons });
        }
        expect(results[0]).toEqual(results[1]);
        deleteCaches(uncached.folder);
      }
    });
    await fc.assert(property, { seed: 1, numRuns: Number(process.env.RUNS ?? 2), endOnFailure: true });
  },
);

test.skipIf(process.platform === 'win32')(
  'an unchanged task is skipped without its record being read',
  async () => {
    const build = makeBuild(CONFIG, FILES);
    await build.run();
    await build.run();
    const records = join(build.folder, '.buildplan/v1/tasks');
    for (const name of readdirSync(records)) writeFileSync(join(records, name), 'damaged');
    expect(new Set(Object.values((await build.run()).outcomes))).toEqual(new Set(['skipped']));
    // A deleted record changes the folder, so the checkpoint no longer counts.
    rmSync(join(records, readdirSync(records)[0]));
    expect(new Set(Object.values((await build.run()).states))).toEqual(new Set(['missing']));
  },
);

test.skipIf(process.platform === 'win32')(
  'a task runs again when its undeclared output is gone',
  async () => {
    const run = 'mkdir -p dist out && cp index.js dist && cp index.js out';
    const build = makeBuild({ units: { workspaces: { run, outputs: ['dist/**'] } } }, FILES);
    await build.run();
    await build.run();
    writeFiles(build.folder, { 'packages/app/out': null });
    expect((await build.run()).outcomes).toEqual({ core: 'skipped', app: 'ran' });
  },
);

test.each([
  ['../../out/made', 'out/made.js'],
  ['../../out/made', 'out/made/index.ts'],
  ['../../out/made.js', 'out/made.ts'],
])('an ignored file counts when it is imported as %s and is called %s', async (specifier, path) => {
  const files = { ...FILES, 'packages/app/index.js': `import '${specifier}';` };
  const build = makeBuild({ units: { workspaces: { run: 'echo' } } }, files);
  await build.run();
  for (const text of ['1', '2']) {
    writeFiles(build.folder, { [path]: text });
    expect((await build.run()).outcomes).toEqual({ core: 'skipped', app: 'ran' });
  }
});
