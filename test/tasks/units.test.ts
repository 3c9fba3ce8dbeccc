import { expect, test } from 'vitest';
import { cliJson } from '../support/cli.js';
import { makeFolder, writeFiles } from '../support/folder.js';
import { BUILT_DIAMOND, listPackagesToBuild, PACKAGE_TEMPLATE } from '../support/monorepo.js';
import { commit, git, makeRepository } from '../support/repository.js';
import { joins, makeBuild } from '../support/tasks.js';

const ALL = ['app', 'core', 'left', 'right'];
const units = { workspaces: PACKAGE_TEMPLATE };

test.each([makeRepository, makeFolder])(
  'packages are built in order, and again only as far as a change reaches (%#)',
  async (make) => {
    const build = makeBuild({ units }, BUILT_DIAMOND, make);
    expect((await build.run()).ran).toEqual(ALL);
    expect(build.read('packages/app/dist/out')).toBe('core left core right app ');
    expect((await build.run()).ran).toEqual([]);
    writeFiles(build.folder, { 'packages/core/source': 'core // a comment' });
    expect((await build.run()).ran).toEqual(['core']);
    writeFiles(build.folder, { 'packages/left/source': 'LEFT ' });
    expect(await build.run()).toMatchObject({
      ran: ['app', 'left'],
      reasons: { left: 'packages/left/source changed' },
    });
    writeFiles(build.folder, { 'packages/right/new': '' });
    expect((await build.run()).ran).toEqual(['right']);
  },
);

test('a file that no package owns rebuilds all, unless it is prose, a log or ignored by the config', async () => {
  const files = { ...BUILT_DIAMOND, 'tsconfig.base.json': '{}', 'scripts/deep/x': '', 'notes/x': '' };
  const build = makeBuild({ units, affected: { ignore: ['notes'] } }, files);
  const ranAfter = async (path: string) => {
    writeFiles(build.folder, { [path]: '{ }' });
    return (await build.run()).ran;
  };
  await build.run();
  for (const path of ['README.md', 'report.json', 'packages/core/build.log', 'notes/x'])
    expect(await ranAfter(path), path).toEqual([]);
  for (const path of ['tsconfig.base.json', 'scripts/deep/x'])
    expect(await ranAfter(path), path).toEqual(ALL);
});

test('a changed external package rebuilds only the packages that install it', async () => {
  const lock = (version: string) =>
    JSON.stringify({
      lockfileVersion: 3,
      packages: {
        '': {},
        'packages/a': { dependencies: { pad: '*' } },
        'packages/b': {},
        'node_modules/pad': { version },
      },
    });
  const files = listPackagesToBuild({ a: [], b: [] });
  const build = makeBuild({ units }, { ...files, 'package-lock.json': lock('1.0.0') });
  await build.run();
  writeFiles(build.folder, { 'package-lock.json': lock('1.0.1') });
  expect(await build.run()).toMatchObject({
    ran: ['a'],
    reasons: { a: 'the external packages of "a" changed' },
  });
});

test('choosing by name or by entry builds dependencies too, with the same keys', async () => {
  const build = makeBuild({ units }, BUILT_DIAMOND);
  expect((await build.run(['--entry', 'left'])).ran).toEqual(['core', 'left']);
  expect((await build.run(['right'])).ran).toEqual(['right']);
  expect((await build.run()).ran).toEqual(['app']);
});

test('a declared task that writes into a package runs before it, and one that needs it runs after', async () => {
  const tasks = {
    generate: joins('packages/left/source', 'schema'),
    ship: { ...joins('shipped', 'packages/app/dist/out'), inputs: [], needs: ['app'] },
  };
  const build = makeBuild(
    { units, tasks },
    { ...BUILT_DIAMOND, 'packages/left/source': null, schema: 'made ' },
  );
  await build.run(['ship']);
  expect(build.read('shipped')).toBe('core made core right app ');
  expect((await build.run()).ran).toEqual([]);
  writeFiles(build.folder, { schema: 'new ' });
  expect((await build.run()).ran).toEqual(['app', 'generate', 'left', 'ship']);
});

