import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ELM_PACKAGES, elmHomeFiles, elmJson, elmPackageJson } from '../support/elm.js';
import { writeFiles } from '../support/folder.js';
import type { CacheProtocol } from '../support/github/cache.js';
import type { Reply } from '../support/github/server.js';
import { HARMLESS, IMPATIENT, openPull } from './changes.js';

const SOURCE = '.elm/0.19.1/packages/elm/html/1.0.0/src/Placeholder.elm';

test.each(['v1', 'v2'] as const)(
  'a miss, a save with what later steps downloaded, and a hit on %s',
  async (protocol) => {
    const { startJob, cache, elmRegistry } = await openPull(HARMLESS, { cache: protocol });
    const first = startJob({ freshProcess: protocol === 'v2' });
    expect(await first.run()).toMatchObject({ status: 0, warnings: [] });
    expect(elmRegistry.requests.splice(0)).toHaveLength(3);
    expect(cache.keys()).toEqual([]);
    writeFiles(join(first.home, '.elm'), elmHomeFiles());
    expect(await first.finish()).toMatchObject([{ status: 0, warnings: [] }]);
    const saved = cache.keys();

    const second = startJob();
    expect(await second.run()).toMatchObject({ status: 0, warnings: [] });
    expect(existsSync(join(second.home, SOURCE))).toBe(true);
    expect(elmRegistry.requests).toEqual([]);
    await second.finish();
    expect(cache.keys()).toEqual(saved);
  },
);

test('an entry of manifests alone spares the downloads, and neither blocks nor stands in for a full one', async () => {
  const { github, events, cache, elmRegistry } = await openPull(HARMLESS, { cache: 'v2' });
  const nextJob = async (downloads = {}) => {
    const job = github.startJob(events.schedule());
    await job.run();
    const wasFull = existsSync(join(job.home, SOURCE));
    const seenByCompiler = existsSync(join(job.home, '.elm/0.19.1'));
    writeFiles(join(job.home, '.elm'), downloads);
    await job.finish();
    return {
      wasFull,
      seenByCompiler,
      downloaded: elmRegistry.requests.splice(0).length,
      entries: cache.keys().length,
    };
  };
  const core = elmHomeFiles({ 'elm/core/1.0.5': ELM_PACKAGES['elm/core/1.0.5'] });
  expect(await nextJob()).toEqual({ wasFull: false, seenByCompiler: false, downloaded: 3, entries: 1 });
  expect(await nextJob(core)).toEqual({ wasFull: false, seenByCompiler: false, downloaded: 0, entries: 2 });
  expect(await nextJob(elmHomeFiles())).toEqual({
    wasFull: false,
    seenByCompiler: true,
    downloaded: 0,
    entries: 3,
  });
  // A poorer entry that is newer, and of the run's own branch, still loses.
  const partial = cache.entries.find(({ key }) => key.includes('partial'));
  cache.entries.push({ ...partial, scope: 'refs/pull/1/merge' });
  const job = github.startJob(events.pullRequest(github.origin.pulls[0]));
  await job.run();
  expect(existsSync(join(job.home, SOURCE))).toBe(true);
});

test('a new dependency starts from the old entry, downloads one manifest, and gets a new key', async () => {
  const url = { 'elm/url/1.0.0': elmPackageJson('elm/url', '1.0.0', ['Url']) };
  const direct = { 'elm/core': '1.0.5', 'elm/html': '1.0.0', 'elm/url': '1.0.0' };
  const change = { 'elm.json': elmJson({ dependencies: { direct, indirect: { 'elm/json': '1.1.3' } } }) };
  const elmPackages = { ...ELM_PACKAGES, ...url };
  const { github, events, startJob, cache, elmRegistry } = await openPull(change, {
    cache: 'v1',
    elmPackages,
  });
  const onMain = github.startJob(events.schedule());
  writeFiles(join(onMain.home, '.elm'), elmHomeFiles());
  await onMain.run();
  await onMain.finish();
  const job = startJob();
  await job.run();
  expect(elmRegistry.requests).toEqual(['/packages/elm/url/1.0.0/elm.json']);
  writeFiles(join(job.home, '.elm'), elmHomeFiles(url));
  await job.finish();
  expect(new Set(cache.keys().filter((key) => key.includes('elm-home-whole'))).size).toBe(2);
});

test.each<[string, CacheProtocol, Reply]>([
  ['fails', 'v2', { status: 500 }],
  ['hangs', 'v1', 'hang'],
  ['is rate-limited', 'v2', { status: 429, headers: { 'retry-after': '60' }, body: {} }],
])('a cache service that %s costs one warning for the whole job', async (_, protocol, reply) => {
  const { startJob, cache } = await openPull(HARMLESS, { cache: protocol });
  cache.intercept(/./, reply);
  // A new process shows that the step ends although a request is still open.
  const job = startJob({ depth: 2, env: IMPATIENT, freshProcess: reply === 'hang' });
  const result = await job.run({ comment: 'never' });
  expect(result).toMatchObject({ status: 0, errors: [], outputs: { verdict: 'pass', depth: '4' } });
  expect(result.warnings).toEqual([expect.stringContaining('The cache service failed')]);
  cache.requests.length = 0;
  expect(await job.finish()).toMatchObject([{ status: 0, commands: [] }]);
  expect(cache.requests).toEqual([]);
});

test('an upload that fails is a warning, and is not called saved', async () => {
  const { startJob, cache } = await openPull(HARMLESS, { cache: 'v1' });
  cache.intercept(/^PATCH/, { status: 400 });
  const job = startJob();
  await job.run();
  const [post] = await job.finish();
  expect(post).toMatchObject({ status: 0, errors: [], warnings: [expect.stringContaining('cache service')] });
  expect(post.log).not.toContain('Saved');
});

test('a damaged entry is a warning, and the plan is whole', async () => {
  const { startJob, cache, run } = await openPull(HARMLESS, { cache: 'v2' });
  const job = startJob();
  await job.run();
  await job.finish();
  cache.entries[0].archive = Buffer.from('not an archive');
  expect(await run()).toMatchObject({
    status: 0,
    errors: [],
    warnings: [expect.stringContaining('cache service')],
  });
});

test('a run that may not write the cache is not warned', async () => {
  const { startJob, cache } = await openPull(HARMLESS, { cache: 'v2' });
  cache.intercept(/CreateCacheEntry/, {
    status: 200,
    body: { ok: false, message: 'cache write denied: read only' },
  });
  const job = startJob();
  await job.run();
  expect(await job.finish()).toMatchObject([{ status: 0, commands: [] }]);
  expect(cache.requests.at(-1)).toContain('CreateCacheEntry');
});

test('"cache: false" and "offline" ask nothing of either service, and the modules are still planned', async () => {
  const { startJob, cache, elmRegistry } = await openPull(HARMLESS, { cache: 'v2' });
  const job = startJob();
  const result = await job.run({ cache: 'false', offline: 'true' });
  await job.finish();
  expect(result).toMatchObject({ status: 0, outputs: { verdict: 'pass', depth: '4' } });
  expect(result.warnings).toHaveLength(1);
  expect([...cache.requests, ...elmRegistry.requests]).toEqual([]);
});
