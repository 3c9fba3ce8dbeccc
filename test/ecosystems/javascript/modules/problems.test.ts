import { describe, expect, test } from 'vitest';
import { runCli } from '../../../support/cli.js';
import { type Files, makeFolder } from '../../../support/folder.js';
import { listPlans } from '../../../support/pipeline.js';
import { makeRepository } from '../../../support/repository.js';

const planFiles = async (files: Files) =>
  (await listPlans(makeFolder({ 'package.json': '{}', ...files })))[0];
const importing = (...specifiers: string[]) =>
  specifiers.map((specifier) => `import '${specifier}';\n`).join('');

// biome-ignore format: a table
test.each<[string, Files]>([
  ['build output that git ignores', { '.gitignore': '/dist', 'a.js': importing('./dist/a.js', './dist') }],
  ["the package's own output, by name", { 'package.json': '{"name": "x", "main": "out/x.js"}', '.gitignore': 'out/', 'a.js': importing('x') }],
  ['a generated file behind an alias', { '.gitignore': 'client.ts', 'tsconfig.json': '{"compilerOptions": {"paths": {"@/*": ["./*"]}}}', 'a.ts': importing('@/client') }],
  ['a file in a submodule', { '.gitmodules': '[submodule "ui"]\n\tpath = ui\n', 'a.js': importing('./ui/vite') }],
  ['virtual modules', { 'a.js': importing('virtual:pwa', '~icons/mdi/x', 'astro:content', 'bun:test') }],
  ['a module that a declaration file describes', { 'env.d.ts': "declare module '@env';", 'a.js': importing('@env') }],
  ['a package with only its types declared', { 'package.json': '{"devDependencies": {"@types/estree": "1"}}', 'a.js': importing('estree') }],
  ["a dependency's dependency", { 'yarn.lock': '"@a/b@^1":\n  version "1"\nms@^2:\n  version "2"\n', 'a.js': importing('ms', '@a/b/c') }],
  ['a dependency of a Meteor package', { 'p/package.js': "Npm.depends({ ldapts: '1' });", 'p/a.js': importing('ldapts') }],
  ['an asset without its extension', { 'a.js': importing('./data'), 'data.yml': '' }],
  ['Ember without ember-cli', { 'package.json': '{"devDependencies": {"ember-source": "6"}}', 'a.js': importing('@ember/service') }],
  ["a nested app's own framework", { 'vitest.config.js': "export default { test: { alias: { $app: '/mock.js' } } };", 'app/svelte.config.js': '', 'app/a.js': importing('$app/state') }],
  ['a generated file below baseUrl', { '.gitignore': 'generated/', 'tsconfig.json': '{"compilerOptions": {"baseUrl": "."}}', 'src/a.ts': importing('src/generated/client') }],
  ["a plugin's stylesheet", { 'a.js': importing('fonts.css') }],
  ["another package's dependency that is also a folder", { 'yarn.lock': '\nmsw@^2:\n', 'b/package.json': '{"dependencies": {"msw": "2"}}', 'b/msw/index.js': '', 'a.js': importing('msw') }],
  ['an optional file or package', { 'a.js': "try {\n  const { a } = require('fsevents');\n  require('./local');\n} catch {}" }],
  ['a package in a submodule', { '.gitmodules': '[submodule "ui"]\n\tpath = libs/@shop/ui\n', 'a.js': importing('@shop/ui/a') }],
  ["what Ember's build adds", { 'package.json': '{"name": "shop", "devDependencies": {"ember-svg-jar": "2"}}', 'ember-cli-build.js': "app.import('vendor/amd/editor-kit.js');", 'app/a.js': importing('shop/helpers/svg-jar', 'editor-kit/utils', 'htmlbars-inline-precompile') }],
  ['broken fixtures', { 'test/fixtures/a.js': `${importing('./gone', 'gone')}const = ;`, 'test/fixtures/tsconfig.json': '{' }],
  ["a generator's templates", { 'blueprints/a.js': `${importing('./gone')}const <%= name %> = 1;` }],
])('there is no warning for %s', async (_, files) => {
  expect((await planFiles(files)).problems).toEqual([]);
});

