import { describe, expect, test } from 'vitest';
import { createAliasFilter } from '../../../../src/ecosystems/javascript/modules/aliases/vite-keys.js';
import { type Files, makeFolder } from '../../../support/folder.js';
import { listPlans, reviewRepository } from '../../../support/pipeline.js';
import { makeRepository } from '../../../support/repository.js';

const PATH = "const path = require('path');\n";
const vite = (alias: string, before = '') => ({
  'vite.config.js': `${PATH}${before}\nexport default { resolve: { alias: ${alias} } };`,
});

const EMBER_ADDON = {
  'package.json':
    '{"name": "shop", "ember-addon": {"paths": ["lib/editor"]}, "dependencies": {"ui": "*"}, "workspaces": ["ui"]}',
  'ember-cli-build.js': '',
  'app/app.js': '',
  'lib/editor/package.json': '{"name": "editor", "keywords": ["ember-addon"]}',
  'ui/package.json': '{"name": "ui", "version": "1.0.0", "keywords": ["ember-addon"]}',
};
const METEOR_PACKAGE = {
  '.meteor/release': '',
  'packages/cart/package.js': `Package.describe({ name: 'shop:cart' });
    Package.onTest((api) => {
      api.mainModule('tests.js');
    });
    Package.onUse((api) => {
      api.mainModule('browser.js', ['client']);
      api.mainModule('node.js', 'server');
    });`,
  'packages/cart/tests.js': '',
  'packages/cart/browser.js': '',
  'packages/cart/node.js': '',
};

/** Plans a project in which `importer` imports the specifier and `target` exists. */
async function planImport(files: Files, specifier: string, target: string, importer = 'main.js') {
  const folder = makeFolder({
    'package.json': '{}',
    [importer]: `import '${specifier}';`,
    [target]: '',
    ...files,
  });
  const [plan] = await listPlans(folder);
  return { deps: plan.units.get(importer).deps, problems: plan.problems.map(({ message }) => message) };
}

