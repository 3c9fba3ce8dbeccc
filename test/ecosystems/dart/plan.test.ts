import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { makeFolder, writeFiles } from '../../support/folder.js';
import { listPlans } from '../../support/pipeline.js';
import { makeRepository } from '../../support/repository.js';

const listProblemPlaces = ({ problems }) => problems.map(({ code, path, line }) => `${code} ${path}:${line}`);
const planFirstProject = async (files, overrides = {}) => (await listPlans(makeFolder(files), overrides))[0];
const makePackage = (folder, more = '') => ({
  [`${folder}/pubspec.yaml`]: `name: ${folder.split('/').at(-1)}\n${more}`,
  [`${folder}/lib/a.dart`]: '',
});

describe('detection', () => {
  const files = {
    'pubspec.yaml': 'name: root\nworkspace: [member]\nmelos:\n  ignore: [old]\n',
    ...makePackage('member'),
    ...makePackage('example', 'dependencies:\n  root: ^1.0.0\n'),
    ...makePackage('old'),
    ...makePackage('member/test/sample'),
    ...makePackage('bricks/__brick__/{{name}}'),
    'hooks/pubspec.yaml': 'name: no_sources',
  };
  const listProjectFolders = async (overrides) =>
    (await listPlans(makeFolder(files), overrides)).map(({ folder }) => folder);

  test('a package that no other takes in is a project, unless it is ignored, test data, a template or empty', async () => {
    expect(await listProjectFolders({})).toEqual(['', 'example']);
  });

  test('naming the ecosystem plans the project in the folder alone', async () => {
    expect(await listProjectFolders({ ecosystems: ['dart'] })).toEqual(['']);
  });
});

test("names are relative to the project's folder", async () => {
  const plan = await planFirstProject({
    ...makePackage('app'),
    'app/lib/b.dart': "import 'b.dart';\nimport 'a.dart';",
  });
  expect(plan.units.get('lib/b.dart')).toMatchObject({ path: 'app/lib/b.dart', deps: ['lib/a.dart'] });
  expect(plan.cycles).toMatchObject([{ members: ['lib/b.dart'] }]);
});

