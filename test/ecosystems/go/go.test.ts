import { expect, test } from 'vitest';
import { planAllProjects } from '../../../src/projects/projects.js';
import { selectAffected } from '../../support/affected.js';
import { runCli } from '../../support/cli.js';
import { makeFolder } from '../../support/folder.js';
import { listPlans, open } from '../../support/pipeline.js';

const goFile = (name: string, ...imports: string[]) =>
  `package ${name}\n${imports.map((path) => `import _ "${path}"\n`).join('')}`;
const goMod = (lines = '', version = 'v1.0.0') => ({
  'go.mod': `module x.test\ngo 1.22\nrequire other.test/check ${version}\n${lines}`,
});
const MODULE = {
  ...goMod(),
  'main.go': goFile('main', 'x.test/store'),
  'store/store.go': goFile('store', 'fmt'),
  'store/store_test.go': `${goFile('store', 'x.test/fake', 'other.test/check')}var golden = "../feed/testdata/a.xml"\nvar other = filepath.Join("..", "c", "testdata", name)`,
  'fake/fake.go': goFile('fake'),
  'feed/feed.go': 'package feed\n// #include "../c/feed.h"\nimport "C"',
  'feed/open_windows.go': goFile('feed', 'x.test/win'),
  'feed/testdata/a.xml': '',
  'win/win_windows.go': goFile('win', 'x.test/paths'),
  'paths/paths.go': goFile('paths'),
  'c/feed.h': '',
  'c/c.go': goFile('c'),
};
const ALL = ['', '/c', '/fake', '/feed', '/paths', '/store'];

test.each([
  ['a package that only a test imports', { 'fake/fake.go': 'package fake // new' }, ['/fake', '/store']],
  ['a module that only a test imports', goMod('', 'v1.1.0'), ['/store']],
  ['a go.mod that is test data', { 'fake/samples/go.mod': 'module sample' }, ['/fake', '/store']],
  ['a comment in go.mod', goMod('// note'), []],
  ['the toolchain', goMod('toolchain go1.23.0'), ALL],
  ['a script at the root', { Makefile: 'all:' }, ALL],
  ['a C header in another folder', { 'c/feed.h': '// new' }, ['/c', '/feed']],
  ['a package with no file for this platform', { 'win/win_windows.go': goFile('win') }, ['/feed']],
  ['what such a package imports', { 'paths/paths.go': 'package paths // new' }, ['/feed', '/paths']],
  ["another package's test data", { 'feed/testdata/a.xml': 'new' }, ['/feed', '/store']],
  ['test data whose path is joined from parts', { 'c/testdata/b.xml': 'new' }, ['/c', '/store']],
])('a change to %s', async (_what, change, affected) => {
  expect(await selectAffected(MODULE, change)).toEqual(affected.map((name) => `x.test${name}`));
});

const WORK = {
  'go.work': 'go 1.22\nuse (\n./a\n./b\n)',
  'a/go.mod': 'module a.test\nrequire other.test/x v1.0.0',
  'a/a.go': goFile('a'),
  'a/lone/lone.go': goFile('lone'),
  'b/go.mod': 'module b.test',
  'b/b.go': goFile('b', 'other.test/x'),
  'tools/go.mod': 'module tools.test\nrequire a.test v0.0.0\nreplace a.test => ../a',
  'tools/main.go': goFile('main', 'a.test'),
};

test.each([
  [
    'a version, which every module of a go.work shares',
    { 'a/go.mod': 'module a.test\nrequire other.test/x v1.1.0' },
    ['b.test', 'tools.test'],
  ],
  ['a package that another project replaces', { 'a/a.go': 'package a // new' }, ['a.test', 'tools.test']],
  ['a package that it does not import', { 'a/lone/lone.go': 'package lone // new' }, ['a.test/lone']],
])('with several modules, a change to %s', async (_what, change, affected) => {
  expect(await selectAffected(WORK, change)).toEqual(affected);
});

test.each([
  [{ 'go.mod': 'module x.test\nrequire (\n  a.test\n)' }, 'go.mod', 3, 'require example.com/name v1.2.3'],
  [{ 'go.mod': 'module x.test\nrequire (\n' }, 'go.mod', 2, 'never closed'],
  [{ 'b.go': 'package a\n\nimport (\n  fmt\n)' }, 'b.go', 5, 'an import path'],
  [{ 'b.go': goFile('b') }, 'b.go', 1, 'Give them the same name'],
  [{ 'b.go': goFile('a', 'x.test/gone') }, 'b.go', 2, '"x.test/gone"'],
])('%j is a problem at its line', async (files, path, line, words) => {
  const [plan] = await listPlans(makeFolder({ 'go.mod': 'module x.test', 'a.go': goFile('a'), ...files }));
  expect(plan.problems).toMatchObject([{ path, line, message: expect.stringContaining(words) }]);
  expect([...plan.units.keys()]).toEqual(['x.test']);
});

test('imports are found after a long comment, in any encoding', async () => {
  const text = `${'// é\r\n'.repeat(2000)}${goFile('a', 'x.test/b')}`;
  for (const content of [text, `\ufeff${text}`, Buffer.from(text, 'latin1')]) {
    const [plan] = await listPlans(
      makeFolder({ 'go.mod': 'module x.test', 'a.go': content, 'b/b.go': goFile('b') }),
    );
    expect(plan.units.get('x.test').edges).toMatchObject([{ to: 'x.test/b', span: { line: 2002 } }]);
  }
});

test('a job runs go test beside go.work, and with GOWORK off in a module that it does not list', async () => {
  const projects = await planAllProjects(await open(makeFolder(WORK)));
  const commands = [];
  for (const { ecosystem, context, plan } of projects) {
    commands.push(...(await ecosystem.createRecipe(context)).buildTogether([...plan.units.values()]));
  }
  expect(commands).toEqual([
    { folder: '', command: ['go', 'test'], operands: ['a.test', 'a.test/lone', 'b.test'] },
    { folder: 'tools', command: ['go', 'test'], operands: ['tools.test'], env: { GOWORK: 'off' } },
  ]);
});

test('a package that embeds go.mod is selected by any change to it', async () => {
  const files = { ...goMod(), 'version.go': `${goFile('x', 'embed')}//go:embed go.mod\nvar text string` };
  expect(await selectAffected(files, goMod('', 'v1.1.0'))).toEqual(['x.test']);
});

test('a missing package gives one warning, however many files import it', async () => {
  const importer = goFile('x', 'x.test/generated');
  const [plan] = await listPlans(makeFolder({ ...goMod(), 'a.go': importer, 'b.go': importer }));
  expect(plan.problems).toMatchObject([{ code: 'unresolved-import', path: 'a.go' }]);
});

test.each(['go.os=macos', 'go.arch=x86_64'])(
  '%s is refused, since Go has another name for it',
  async (option) => {
    const { stderr } = await runCli(makeFolder(MODULE), ['plan', '--option', option]);
    expect(stderr).toContain('Give a GO');
  },
);

test('a workflow sets up Go once, at the newest version that a module asks for', async () => {
  const versions = Object.entries({ a: '1.9', b: '1.24.1', c: '1.24' });
  const files = versions.flatMap(([name, version]) => [
    [`${name}/go.mod`, `module ${name}.test\ngo ${version}`],
    [`${name}/main.go`, goFile('main')],
  ]);
  const { stdout } = await runCli(makeFolder(Object.fromEntries(files)), ['workflow']);
  expect(stdout.match(/go-version-file: \S+/g)).toEqual(['go-version-file: b/go.mod']);
});
