// Whatever a workflow checks out, the verdict is about the event's own change, or it is `unknown`.
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startGitHub } from '../support/action.js';
import { ELM_APP, elmModule } from '../support/elm.js';
import { makeFolder } from '../support/folder.js';
import { NOT_FOUND } from '../support/github/api.js';
import { createMonorepoFiles } from '../support/monorepo.js';
import { commit, git, makeRepository } from '../support/repository.js';
import { CYCLE, HARMLESS, NO_CYCLE, openPull } from './changes.js';

const README = { 'README.md': 'words' };
const passed = (base: string) => ({ status: 0, outputs: { verdict: 'pass', base } });
const failed = (base: string) => ({ status: 1, outputs: { verdict: 'fail', 'new-cycles': '1', base } });
const listUnits = (matrix: string) => JSON.parse(matrix).include.flatMap(({ units }) => units);

test.each([
  ['shallow', { depth: 1 }],
  ['full', { depth: 0 }],
  ['sparse', { sparse: ['docs'] }],
])('a %s checkout of the base branch still finds the cycle that a pull request adds', async (_, checkout) => {
  const { pull, startJob } = await openPull(CYCLE);
  const job = startJob({ ...checkout, ref: pull.base });
  const result = await job.run({ select: 'affected', comment: 'never' });
  expect(result).toMatchObject(failed(pull.base));
  expect(listUnits(result.outputs.matrix)).toContain('Util');
  expect(await job.run({ base: 'main', comment: 'never' })).toMatchObject(failed(pull.base));
  expect(git(job.workspace, 'rev-parse', 'HEAD')).toBe(pull.base);
});

test("an older or newer commit of the branch does not stand in for the event's", async () => {
  const { origin, pull, events, github } = await openPull(HARMLESS);
  const older = pull.head;
  const event = events.pullRequest(origin.pushToPull(pull, CYCLE));
  const newer = origin.pushToPull(pull, NO_CYCLE).head;
  for (const ref of [older, newer])
    expect(await github.startJob(event, { ref, depth: 0 }).run({ comment: 'never' })).toMatchObject(
      failed(pull.base),
    );
});

test('a push and a merge group are planned at their own commit', async () => {
  const { origin, events, startJob } = await startGitHub(ELM_APP);
  const before = origin.tip();
  const head = origin.push(CYCLE);
  for (const event of [events.push(before), events.mergeGroup(before, head)])
    expect(await startJob(event, { ref: before }).run()).toMatchObject(failed(before));
});

test("when the event's commit cannot be fetched, the base branch is not planned in its place", async () => {
  const { pull, run, remote } = await openPull(CYCLE);
  remote.intercept(/./, { status: 404 });
  const env = { BUILDPLAN_TIMEOUT: '2' };
  const { status, outputs, errors } = await run({ 'fail-on': 'none' }, { ref: pull.base, env });
  expect({ status, outputs }).toEqual({ status: 1, outputs: { verdict: 'unknown' } });
  expect(errors).toEqual([expect.stringContaining("does not hold this event's change")]);
});

test('a pull request that is already in the base branch is not compared with itself', async () => {
  const { origin, pull, events, github } = await openPull(CYCLE);
  const event = events.pullRequest(pull);
  git(origin.folder, 'branch', '--force', 'main', pull.head);
  expect(await github.startJob(event, { ref: pull.head }).run({ comment: 'never' })).toMatchObject(
    failed(pull.base),
  );
});

test.each([true, false])("a fork's stale main is not the base (the API answers: %s)", async (apiAnswers) => {
  const { origin, events, startJob, api } = await startGitHub(ELM_APP);
  if (!apiAnswers) api.intercept(/compare/, NOT_FOUND);
  const stale = origin.tip();
  const upstream = origin.push(CYCLE);
  const pull = origin.openPull(README, { fork: true });
  const fork = makeFolder();
  git(fork, 'clone', '--quiet', '--bare', origin.folder, '.');
  git(fork, 'update-ref', 'refs/heads/main', stale);
  origin.others.set(pull.source, fork);
  const checkOutFork = (ref: string) =>
    startJob(events.pullRequest(pull), { repository: pull.source, ref, depth: 0 });
  const job = checkOutFork(pull.head);
  expect(await job.run()).toMatchObject(passed(upstream));
  expect(await job.run({ base: 'origin/main' })).toMatchObject(passed(upstream));
  expect(await checkOutFork(stale).run()).toMatchObject(passed(upstream));
});

test('a checkout of an unrelated repository is unknown, unless "base" names an earlier commit of it', async () => {
  const { origin, startJob } = await openPull(CYCLE);
  const other = makeRepository(ELM_APP, HARMLESS);
  origin.others.set('owner/other', other);
  const job = startJob({ repository: 'owner/other', ref: git(other, 'rev-parse', 'HEAD'), depth: 0 });
  for (const base of ['', 'change']) {
    const result = await job.run({ base, comment: 'never' });
    expect(result).toMatchObject({ status: 1, outputs: { verdict: 'unknown' } });
    expect(result.errors.join()).toContain('The checkout is of owner/other');
  }
  expect(await job.run({ base: 'main', comment: 'never' })).toMatchObject(
    passed(git(other, 'rev-parse', 'main')),
  );
});