describe('an alias resolves', () => {
  // biome-ignore format: a table
  test.each<[string, Files, string, string, string?]>([
    ['from a helper file', { ...vite('alias', "import { alias } from './build/utils';"), 'build/utils.ts': "import { fileURLToPath } from 'node:url';\nconst at = (dir = '.', url = import.meta.url): string => fileURLToPath(new URL(dir, url));\nexport const alias = { '@': at('../src') };" }, '@/a', 'src/a.js'],
    ['from a mapped list', vite("Object.fromEntries(['hooks'].map((name) => [name, path.resolve('src', name)]))"), 'hooks/a', 'src/hooks/a.js'],
    ['with a slash on both sides', vite("{ '~/': __dirname + '/src/' }"), '~/a', 'src/a.js'],
    ["from Vite's root", { 'vite.config.js': "export default { root: 'web', resolve: { alias: { '@': '/src' } } };" }, '@/a', 'web/src/a.js'],
    ['from a merged config', { ...vite("{ '@': path.resolve('src') }"), 'sub/vitest.config.ts': "import base from '../vite.config';\nexport default mergeConfig(base, defineConfig({ test: { alias: { '#': '/lib' } } })) satisfies object;" }, '#/a', 'sub/lib/a.js', 'sub/main.js'],
    ["by Vitest's config in a test", { ...vite("{ '@': '/src' }"), 'src/a.js': '', 'vitest.config.js': "export default { test: { alias: { '@': '/mocks' } } };" }, '@/a', 'mocks/a.js', 'main.test.js'],
    ["by Vite's config elsewhere", { ...vite("{ '@': '/src' }"), 'mocks/a.js': '', 'vitest.config.js': "export default { test: { alias: { '@': '/mocks' } } };" }, '@/a', 'src/a.js'],
    ['in Astro', { 'astro.config.mjs': "export default defineConfig({ vite: { resolve: { alias: { '~': '/src' } } } });" }, '~/a', 'src/a.js'],
    ["with webpack's wildcard", { 'webpack.config.js': `${PATH}module.exports = () => [{ resolve: { alias: { '@*': path.resolve('src/*') } } }];` }, '@ui/a', 'src/ui/a.js'],
    ['from the importer in webpack', { 'webpack.config.js': "module.exports = { resolve: { alias: { near: './b' } } };" }, 'near', 'src/b.js', 'src/a.js'],
    ["by Rspack's module folders", { 'rspack.config.js': "module.exports = { resolve: { modules: ['node_modules', 'app'] } };" }, 'ui/a', 'app/ui/a.js'],
    ['from a webpack config in a tool folder', { 'config/webpack.base.js': `${PATH}module.exports = { resolve: { alias: { ui: path.join(__dirname, '../ui2') } } };` }, 'ui/a', 'ui2/a.js'],
    ["from Next.js's hook", { 'next.config.js': `${PATH}module.exports = withMDX({})({ webpack(config) { config.resolve.alias['@'] = path.resolve('src'); return config; } });` }, '@/a', 'src/a.js'],
    ["by Vue CLI's default", { 'package.json': '{"devDependencies": {"@vue/cli-service": "5"}}' }, '@/a', 'src/a.js'],
    ["from Vue CLI's chain", { 'vue.config.js': `${PATH}module.exports = { chainWebpack: (c) => { c.resolve.alias.set('a', 'b').set('_c', path.resolve('ui')); } };` }, '_c/a', 'ui/a.js'],
    ['by a pattern in a .babelrc with comments', { '.babelrc': '// Aliases\n{"plugins": [["babel-plugin-module-resolver", {"alias": {"^@x/(.+)": "./libs/\\\\1/src"}}]]}' }, '@x/a', 'libs/a/src/index.js'],
    ["by a glob in Babel's root", { 'babel.config.json': '{"plugins": [["module-resolver", {"root": ["./src/**"]}]]}' }, 'a', 'src/deep/a.js'],
    ["to SvelteKit's own lib folder", { 'svelte.config.js': "export default { kit: { files: { lib: 'shared' } } };" }, '$lib/a', 'shared/a.js'],
    ["below SvelteKit's key with a star", { 'svelte.config.js': "export default { kit: { alias: { ui: 'one.js', 'ui/*': 'src/ui/*' } } };" }, 'ui/a', 'src/ui/a.js'],
    ['to the root in Nuxt 3', { 'package.json': '{"dependencies": {"nuxt": "^3.9.0"}}', 'nuxt.config.ts': '', 'app/a.js': '' }, '~/a', 'a.js'],
    ["with Nuxt's resolver", { 'nuxt.config.ts': "import { createResolver } from '@nuxt/kit';\nconst { resolve } = createResolver(import.meta.url);\nexport default defineNuxtConfig({ alias: { db: resolve('./mocks/db') } });" }, 'db', 'mocks/db.js'],
    ['from a webpack config two folders down', { 'dev/webpack/webpack.dev.js': `${PATH}module.exports = { resolve: { alias: { ui: path.join(process.cwd(), 'src') } } };` }, 'ui/a', 'src/a.js'],
    ['into an Ember addon of the workspace', EMBER_ADDON, 'ui/utils/a', 'ui/addon/utils/a.js', 'app/main.js'],
    ['into an Ember addon that the app lists by path', EMBER_ADDON, 'editor/a', 'lib/editor/addon/a.js', 'app/main.js'],
    ["to an Ember addon's test helpers", EMBER_ADDON, 'ui/test-support', 'ui/addon-test-support/index.js'],
    ["to an Ember addon's renamed test helpers", EMBER_ADDON, 'ui/pages', 'ui/addon-test-support/ui/pages.js'],
    ['to what an Ember addon merges into the app', EMBER_ADDON, './helpers/a', 'ui/app/helpers/a.js', 'app/main.js'],
    ["to an Ember app's own file before an addon's", { ...EMBER_ADDON, 'ui/app/a.js': '' }, 'shop/a', 'app/a.js'],
    ["to an Ember addon's file by its path", { ...EMBER_ADDON, 'ui/addon/b.js': '' }, 'ui/config/a', 'ui/config/a.js'],
    ["to a Meteor package's main module for the server", METEOR_PACKAGE, 'meteor/shop:cart', 'packages/cart/node.js'],
    ["to a Meteor package's main module for the client", METEOR_PACKAGE, 'meteor/shop:cart', 'packages/cart/browser.js', 'client/main.js'],
    ['to a file of a Meteor package', METEOR_PACKAGE, 'meteor/shop:cart/lib/a', 'packages/cart/lib/a.js'],
    ['from a Nuxt module', { 'docs/nuxt.config.ts': '', 'src/module.ts': "nuxt.options.alias['#ui'] = resolve('./runtime');" }, '#ui/a', 'src/runtime/a.js', 'docs/main.js'],
    ["from a Docusaurus site's root", { 'docusaurus.config.js': '' }, '/snippets/a.js', 'static/snippets/a.js'],
    ['as the compiler does when the bundler could not', { ...vite("{ ui: 'ui/src' }"), 'package.json': '{"workspaces": ["ui"]}', 'ui/package.json': '{"name": "ui"}' }, 'ui/src/a', 'ui/src/a.ts', 'main.ts'],
    ['to a package that is built from lib', { 'package.json': '{"workspaces": ["ui"]}', 'ui/package.json': '{"name": "ui", "main": "dist/index.js"}' }, 'ui', 'ui/lib/index.ts'],
    ['into a Nuxt layer', { 'nuxt.config.ts': '' }, '#layers/shop/a', 'layers/shop/a.js'],
    ["by a scope in Deno's import map", { 'deno.jsonc': '{"importMap": "maps/map.json"}', 'maps/map.json': '{"imports": {"a": "../one.js"}, "scopes": {"../old/": {"a": "../two.js"}}}' }, 'a', 'two.js', 'old/main.js'],
    ['through jsr: to a member of a Deno workspace', { 'deno.json': '{"workspace": ["libs/*"], "imports": {"a": "jsr:@x/a@^1.0.0"}}', 'libs/a/deno.json': '{"name": "@x/a", "version": "1.2.0", "exports": "./mod.js"}' }, 'a', 'libs/a/mod.js'],
    ['to an Ember component with a template tag', { 'package.json': '{"name": "shop"}', 'ember-cli-build.js': '' }, 'shop/components/a', 'app/components/a.gts'],
    ['past an alias to one file', { ...vite("{ a: '/a/index.js' }"), 'package.json': '{"workspaces": ["a"]}', 'a/package.json': '{"name": "a"}', 'a/index.js': '' }, 'a/sub', 'a/sub.js'],
    ['to the source of a Svelte library', { 'package.json': '{"workspaces": ["a"]}', 'a/package.json': '{"name": "a", "exports": {"./*": "./dist/*.js"}}' }, 'a/b', 'a/src/lib/b.ts'],
    ['in Docusaurus', { 'docusaurus.config.js': '' }, '@site/src/a', 'src/a.js'],
    ['to the source of a bundled package', { 'package.json': '{"workspaces": ["a"]}', 'a/package.json': '{"name": "a", "main": "dist/a.esm.js"}' }, 'a', 'a/src/index.js'],
  ])('%s', async (_, files, specifier, target, importer) => {
    expect(await planImport(files, specifier, target, importer)).toEqual({ deps: [target], problems: [] });
  });
});

