// The download stores of npm and pnpm, which `cache: all` carries from job to job.
import { existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { startGitHub } from '../support/action.js';
import { makeFolder, writeFiles } from '../support/folder.js';

const PNPM_PROJECT = { 'package.json': '{}', 'pnpm-lock.yaml': "lockfileVersion: '9.0'\n", 'index.js': '' };

test("pnpm's store stays where it is restored, and is saved again only when an install adds packages", async () => {
  const { startJob, events, cache } = await startGitHub(PNPM_PROJECT, { cache: 'v2' });
  /** Returns the packages that were in the store already. */
  async function install(packages: string[]) {
    const job = startJob(events.schedule());
    const { exported } = await job.run({ cache: 'all' });
    expect(exported.npm_config_store_dir).toBe(exported.pnpm_config_store_dir);
    const store = join(exported.pnpm_config_store_dir, 'v10');
    const restored = packages.filter((name) => existsSync(join(store, 'files', name)));
    writeFiles(store, Object.fromEntries(packages.map((name) => [`files/${name}`, name])));
    writeFiles(store, { [`projects/${job.env.GITHUB_RUN_ID}`]: '' });
    writeFiles(job.workspace, {
      'node_modules/.modules.yaml': JSON.stringify({ storeDir: store }, undefined, 2),
    });
    expect(await job.finish()).toMatchObject([{ warnings: [] }]);
    return restored;
  }
  expect(await install(['a'])).toEqual([]);
  expect(await install(['a', 'b'])).toEqual(['a']);
  expect(await install(['a', 'b'])).toEqual(['a', 'b']);
  expect(cache.keys()).toHaveLength(2);
});

test('a store that the project places itself is not moved, and the job is told that it is not saved', async () => {
  const { startJob, events } = await startGitHub(
    { ...PNPM_PROJECT, '.npmrc': 'store-dir=.store\n' },
    { cache: 'v2' },
  );
  const job = startJob(events.schedule());
  expect((await job.run({ cache: 'all' })).exported).toEqual({});
  const storeDir = join(job.workspace, '.store/v3');
  writeFiles(job.workspace, { 'node_modules/.modules.yaml': stringify({ storeDir }, { lineWidth: 0 }) });
  expect(await job.finish()).toMatchObject([
    { warnings: [expect.stringContaining(`The install used ${storeDir}`)] },
  ]);
});

test("npm is asked for its cache, and the repository's .npmrc has no say", async () => {
  const files = { 'package.json': '{}', 'index.js': '', '.npmrc': 'cache=./chosen-by-the-repository\n' };
  const { startJob, events, cache } = await startGitHub(files, { cache: 'v2' });
  const job = startJob(events.schedule());
  const store = join(job.home, 'elsewhere');
  writeFiles(job.home, { '.npmrc': `cache=${store.replaceAll('\\', '/')}\n` });
  await job.run({ cache: 'all' });
  writeFiles(store, { '_cacache/content-v2/package': '' });
  await job.finish();
  expect(cache.keys()).toEqual([expect.stringContaining('npm-store')]);
});

test('task results are shared from a workspace behind a symbolic link', async () => {
  const tasks = { note: { run: 'echo built> note.txt', outputs: ['note.txt'] } };
  const { startJob, events } = await startGitHub({ 'buildplan.yml': stringify({ tasks }) }, { cache: 'v2' });
  const job = startJob(events.schedule());
  const link = join(makeFolder(), 'link');
  symlinkSync(job.workspace, link, 'junction');
  const saving = await job.run({ command: 'run' }, { GITHUB_WORKSPACE: link });
  expect(saving).toMatchObject({ status: 0, warnings: [], log: expect.stringContaining('Saved 1 result') });
  const restoring = await startJob(events.schedule()).run({ command: 'run' }, { GITHUB_WORKSPACE: link });
  expect(restoring).toMatchObject({ status: 0, warnings: [], log: expect.stringContaining('restored note') });
});