test.each([
  ['rebased on', ['rebase', 'main'], true],
  ['merged with', ['merge', '--no-edit', 'main'], false],
])("a branch that is %s main does not fail for main's cycle, but builds it", async (_, command, forced) => {
  const { origin, events, startJob } = await startGitHub(ELM_APP);
  const before = origin.push(README, 'side', 'main');
  const upstream = origin.push(CYCLE);
  git(origin.folder, 'checkout', '--quiet', 'side');
  git(origin.folder, ...command);
  const result = await startJob(events.push(before, 'side', { forced })).run({ select: 'affected' });
  expect(result).toMatchObject(passed(upstream));
  expect(listUnits(result.outputs.matrix)).toContain('Util');

  const updated = origin.tip('side');
  origin.push({ 'src/Own.elm': elmModule('Own', ['Own'], 'main = 1') }, 'side');
  expect(await startJob(events.push(updated, 'side')).run()).toMatchObject(failed(updated));
});

test('"path" may name a folder that is only in git objects', async () => {
  const { origin, events, startJob } = await startGitHub({ 'docs/a.md': 'words' });
  const files = Object.entries({ ...ELM_APP, ...CYCLE }).map(([path, text]) => [`apps/web/${path}`, text]);
  const pull = origin.openPull(Object.fromEntries(files));
  const inputs = { path: 'apps/web', comment: 'never' };
  expect(await startJob(events.pullRequest(pull), { sparse: ['docs'] }).run(inputs)).toMatchObject(
    failed(pull.base),
  );
  const job = startJob(events.pullRequestTarget(pull));
  expect(await job.run(inputs)).toMatchObject(failed(pull.base));
  expect((await job.run({ ...inputs, path: 'apps/wbe' })).errors).toEqual([
    expect.stringContaining('is not a folder'),
  ]);
});

const listFiles = (workspace: string) => readdirSync(workspace).filter((name) => name !== '.git');

test.each([
  ['is empty', (workspace: string) => readdirSync(workspace)],
  ['has only its repository', listFiles],
  ['stopped half way', () => ['.git/index', 'src/Page.elm']],
])('a checkout that %s is unknown', async (_, listLost) => {
  const { pull, events, github } = await openPull(CYCLE);
  for (const event of [events.pullRequest(pull), events.pullRequestTarget(pull)]) {
    const job = github.startJob(event);
    for (const path of listLost(job.workspace)) rmSync(join(job.workspace, path), { recursive: true });
    for (const base of ['', 'main']) {
      expect(await job.run({ base, comment: 'never' })).toMatchObject({
        status: 1,
        outputs: { verdict: 'unknown' },
        errors: [expect.stringContaining('is empty or did not finish')],
      });
    }
  }
});

test('an old cycle is not new because an earlier step deleted one of its files', async () => {
  const { origin, events, startJob } = await startGitHub({ ...ELM_APP, ...CYCLE });
  const pull = origin.openPull({ 'src/Util.elm': elmModule('Util', ['Page'], 'value = 2') });
  const job = startJob(events.pullRequestTarget(pull));
  rmSync(join(job.workspace, 'src/Util.elm'));
  const result = await job.run({ comment: 'never' });
  expect(result).toMatchObject(passed(pull.base));
  expect(result.warnings).toContainEqual(
    expect.stringContaining('lacks 1 file of its commit, such as src/Util.elm'),
  );
});

test("a step that puts main's files over the pull request's is warned of", async () => {
  const { pull, events, github } = await openPull(CYCLE);
  const job = github.startJob(events.pullRequest(pull), { depth: 0 });
  git(job.workspace, 'checkout', 'origin/main', '--', '.');
  expect((await job.run({ comment: 'never' })).warnings).toContainEqual(
    expect.stringContaining('An earlier step edited 1 file of this change'),
  );
});

test("a step that merges a newer main in does not make main's cycle the pull request's", async () => {
  const { origin, pull, events, github } = await openPull(HARMLESS);
  const event = events.pullRequest(pull);
  const upstream = origin.push(CYCLE);
  const job = github.startJob(event, { depth: 0 });
  git(job.workspace, 'merge', '--no-edit', 'origin/main');
  expect(await job.run({ comment: 'never' })).toMatchObject(passed(upstream));
});

test('a submodule that may hold a member, and is not checked out, is named in a warning', async () => {
  const folder = makeRepository(createMonorepoFiles({ app: ['lib'] }));
  git(folder, 'clone', '--quiet', makeRepository({ 'package.json': '{ "name": "lib" }' }), 'packages/lib');
  commit(folder);
  git(folder, 'checkout', '--quiet', '-B', 'main');
  const { origin, events, startJob } = await startGitHub(folder);
  const result = await startJob(events.pullRequest(origin.openPull(README))).run({ comment: 'never' });
  expect(result.warnings).toEqual([expect.stringContaining('packages/lib is not checked out')]);
});