describe('an alias is skipped, with a warning,', () => {
  // biome-ignore format: a table
  test.each<[string, Files]>([
    ['when a condition chooses its target', vite("{ '@': process.env.CI ? '/src' : '/other' }")],
    ['when it is there only sometimes', vite("{ ...(process.env.CI ? { '@': '/src' } : {}) }")],
    ['when its variable may be reassigned', vite("{ '@': folder }", "let folder = '/src'; if (process.env.CI) folder = '/other';")],
    ['when the config recurses without end', vite("{ '@': loop() }", 'const loop = () => loop() + loop();')],
    ['when its pattern could take hours', vite("[{ find: /^(.*)*@/, replacement: '/src' }]")],
    ['when the config cannot be parsed', vite("{ '@': '/src' ")],
  ])('%s', async (_, files) => {
    const { deps, problems } = await planImport(files, '@/a', 'src/a.js');
    expect(deps).toEqual([]);
    expect(problems).toContainEqual(expect.stringMatching(/"@\/a".*js\.alias=@=FOLDER/));
  });
});

test('an alias with a missing target hides the package of the same name', async () => {
  const files = {
    ...vite("{ a: '/gone' }"),
    'package.json': '{"workspaces": ["a"]}',
    'a/package.json': '{"name": "a"}',
  };
  expect(await planImport(files, 'a', 'a/index.js')).toEqual({
    deps: [],
    problems: [expect.stringContaining('"a" leads to "gone"')],
  });
});

test('a Vite config needs no evaluation for a package that it does not mention as a key', () => {
  const mayAlias = createAliasFilter(`import react from 'react';
    export default { hosts: a ? [a] : [], https: settings, resolve: { alias: { 'vue/x': a, debug: at('d'), ui } },
      test: { alias: [{ find: /^lodash/, replacement: '' }] } };`);
  const specifiers = ['react', 'https', 'node:fs', 'vue/x', 'debug', 'ui/a', 'lodash-es', '@/a'];
  expect(specifiers.filter(mayAlias)).toEqual(['vue/x', 'debug', 'ui/a', 'lodash-es', '@/a']);
});

test('base and head each follow their own aliases', async () => {
  const base = {
    ...vite("{ '@api': '/v1' }"),
    'package.json': '{}',
    'store.ts': `import { get } from '@api/client';\n${'f();\n'.repeat(200)}get();`,
    'v1/client.ts': '',
    'v2/client.ts': "import '../store';",
  };
  expect((await reviewRepository(makeRepository(base, vite("{ '@api': '/v2' }")))).newCycles).toBe(1);
});