test('the affected set follows what tasks need of units', async () => {
  const inFolder = Object.entries(BUILT_DIAMOND).map(([path, text]) => [`web/${path}`, text]);
  const { folder } = makeBuild(
    { units, tasks: { ship: { needs: ['app'] }, other: {} } },
    Object.fromEntries(inFolder),
  );
  git(folder, 'checkout', '--quiet', '-b', 'change');
  commit(folder, { 'web/packages/left/source': 'changed' });
  const { matrix } = await cliJson(folder, ['matrix', '--base', 'main', '--select', 'affected']);
  expect(matrix.include.flatMap((entry) => entry.units).sort()).toEqual(['app', 'left', 'ship']);
});

test("packages on a cycle are built in the plan's order, with a warning", async () => {
  const build = makeBuild(
    { units: { workspaces: { run: 'node ../../tool.cjs dist/out source', outputs: ['dist'] } } },
    listPackagesToBuild({ a: ['b'], b: ['a'] }),
  );
  expect(await build.run()).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('a → b → a is a cycle'),
  });
  writeFiles(build.folder, { 'packages/a/source': 'changed' });
  expect((await build.run()).ran).toEqual(['a', 'b']);
});

test('modules get their name as data, and depend on the sources behind a type-only import', async () => {
  const compile =
    "process.argv.splice(2, 0, 'out/' + process.env.BUILDPLAN_UNIT + '.js', process.env.BUILDPLAN_UNIT_PATH); require('../tool.cjs');";
  const odd = 'src/a $(touch pwned) [1].ts';
  const build = makeBuild(
    {
      exclude: ['tools', 'tool.cjs'],
      units: { js: { run: 'node tools/compile.cjs', outputs: ['out/$BUILDPLAN_UNIT.js'] } },
    },
    {
      'package.json': '{}',
      'tools/compile.cjs': compile,
      [odd]: "import type { B } from './b';",
      'src/b.ts': "export type { C as B } from './c';",
      'src/c.ts': 'export type C = 1;',
      'src/alone.ts': '',
    },
  );
  expect((await build.run()).ran).toEqual([odd, 'src/alone.ts', 'src/b.ts', 'src/c.ts']);
  expect([build.has(`out/${odd}.js`), build.has('pwned')]).toEqual([true, false]);
  expect((await build.run()).ran).toEqual([]);
  writeFiles(build.folder, { 'src/c.ts': 'export type C = 2;' });
  expect((await build.run()).ran).toEqual([odd, 'src/b.ts', 'src/c.ts']);
});

test("a unit with a declared task's name is named in full", async () => {
  const build = makeBuild({ units, tasks: { core: {} } }, BUILT_DIAMOND);
  expect(Object.keys((await build.run(['left'])).outcomes)).toEqual(['workspaces:.:core', 'left']);
});

test('a template without a project is an error at its line', async () => {
  const { status, stderr } = await makeBuild({ units: { elm: { run: 'true' } } }).run();
  expect([status, stderr]).toEqual([
    2,
    expect.stringContaining('buildplan.yml:2: there is no "elm" project'),
  ]);
});

test('a change behind a link or in a submodule of a package rebuilds it', async () => {
  const build = makeBuild(
    { units, affected: { ignore: ['shared'] } },
    {
      ...listPackagesToBuild({ a: [], b: [] }),
      'shared/x': '',
      'packages/a/linked': { link: '../../shared' },
    },
  );
  git(build.folder, 'clone', '--quiet', makeRepository({ x: '' }), 'packages/b/inner');
  commit(build.folder);
  await build.run();
  writeFiles(build.folder, { 'shared/x': 'changed' });
  expect((await build.run()).ran).toEqual(['a']);
  writeFiles(build.folder, { 'packages/b/inner/x': 'changed' });
  expect((await build.run()).ran).toEqual(['b']);
});

test('a declared task is staged after the unit that it needs, and a unit after the task that generates its source', async () => {
  const tasks = { generate: joins('packages/core/made', 'schema'), ship: { needs: ['app'] } };
  const { folder } = makeBuild(
    { units, tasks, ecosystem: ['workspaces', 'tasks'] },
    { ...BUILT_DIAMOND, schema: '' },
  );
  const { stages } = await cliJson(folder, ['matrix', '--stages', '1']);
  expect(stages[0].include.map((job) => job.units)).toEqual([
    ['generate', 'core', 'left', 'right', 'app', 'ship'],
  ]);
});
