import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { findStoreFolder } from '../../../../src/ecosystems/javascript/npm/store.js';
import { runOnPullRequest, startGitHub } from '../../../support/action.js';
import { makeFolder, writeFiles } from '../../../support/folder.js';
import { createMonorepoFiles, DIAMOND } from '../../../support/monorepo.js';
import { listPlans } from '../../../support/pipeline.js';

test.each([
  ['npm@11.0.0', '^1.0.0', true],
  ['npm@11.0.0', '^2.0.0', false],
  ['npm@11.0.0', 'latest', false],
  ['npm@11.0.0', 'npm:a@^1.0.0', true],
  ['yarn@1.22.22', 'npm:a@^1.0.0', false],
  ['yarn@4.0.0', 'workspace:packages/a', true],
  ['pnpm@10.0.0', '^1.0.0', false],
  ['pnpm@8.0.0', '^1.0.0', true],
  ['pnpm@10.0.0', 'workspace:../a', true],
  ['bun@1.2.0', '1.x', true],
])('%s links "%s": %s', async (packageManager, range, isLinked) => {
  const [plan] = await listPlans(
    makeFolder({
      ...createMonorepoFiles({ a: [] }),
      'package.json': JSON.stringify({ workspaces: ['packages/*'], packageManager }),
      'packages/b/package.json': JSON.stringify({ name: 'b', dependencies: { a: range } }),
    }),
  );
  expect(plan.units.get('b').deps).toEqual(isLinked ? ['a'] : []);
});

test.each([
  ['{\n"name": "b",\n"dependencies": {\n"gone": "workspace:*" } }', 'no-such-member', 4],
  ['{\n"name": "b",\n"dependencies": { "x": "catalog:" } }', 'not-in-catalog', 3],
  ['{\n"name": "b",\n"dependencies": 1 }', 'invalid-manifest', 3],
  ['{\n"name" "b" }', 'invalid-manifest', 2],
])('%j is a problem at its line, and the rest is planned', async (text, code, line) => {
  const [plan] = await listPlans(
    makeFolder({ ...createMonorepoFiles({ a: [] }), 'packages/b/package.json': text }),
  );
  expect(plan.problems).toMatchObject([{ code, line, path: 'packages/b/package.json' }]);
  expect(plan.units.has('a')).toBe(true);
});

test.each([
  ['npm', { HOME: '/h' }, 'linux', '/h/.npm'],
  ['npm', { HOME: '/h', NPM_CONFIG_CACHE: '/c' }, 'linux', '/c'],
  ['pnpm', { HOME: '/h' }, 'darwin', '/h/Library/pnpm/store'],
  ['pnpm', { HOME: '/h', PNPM_HOME: '/p' }, 'linux', '/p/store'],
  ['yarn', { LOCALAPPDATA: '/l' }, 'win32', '/l/Yarn/Cache'],
  ['berry', { HOME: '/h' }, 'linux', '/h/.yarn/berry/cache'],
] as const)('the store of %s with %j on %s', (manager, env, platform, folder) => {
  expect(findStoreFolder(manager, env, platform, resolve('/project'))).toBe(resolve(folder));
});

test('the action flags a new cycle at its line in package.json', async () => {
  const changed = JSON.stringify(
    { name: 'core', version: '1.0.0', devDependencies: { app: '*' } },
    undefined,
    2,
  );
  const { status, commands } = await runOnPullRequest(createMonorepoFiles(DIAMOND), {
    'packages/core/package.json': changed,
  });
  expect(status).toBe(1);
  expect(commands.find(({ name }) => name === 'error').properties).toMatchObject({
    file: 'packages/core/package.json',
    line: '5',
  });
});

test.each([
  ['a workspace', createMonorepoFiles(DIAMOND)],
  ['a single package', { 'package.json': '{}', 'index.js': '' }],
])("the store of %s travels only with 'cache: all'", async (_, files) => {
  const github = await startGitHub({ ...files, 'package-lock.json': '{}' }, { cache: 'v2' });
  const install = async (cache: string) => {
    const job = github.startJob(github.events.schedule());
    const store = join(job.home, 'store');
    await job.run({ cache }, { npm_config_cache: store });
    const wasRestored = existsSync(join(store, 'tarball'));
    writeFiles(store, { tarball: 'bytes' });
    writeFiles(job.workspace, { 'node_modules/.package-lock.json': '{}' });
    await job.finish();
    return wasRestored;
  };
  await install('true');
  expect(github.cache.requests).toEqual([]);
  expect([await install('all'), await install('all')]).toEqual([false, true]);
});
