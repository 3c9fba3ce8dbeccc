// Pull requests from people who have no write access.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runOnPullRequest, startGitHub } from '../support/action.js';
import { ELM_APP, elmJson, elmModule } from '../support/elm.js';
import { makeFolder } from '../support/folder.js';
import type { StepResult } from '../support/github/runner.js';
import { startServer } from '../support/github/server.js';
import { git } from '../support/repository.js';
import { CYCLE, HARMLESS, NO_CYCLE, openPull } from './changes.js';

describe.each(['pullRequestTarget', 'workflowRun'])('%s', (kind) => {
  test("comments on a fork's change, which it reads without checking it out", async () => {
    const { github, events, origin, pull, api, cache } = await openPull(CYCLE, { fork: true, cache: 'v2' });
    origin.push({ 'src/Later.elm': elmModule('Later', ['Later'], 'main = 1') });
    const job = github.startJob(events[kind](pull));
    const result = await job.run();
    expect(result).toMatchObject({
      status: 1,
      warnings: [],
      outputs: { 'new-cycles': '1', base: pull.base },
    });
    expect(api.comments[0].body).toContain(`${pull.head}/src/Util.elm#L3`);
    expect(result.outputs.matrix + api.comments[0].body).not.toContain('Later');
    expect(git(job.workspace, 'status', '--porcelain')).toBe('');
    expect(git(job.workspace, 'rev-parse', 'HEAD')).toBe(origin.tip());
    await job.finish();
    expect(cache.entries).toEqual([]);
  });
});

test('pull_request_target compares with the branch that the pull request is for', async () => {
  const { origin, events, startJob } = await startGitHub(ELM_APP);
  const release = origin.push(CYCLE, 'release', 'main');
  const pull = origin.openPull(HARMLESS, { baseBranch: 'release', fork: true });
  for (const ref of [undefined, pull.head, pull.merge]) {
    const result = await startJob(events.pullRequestTarget(pull), { ref }).run();
    expect(result).toMatchObject({ status: 0, outputs: { verdict: 'pass', base: release } });
  }
});

test('pull_request_target never passes main off as the pull request', async () => {
  const { github, events, pull, remote } = await openPull(CYCLE, { fork: true });
  remote.intercept(/./, { status: 503 });
  const { status, outputs } = await github
    .startJob(events.pullRequestTarget(pull))
    .run({ 'fail-on': 'none' });
  expect({ status, outputs }).toEqual({ status: 1, outputs: { verdict: 'unknown' } });
});

test('workflow_run leaves a pull request alone that was pushed to since', async () => {
  const { github, events, origin, pull, api } = await openPull(CYCLE, { fork: true });
  const finished = events.workflowRun(pull);
  origin.pushToPull(pull, NO_CYCLE);
  expect((await github.startJob(finished).run({ comment: 'always' })).status).toBe(0);
  expect(api.comments).toEqual([]);
});

test('a file over the limit in a stored head is refused, and its neighbours are read', async () => {
  const huge = { 'src/Page.elm': Buffer.alloc(33 * 1024 * 1024, ' ') };
  const large = {
    'src/Main.elm': elmModule('Main', ['Main', 'Page'], `main = 1${' '.repeat(2 * 1024 * 1024)}`),
  };
  const { github, events, pull } = await openPull({ ...huge, ...large }, { fork: true });
  const { outputs, summary } = await github.startJob(events.pullRequestTarget(pull)).run();
  expect(outputs['new-cycles']).toBe('1');
  expect(summary).toContain('larger than the limit');
});

function published({ log, summary, outputs }: StepResult) {
  const files = [outputs['plan-file'], outputs['report-file']].flatMap((path) =>
    path ? readFileSync(path, 'utf8') : [],
  );
  return [log, summary, JSON.stringify(outputs), ...files].join('\n');
}

