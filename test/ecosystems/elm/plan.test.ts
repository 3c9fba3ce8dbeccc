import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  ELM_APP,
  ELM_PACKAGES,
  elmHomeFiles,
  elmJson,
  elmModule,
  elmPackageJson,
} from '../../support/elm.js';
import { makeFolder } from '../../support/folder.js';
import { listPlans } from '../../support/pipeline.js';
import { git, makeRepository } from '../../support/repository.js';

async function plan(files, overrides = {}, packages = ELM_PACKAGES) {
  const [only] = await listPlans(makeFolder({ ...ELM_APP, ...files }), overrides, {
    ELM_HOME: makeFolder(elmHomeFiles(packages)),
  });
  return only;
}

const listProblems = ({ problems }) =>
  problems.map(({ severity, code, path, line }) => `${severity} ${code} ${path}:${line}`);

describe('roots', () => {
  test('without an entry they are the modules with main, or else every module', async () => {
    expect(
      (await plan({ 'src/Admin.elm': elmModule('Admin', [], 'main = 1'), 'src/Unused.elm': 'broken' })).roots,
    ).toEqual(['Admin', 'Main']);
    expect((await plan({ 'src/Main.elm': null })).roots).toEqual(['Api', 'Page', 'Util']);
  });

  test.each([
    [{ 'elm-land.json': '{}' }],
    [{ 'elm.json': elmJson({ 'source-directories': ['src', '.elm-pages'] }) }],
    [{ 'elm.json': elmJson({ dependencies: { direct: { 'lamdera/core': '1.0.0' }, indirect: {} } }) }],
    [{ 'elm.json': elmJson({ 'source-directories': ['src', 'generated'] }), 'src/Main.elm': null }],
  ])('with a generated main they are every module, whatever else has a main (%#)', async (files) => {
    const { roots } = await plan({ ...files, 'src/Demo.elm': elmModule('Demo', [], 'main = 1') });
    expect(roots).toEqual(expect.arrayContaining(['Api', 'Demo', 'Page', 'Util']));
  });

  test('an entry is a file or a module name, in the order given', async () => {
    const { roots, units } = await plan({}, { entries: ['./src/Util.elm', 'Api'] });
    expect([roots, [...units.keys()]]).toEqual([
      ['Util', 'Api'],
      ['Util', 'Api'],
    ]);
  });

  test('an entry outside the source directories is named by its header, or Main, and its folder is not searched', async () => {
    const files = {
      'demo/one.elm': elmModule('Demo', ['Util', 'Near']),
      'demo/two.elm': 'main = 1',
      'demo/Near.elm': elmModule('Near'),
    };
    const named = await plan(files, { entries: ['demo/one.elm'] });
    expect([...named.units.keys()]).toEqual(['Util', 'Demo']);
    expect(listProblems(named)).toEqual(['error module-not-found demo/one.elm:4']);
    expect(await plan(files, { entries: ['demo/two.elm'] })).toMatchObject({ roots: ['Main'], problems: [] });
  });

  test('an entry outside the source directories clashes with a module of its name only if that is used', async () => {
    const files = { 'demo/one.elm': elmModule('Util', ['Api']) };
    const imported = await plan(files, { entries: ['demo/one.elm'] });
    expect(listProblems(imported)).toEqual(['warning duplicate-entry src/Api.elm:3']);
    const both = await plan(
      { 'demo/one.elm': elmModule('Util') },
      { entries: ['src/Util.elm', 'demo/one.elm'] },
    );
    expect(listProblems(both)).toEqual(['error duplicate-entry demo/one.elm:1']);
  });

  test('under nested source directories the header decides, and an entry there is confusing', async () => {
    const files = {
      'elm.json': elmJson({ 'source-directories': ['src', 'src/Gen'] }),
      'src/Gen/Tool.elm': elmModule('Tool', [], 'main = 1'),
    };
    expect(await plan(files)).toMatchObject({ roots: ['Main', 'Tool'], problems: [] });
    expect(listProblems(await plan(files, { entries: ['src/Gen/Tool.elm'] }))).toEqual([
      'error confusing-file src/Gen/Tool.elm:1',
    ]);
  });
});

test('an ignored folder counts when the manifest names it', async () => {
  const files = {
    ...ELM_APP,
    '.gitignore': '.generated',
    'elm.json': elmJson({ 'source-directories': ['src', '.generated'] }),
    'src/Util.elm': elmModule('Util', ['Routes']),
    '.generated/Routes.elm': elmModule('Routes'),
  };
  const [{ units }] = await listPlans(makeRepository(files));
  expect(units.get('Util').deps).toEqual(['Routes']);
});