describe('problems', () => {
  test('a broken pubspec loses only the broken key', async () => {
    const plan = await planFirstProject({
      'pubspec.yaml': 'name: root\ndescription: a: b\nworkspace:\n  - member\n',
      'lib/root.dart': "import 'package:member/a.dart';\nimport 'package:root/root.dart';",
      ...makePackage('member'),
    });
    expect(listProblemPlaces(plan)).toEqual(['invalid-yaml pubspec.yaml:2']);
    expect(plan.units.get('lib/root.dart').deps).toEqual(['member/lib/a.dart']);
    expect(plan.foreignModules).toEqual([]);
  });

  test.each([
    [{ 'pubspec.yaml': '' }, 'invalid-manifest pubspec.yaml:1'],
    [{ 'pubspec.yaml': '- a' }, 'invalid-yaml pubspec.yaml:1'],
    [{ 'pubspec.yaml': 'name: a\ndependencies: [b]' }, 'invalid-manifest pubspec.yaml:2'],
    [{ 'pubspec.yaml': 'name: a\nworkspace: b' }, 'invalid-manifest pubspec.yaml:2'],
    [{ 'pubspec.yaml': 'name: a\nworkspace:\n  - b' }, 'member-not-found pubspec.yaml:3'],
    [{ 'pubspec.yaml': 'name: a\ndependencies:\n  b: {path: b}' }, 'path-not-found pubspec.yaml:3'],
    [
      { 'pubspec.yaml': 'name: a\nworkspace: [b]', 'b/pubspec.yaml': '\nname: a' },
      'duplicate-package b/pubspec.yaml:2',
    ],
    [{ 'melos.yaml': `packages:\n  - a\n  - '${'*a'.repeat(20)}'` }, 'invalid-manifest melos.yaml:3'],
    [
      { 'pubspec.lock': 'packages:\n  a: b: c', 'lib/b.dart': "import 'package:b/b.dart';" },
      'invalid-yaml pubspec.lock:2',
    ],
    [{ '.dart_tool/package_config.json': '{\n,' }, 'invalid-package-config .dart_tool/package_config.json:2'],
    [{ 'lib/b.dart': "\nimport 'a.dart'" }, 'invalid-dart lib/b.dart:2'],
    [{ 'lib/b.dart': "\npart 'gone.dart';" }, 'file-not-found lib/b.dart:2'],
    [{ 'lib/b.dart': "import 'c.dart';", 'lib/c.dart': 'part of a;' }, 'not-a-library lib/b.dart:1'],
    [{ 'bin/b.dart': "part '../../b.dart';" }, 'part-outside-project bin/b.dart:1'],
    [
      { 'bin/b.dart': "\nimport 'dart:html';\nexport 'dart:html';\nmain() {}" },
      'unsupported-library bin/b.dart:2',
    ],
  ])('%j', async (files, place) => {
    const plan = await planFirstProject({ 'pubspec.yaml': 'name: a', 'lib/a.dart': '', ...files });
    expect(listProblemPlaces(plan)).toEqual([place]);
    expect(plan.units.has('lib/a.dart')).toBe(true);
  });

  test('any manifests and URIs give a plan without a loop of units', async () => {
    const odd = fc.constantFrom(
      '.',
      '..',
      '/',
      '',
      '**',
      '[',
      '{a',
      '!',
      '\\',
      '\0',
      '%',
      'a',
      'b',
      '__proto__',
      'path',
    );
    const text = fc.string({ unit: odd, maxLength: 3 });
    const value = fc.oneof(
      text,
      fc.array(text),
      fc.dictionary(text, fc.record({ path: text })),
      fc.jsonValue({ maxDepth: 2 }),
    );
    const keys = fc.constantFrom(
      'name',
      'workspace',
      'dependencies',
      'dependency_overrides',
      'melos',
      'packages',
      'ignore',
    );
    const manifest = fc.oneof(
      fc.dictionary(keys, value).map((fields) => JSON.stringify(fields)),
      fc.string(),
    );
    const uri = fc
      .tuple(fc.constantFrom('', 'package:', 'dart:', 'a.dart?', 'b.dart#'), text)
      .map((parts) => parts.join(''));
    const source = fc
      .array(fc.tuple(fc.constantFrom('import', 'part'), uri))
      .map((directives) => directives.map(([keyword, written]) => `${keyword} r'${written}';`).join(''));
    const manifests = [
      'pubspec.yaml',
      'pubspec_overrides.yaml',
      'pubspec.lock',
      'melos.yaml',
      'a/pubspec.yaml',
      '.dart_tool/package_config.json',
    ];
    const files = fc.record({
      ...Object.fromEntries(manifests.map((name) => [name, manifest])),
      ...Object.fromEntries(['lib/a.dart', 'lib/b.dart', 'bin/a.dart'].map((name) => [name, source])),
    });
    const folder = makeRepository({ 'lib/kept.dart': '' });
    await fc.assert(
      fc.asyncProperty(files, fc.constantFrom('fine', 'coarse'), async (drawn, strategy) => {
        writeFiles(folder, drawn);
        const [{ units }] = await listPlans(folder, { options: { strategy } });
        expect([...units.values()].flatMap(({ sources }) => sources)).toContain('lib/kept.dart');
        for (const { deps, level } of units.values())
          for (const name of deps) expect(units.get(name).level).toBeLessThan(level);
      }),
      { numRuns: 100 },
    );
  });
});

test('files that git ignores or the user excludes are no units, and importing one is no problem', async () => {
  const folder = makeRepository({
    '.gitignore': 'lib/made.dart',
    'pubspec.yaml': 'name: a',
    'lib/b.dart': "import 'made.dart';\nimport 'skipped.dart';\nimport 'src/c.dart';\npart 'a.g.dart';",
    'lib/src/c.dart': '',
    'lib/made.dart': '',
    'lib/skipped.dart': "import 'gone.dart';",
  });
  const [plan] = await listPlans(folder, {
    exclude: ['**/skipped.dart', '**/*.g.dart'],
    options: { strategy: 'coarse' },
  });
  expect([...plan.units.keys()]).toEqual(['lib/b.dart']);
  expect(plan.problems).toEqual([]);
});

test('an entry keeps what it reaches', async () => {
  const files = {
    'pubspec.yaml': 'name: a',
    'bin/a.dart': "import 'b.dart';",
    'bin/b.dart': '',
    'bin/c.dart': "import 'c.dart';",
  };
  const plan = await planFirstProject(files, { entries: ['bin/a.dart'] });
  expect([...plan.units.keys()]).toEqual(['bin/b.dart', 'bin/a.dart']);
  expect(plan.cycles).toEqual([]);
});

test("a member planned alone has its workspace's lock file", async () => {
  const folder = makeRepository({
    'pubspec.yaml': 'name: root\nworkspace: [member]',
    'pubspec.lock': 'packages:\n  http: {version: 1.2.0}',
    ...makePackage('member', 'resolution: workspace'),
  });
  const [plan] = await listPlans(join(folder, 'member'));
  expect(plan.packages).toMatchObject([{ name: 'http', version: '1.2.0' }]);
});