// biome-ignore format: a table
test.each<[string, Files, string]>([
  ['a misspelled path where all JavaScript is ignored', { '.gitignore': '*.js', 'a.ts': importing('./mian') }, './mian'],
  ['a package of the repository whose source is not found', { 'package.json': '{"workspaces": ["b"], "dependencies": {"b": "*"}}', '.gitignore': 'dist', 'b/package.json': '{"name": "b", "version": "1.0.0", "main": "dist/b.js"}', 'b/src/main.ts': '', 'a.js': importing('b') }, 'b'],
  ['a missing file of a declared package of the repository', { 'package.json': '{"workspaces": ["b"], "dependencies": {"b": "*"}}', 'b/package.json': '{"name": "b", "version": "1.0.0"}', 'b/modules/c.js': '', 'a.js': importing('b/c') }, 'b/c'],
  ['a require after a try', { 'a.js': "try { run(); } catch {}\nrequire('./gone');" }, './gone'],
  ['an unknown alias inside a try', { 'a.js': "try { require('~/a'); } catch {}" }, '~/a'],
  ['a misspelled path below baseUrl', { 'tsconfig.json': '{"compilerOptions": {"baseUrl": "."}}', 'src/a.ts': importing('src/mian') }, 'src/mian'],
  ['a misspelled module of an Ember app', { 'package.json': '{"name": "shop", "devDependencies": {"ember-svg-jar": "2"}}', 'ember-cli-build.js': '', 'app/a.js': importing('shop/helpers/svg') }, 'shop/helpers/svg'],
  ['a locked name that is also a folder', { 'yarn.lock': '\nconfig@^1:\n', 'src/config/index.js': '', 'a.js': importing('config') }, 'config'],
  ['a name that only ends like a locked one', { 'yarn.lock': '\n"@types/ms@^1":\n', 'a.js': importing('ms') }, 'ms'],
  ['an alias that a declared pattern happens to match', { 'env.d.ts': "declare module '*.vue';", 'a.js': importing('@/a.vue') }, '@/a.vue'],
])('there is a warning for %s', async (_, files, specifier) => {
  expect((await planFiles(files)).problems).toMatchObject([{ message: expect.stringContaining(`"${specifier}"`) }]);
});

test("the remedy leaves out a bundler's loaders", async () => {
  const { problems } = await planFiles({ 'a.js': importing('!!raw-loader!~docs/a.dart') });
  expect(problems).toMatchObject([{ message: expect.stringContaining('js.alias=~docs=FOLDER') }]);
});

test('warnings are grouped by prefix, and the counts leave out packages', async () => {
  const plan = await planFiles({
    'a.js': importing('~lib/a', '~lib/b', 'left-pad', './b'),
    'b.js': importing('~lib/a'),
  });
  expect(plan.problems).toMatchObject([
    {
      code: 'unresolved-import',
      path: 'a.js',
      line: 1,
      message: expect.stringContaining('js.alias=~lib=FOLDER'),
    },
    { code: 'unresolved-import', path: 'a.js', line: 3, message: expect.stringContaining('Add "left-pad"') },
  ]);
  expect(plan.importCounts).toEqual({ resolved: 1, unresolved: 3 });
});

describe('a new cycle', () => {
  test.each([
    ['passes inside fixtures', 'test/fixtures/b.js', './b.js', './a.js', 0],
    ['fails when it leaves them', 'test/b.js', '../b.js', './fixtures/a.js', 1],
  ])('%s', async (_, other, toOther, back, exitCode) => {
    const base = { 'package.json': '{}', 'test/fixtures/a.js': importing(toOther), [other]: '' };
    const folder = makeRepository(base, { [other]: importing(back) });
    expect((await runCli(folder, ['diff', '--base', 'main'])).status).toBe(exitCode);
  });
});
