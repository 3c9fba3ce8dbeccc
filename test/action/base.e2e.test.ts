import { expect, test } from 'vitest';
import { startGitHub } from '../support/action.js';
import { ELM_APP, elmModule } from '../support/elm.js';
import { writeFiles } from '../support/folder.js';
import { NOT_FOUND } from '../support/github/api.js';
import { git } from '../support/repository.js';
import { CYCLE, DEEPER, HARMLESS, NO_CYCLE, openPull } from './changes.js';

const ZEROS = '0'.repeat(40);
const passed = (base: string) => ({ status: 0, warnings: [], outputs: { verdict: 'pass', base } });
const failed = (base: string) => ({ status: 1, outputs: { verdict: 'fail', 'new-cycles': '1', base } });

test('a stale base.sha does not fail the pull request for a cycle that reached main meanwhile', async () => {
  const { origin, pull, run, api } = await openPull(HARMLESS);
  const tip = origin.push(CYCLE);
  origin.remerge(pull);
  origin.push(NO_CYCLE);
  expect(await run()).toMatchObject(passed(tip));
  expect(api.comments).toEqual([]);
});

test.each([
  ['the API', 1, true],
  ['the remote, when the API cannot say', 1, false],
  ['a full clone', 0, false],
])('a checkout of the head is compared with the merge base from %s', async (_, depth, canCompare) => {
  const { origin, pull, run, api } = await openPull(HARMLESS);
  if (!canCompare) api.intercept(/compare/, NOT_FOUND);
  // The head is itself a merge, of a main that has moved on since.
  const mergedIn = origin.push(CYCLE);
  git(origin.folder, 'checkout', '--quiet', pull.branch);
  git(origin.folder, 'merge', '--quiet', '--no-edit', 'main');
  origin.push(NO_CYCLE);
  origin.remerge(pull);
  expect(await run({}, { ref: pull.head, depth })).toMatchObject(passed(mergedIn));
});

test('a commit that an earlier step made on the test merge leaves the base as it is', async () => {
  const { pull, startJob } = await openPull(CYCLE);
  const job = startJob();
  git(job.workspace, 'commit', '--quiet', '--allow-empty', '--message', 'stamp');
  expect(await job.run()).toMatchObject(failed(pull.base));
});

test.each([
  ['a merge commit', ['merge', '--no-ff', '--no-edit']],
  ['a squash', ['merge', '--squash']],
])(
  'a pull request closed by %s is compared with main before it, and gets no comment',
  async (how, command) => {
    const { origin, pull, events, api, github } = await openPull(DEEPER);
    origin.pushToPull(pull, CYCLE);
    const before = origin.push(HARMLESS);
    git(origin.folder, ...command, pull.branch);
    if (how === 'a squash')
      git(origin.folder, 'commit', '--message', 'all of it', '--date', '2026-02-02T00:00Z');
    expect(await github.startJob(events.merged(pull, 2)).run()).toMatchObject(failed(before));
    expect(api.requests).toEqual([]);
  },
);

test('a pull request closed by a rebase is compared across all its commits', async () => {
  const { origin, pull, events, github } = await openPull(CYCLE);
  origin.pushToPull(pull, HARMLESS);
  git(origin.folder, 'checkout', '--quiet', 'main');
  git(origin.folder, 'cherry-pick', '-x', `main..${pull.branch}`);
  expect(await github.startJob(events.merged(pull, 2)).run()).toMatchObject(failed(pull.base));
});

test('a push is compared with the commit before it, also when "base" names the pushed branch', async () => {
  const { origin, events, startJob } = await startGitHub(ELM_APP);
  const before = origin.tip();
  origin.push(CYCLE);
  origin.push(HARMLESS);
  const job = startJob(events.push(before));
  expect(await job.run()).toMatchObject(failed(before));
  expect(await job.run({ base: 'main' })).toMatchObject(failed(before));
});

test.each([
  ['a first push', (events) => events.push(ZEROS), { base: ZEROS }],
  ['a schedule', (events) => events.schedule(), {}],
])('%s has no base, and builds everything', async (_, makeEvent, inputs) => {
  const { events, startJob, remote, api } = await startGitHub({ ...ELM_APP, ...CYCLE });
  const result = await startJob(makeEvent(events)).run({ select: 'affected', ...inputs });
  expect(result).toMatchObject({ status: 0, outputs: { verdict: 'pass', base: '', 'has-work': 'true' } });
  expect(result.log).toContain('no base');
  expect(JSON.parse(result.outputs.matrix).include.flatMap(({ units }) => units)).toHaveLength(4);
  expect([...remote.requests, ...api.requests]).toEqual([]);
});

test('after a force push, the old tip is the base while the remote has it', async () => {
  const { origin, events, startJob } = await startGitHub(ELM_APP);
  const before = origin.push(HARMLESS);
  origin.push(CYCLE, 'main', 'main~1');
  expect(await startJob(events.push(before)).run()).toMatchObject(failed(before));
});

test('when the old tip is gone, main is unknown and a side branch is compared with where it began', async () => {
  const { origin, events, startJob } = await startGitHub(ELM_APP);
  const gone = 'a'.repeat(40);
  const job = startJob(events.push(gone));
  const unknown = await job.run({ select: 'affected' });
  expect(unknown).toMatchObject({ status: 1, outputs: { verdict: 'unknown', 'has-work': 'true' } });
  expect(unknown.errors.join()).toContain('The base could not be fetched');
  const ungated = await job.run({ 'fail-on': 'none' });
  expect(ungated).toMatchObject({ status: 0, outputs: { verdict: 'unknown' } });
  expect(ungated.warnings).toEqual([expect.stringContaining('The base could not be fetched')]);
  origin.push(CYCLE, 'side', 'main');
  expect(await startJob(events.push(gone, 'side')).run()).toMatchObject(failed(origin.tip()));
});

test('a merge group is compared with its parent in the queue, or with the branch that "base" names', async () => {
  const { origin, events, startJob, api } = await startGitHub(ELM_APP);
  const parent = origin.push(CYCLE, 'queue', 'main');
  const job = startJob(events.mergeGroup(parent, origin.push(HARMLESS, 'queue')));
  expect(await job.run({ comment: 'always' })).toMatchObject(passed(parent));
  expect(api.requests).toEqual([]);
  expect(await job.run({ base: 'refs/heads/main' })).toMatchObject(failed(origin.tip()));
});

test('"base" takes a tag and an ancestor in a depth-1 clone', async () => {
  const { origin, events, startJob } = await startGitHub(ELM_APP);
  const first = origin.tip();
  git(origin.folder, 'tag', '--annotate', '--message', 'release', 'v1');
  origin.push(CYCLE);
  origin.push(HARMLESS);
  const job = startJob(events.schedule());
  expect(await job.run({ base: 'v1' })).toMatchObject(failed(first));
  expect(await job.run({ base: 'HEAD~2' })).toMatchObject(failed(first));
});

test('what earlier steps wrote is planned, and is no part of the change', async () => {
  const { startJob } = await openPull({ 'README.md': 'words' });
  const job = startJob();
  writeFiles(job.workspace, {
    'src/Util.elm': elmModule('Util', ['Generated']),
    'src/Generated.elm': elmModule('Generated', ['Util']),
  });
  const { status, outputs, log } = await job.run({ select: 'affected' });
  expect(log).toContain('5 modules');
  expect({ status, ...outputs }).toMatchObject({ status: 0, 'new-cycles': '0', 'has-work': 'false' });
});
