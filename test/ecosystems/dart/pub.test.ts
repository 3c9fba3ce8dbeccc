import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { dart } from '../../../src/ecosystems/dart/index.js';
import { findPubCache, listCachedFolders } from '../../../src/ecosystems/dart/pub/cache.js';
import { planAllProjects } from '../../../src/projects/projects.js';
import { makeFolder } from '../../support/folder.js';
import { listPlans, open } from '../../support/pipeline.js';
import { makeRepository } from '../../support/repository.js';

const hosted = (url, version = '1.0.0') => ({ source: 'hosted', version, description: { url } });
const fromGit = (description) => ({
  source: 'git',
  version: '1.0.0',
  description: { 'resolved-ref': 'abc', ...description },
});
const planProjectIn = async (files) => (await planAllProjects(await open(makeFolder(files))))[0];

test('the cache is PUB_CACHE, or in the home of the platform', () => {
  const env = { HOME: 'home', LOCALAPPDATA: 'local' };
  expect(findPubCache({ ...env, PUB_CACHE: 'own' }, 'win32')).toBe(resolve('own'));
  expect(findPubCache(env, 'win32')).toBe(resolve('local/Pub/Cache'));
  expect(findPubCache(env, 'darwin')).toBe(resolve('home/.pub-cache'));
  expect(findPubCache({}, 'linux')).toBeUndefined();
});

test.each([
  [hosted('https://127.0.0.1:8080/a%b'), 'hosted/127.0.0.1%588080%47a%37b/x-1.0.0'],
  [hosted('http://127.0.0.1:8080'), 'hosted/localhost%588080/x-1.0.0'],
  [fromGit({ url: 'git@127.0.0.1:repo.git', path: 'pkgs/x' }), 'git/repo-abc/pkgs/x'],
  [fromGit({ url: 'https://127.0.0.1/repo/', path: '.' }), 'git/repo-abc'],
])('%j is cached in %s', (entry, folder) => {
  expect(listCachedFolders('cache', 'x', entry)).toContain(join('cache', folder));
});

test.each([
  hosted('..'),
  hosted('host', '1/../../../x'),
  fromGit({ url: 'repo', path: '../../x' }),
  fromGit({ url: 'repo', path: '..\\..\\x' }),
  fromGit({ url: 'repo', 'resolved-ref': '/../../x' }),
])('%j would leave the cache, so it is nowhere', (entry) => {
  expect(listCachedFolders('cache', 'x', entry)).toEqual([]);
});

describe('a package outside the repository', () => {
  const OUTSIDE = { 'pubspec.yaml': 'name: far\ndependencies:\n  secret: any', 'lib/far.dart': '' };
  const lockWith = (far) => JSON.stringify({ packages: { far, secret: {} } });
  const configWith = (folder) =>
    JSON.stringify({ packages: [{ name: 'far', rootUri: pathToFileURL(folder).href }] });

  test('is not read through a path, a member, a link, the lock or a committed package config', async () => {
    const outside = makeFolder(OUTSIDE);
    const [plan] = await listPlans(
      makeRepository({
        'pubspec.yaml': JSON.stringify({
          name: 'app',
          planning: [outside, '../*'],
          dependencies: { far: { path: outside }, linked: { path: 'linked' } },
        }),
        linked: { link: outside },
        'lib/inner': { link: join(outside, 'lib') },
        'lib/app.dart': "import 'package:far/far.dart';",
        'pubspec.lock': lockWith({ source: 'path', description: { path: outside } }),
        '.dart_tool/package_config.json': configWith(outside),
      }),
    );
    expect([...plan.units.keys()]).toEqual(['lib/app.dart']);
    expect(plan.foreignModules).toEqual([{ name: 'package:far/far.dart', package: 'far' }]);
    expect(plan.packages[0]).toMatchObject({ name: 'far', deps: [] });
  });

  test('is read through a package config that git ignores, which pub wrote', async () => {
    const [plan] = await listPlans(
      makeRepository({
        '.gitignore': '.dart_tool',
        'pubspec.yaml': 'name: app',
        'pubspec.lock': lockWith({ source: 'sdk' }),
        '.dart_tool/package_config.json': configWith(makeFolder(OUTSIDE)),
      }),
    );
    expect(plan.packages).toMatchObject([{ name: 'secret' }, { name: 'far', deps: ['secret'] }]);
  });
});

test("a new commit of a git package changes the versions and the cache's key, a comment does not", async () => {
  const keysWith = async (commit, comment = '') => {
    const { context, graph } = await planProjectIn({
      'pubspec.yaml': `name: app\n${comment}\ndependencies:\n  x: any`,
      'pubspec.lock': JSON.stringify({ packages: { x: fromGit({ url: 'repo', 'resolved-ref': commit }) } }),
      'lib/app.dart': '',
    });
    const [{ dependencies }] = await dart.listPackageCaches(context);
    return [(await dart.readExternalVersions(context, graph)).get('lib/app.dart'), dependencies];
  };
  const first = await keysWith('abc');
  const second = await keysWith('def');
  expect(await keysWith('abc', '# note')).toEqual(first);
  expect(second.filter((key) => first.includes(key))).toEqual([]);
});

test('a project that downloads nothing has no cache', async () => {
  expect(
    await dart.listPackageCaches((await planProjectIn({ 'pubspec.yaml': 'name: app' })).context),
  ).toEqual([]);
});

test.each([
  [{ 'pubspec.yaml': 'name: a' }, 'setup-dart', /^dart pub get$/],
  [
    { 'pubspec.yaml': 'name: a\ndependencies: {flutter: {sdk: flutter}}' },
    'flutter-action',
    /^flutter pub get$/,
  ],
  [{ 'pubspec.yaml': 'name: a', 'melos.yaml': '' }, 'setup-dart', /dart run melos bootstrap$/],
  [{ 'melos.yaml': '' }, 'setup-dart', /global run melos bootstrap$/],
])('a job for %j uses %s', async (files, tool, install) => {
  const recipe = await dart.createRecipe((await planProjectIn(files)).context);
  expect(recipe.tools).toEqual([{ uses: expect.stringContaining(tool) }]);
  expect(recipe.install.map(({ command }) => command.join(' ')).join(' && ')).toMatch(install);
});