describe('problems', () => {
  test.each([
    [
      'a local module named like an implicit one',
      { 'src/List.elm': elmModule('List') },
      ['error ambiguous-import src/List.elm:1'],
    ],
    ['an empty file', { 'src/Util.elm': '' }, ['error module-name-missing src/Util.elm:1']],
    [
      'kernel code in an application',
      { 'src/Util.elm': elmModule('Util', ['Elm.Kernel.X']) },
      ['error module-not-found src/Util.elm:3'],
    ],
    [
      'a directory listed twice',
      { 'elm.json': elmJson({ 'source-directories': ['src', './src/'] }) },
      ['error duplicate-source-directory elm.json:5'],
    ],
    [
      'a directory that is yet to be generated, which is no error',
      {
        'elm.json': elmJson({ 'source-directories': ['src', 'gen'] }),
        'src/Util.elm': elmModule('Util', ['Routes']),
      },
      ['warning missing-source-directory elm.json:5', 'warning module-not-found src/Util.elm:3'],
    ],
    [
      'a missing directory that git ignores, which is not worth a warning',
      { 'elm.json': elmJson({ 'source-directories': ['src', '.gen/elm'] }), '.gitignore': '.gen/' },
      [],
    ],
  ])('%s', async (_, files, expected) => expect(listProblems(await plan(files))).toEqual(expected));

  test('letter case counts on every disk', async () => {
    const { problems } = await plan({ 'src/Api.elm': elmModule('Api', ['UTIL']) });
    expect(problems[0].message).toContain('src/Util.elm differs in letter case');
  });

  test('conflict markers are named, and hide no import', async () => {
    const result = await plan({
      'src/Page.elm': 'module Page exposing (..)\n<<<<<<< a\nimport Api\n=======\nimport Util\n>>>>>>> b\n',
    });
    expect(listProblems(result)).toEqual(['warning merge-conflict src/Page.elm:2']);
    expect(result.units.get('Page').deps).toEqual(['Api', 'Util']);
  });

  test('a module of two direct dependencies names both', async () => {
    const packages = { ...ELM_PACKAGES, 'elm/core/1.0.5': elmPackageJson('elm/core', '1.0.5', ['Html']) };
    expect((await plan({}, {}, packages)).problems[0].message).toMatch(/Html.*elm\/core.*elm\/html/);
  });

  test('a cycle of packages is an error, and all are still listed', async () => {
    const packages = {
      ...ELM_PACKAGES,
      'elm/core/1.0.5': elmPackageJson('elm/core', '1.0.5', [], { 'elm/json': '1.0.0 <= v < 2.0.0' }),
    };
    const result = await plan({}, {}, packages);
    expect(listProblems(result)).toEqual(['error package-cycle elm.json:7']);
    expect(result.packages).toHaveLength(3);
  });

  test.each([
    [{ type: 'app' }, 'elm.json:2: "type" must be "application" or "package"'],
    [{ 'source-directories': [] }, 'elm.json:3: "source-directories" must be a list of at least one folder'],
    [{ 'elm-version': '../x' }, 'elm.json:6: "elm-version" must be an exact version'],
    [
      { dependencies: { direct: { '../../x': '1.0.0' }, indirect: {} } },
      'elm.json:9: "dependencies.direct.../../x" must be named like',
    ],
    [
      { dependencies: { direct: { 'a/b': '^1' }, indirect: {} } },
      'elm.json:9: "dependencies.direct.a/b" must be an exact version',
    ],
  ])('a manifest with %j cannot be planned', (changes, message) =>
    expect(plan({ 'elm.json': elmJson(changes) })).rejects.toThrow(message),
  );
});

test('a source directory in a submodule that is not checked out is not worth a warning', async () => {
  const folder = makeRepository({
    ...ELM_APP,
    'elm.json': elmJson({ 'source-directories': ['src', 'ui/src'] }),
  });
  git(folder, 'update-index', '--add', '--cacheinfo', `160000,${'1'.repeat(40)},ui`);
  mkdirSync(join(folder, 'ui'));
  const [only] = await listPlans(folder, {}, { ELM_HOME: makeFolder(elmHomeFiles(ELM_PACKAGES)) });
  expect(only.problems).toEqual([]);
});

test('elm/core itself has kernel code and no implicit imports', async () => {
  const files = {
    'elm.json': elmPackageJson('elm/core', '1.0.5', ['List']),
    'src/List.elm': elmModule('List', ['Elm.Kernel.List']),
  };
  expect(await plan(files)).toMatchObject({ roots: ['List'], foreignModules: [], problems: [] });
});