// Windows checks a link out as a text file.
describe.skipIf(process.platform === 'win32').each(['pullRequest', 'pullRequestTarget'])(
  'links under %s',
  (kind) => {
    test('lead nowhere outside the workspace, on either side', async () => {
      const outside = makeFolder({
        'Hidden.elm': elmModule('Hidden', ['Private'], 'main = 1'),
        'Private.elm': elmModule('Private'),
      });
      const { origin, events, startJob } = await startGitHub({
        ...ELM_APP,
        'src/Old/Part.elm': elmModule('Old.Part'),
      });
      const pull = origin.openPull({
        'elm.json': elmJson({
          'source-directories': ['src', 'linked', outside, `../${'../'.repeat(20)}${outside}`],
        }),
        linked: { link: outside },
        'src/Old': { link: outside },
        'src/Leak.elm': { link: join(outside, 'Hidden.elm') },
        'src/Util.elm': elmModule('Util', ['Leak']),
      });
      const result = await startJob(events[kind](pull)).run();
      expect(result.outputs.base).toBe(pull.base);
      expect(published(result)).toContain('outside the repository');
      expect(published(result)).not.toMatch(/Hidden|Private/);
    });

    test('cannot make a file outside the config', async () => {
      const outside = makeFolder({ 'settings.yml': 'private-key-name: 1\n' });
      const { github, events, pull } = await openPull({
        'buildplan.yml': { link: join(outside, 'settings.yml') },
      });
      const result = await github.startJob(events[kind](pull)).run();
      expect(result.errors).toEqual([expect.stringContaining('outside the repository')]);
      expect(published(result)).not.toContain('private-key-name');
    });
  },
);

test.skipIf(process.platform === 'win32')(
  'a link cannot take the place of the folder in "path"',
  async () => {
    const change = { app: { link: makeFolder(ELM_APP) } };
    const { status, errors } = await runOnPullRequest({ 'app/elm.json': elmJson() }, change, { path: 'app' });
    expect({ status, errors }).toEqual({
      status: 1,
      errors: [expect.stringContaining('outside the workspace')],
    });
  },
);

test('no ref becomes an option of git', async () => {
  const { github, events, pull } = await openPull(CYCLE);
  const made = join(makeFolder(), 'made');
  const option = `--output=${made}`;
  const event = events.pullRequest({ ...pull, baseBranch: option, base: option });
  const job = github.startJob(event, { ref: pull.head });
  for (const inputs of [{}, { base: option }, { base: 'main:refs/heads/made' }]) {
    expect((await job.run(inputs)).outputs.verdict).toBe('unknown');
  }
  expect(existsSync(made)).toBe(false);
  expect(git(job.workspace, 'for-each-ref', 'refs/heads')).toBe('');
});

// Windows allows no such file names.
test.skipIf(process.platform === 'win32')('no name becomes a workflow command or an output', async () => {
  const folder = '--all\n::notice::made ##[notice]made %0A,line=9';
  const moved = Object.entries({ ...ELM_APP, ...CYCLE }).map(([path, text]) => [`${folder}/${path}`, text]);
  const { commands, outputs } = await runOnPullRequest(ELM_APP, Object.fromEntries(moved));
  expect(outputs['new-cycles']).toBe('1');
  expect(new Set(commands.map(({ name }) => name))).toEqual(new Set(['add-mask', 'error']));
  expect(commands[1].properties).toMatchObject({ file: expect.stringContaining(folder), line: '3' });
});

test("a pull request's config cannot name an address for the token or a download", async () => {
  const other = await startServer(() => ({ status: 404 }));
  const config = `options:\n  BUILDPLAN_ELM_PACKAGE_URL: ${other.url}\n`;
  const { status, errors } = await runOnPullRequest(ELM_APP, { 'buildplan.yml': config });
  expect({ status, errors }).toEqual({ status: 1, errors: [expect.stringContaining('buildplan.yml')] });
  expect(other.requests).toEqual([]);
});
