// Matrix legs write to one comment at the same time. These tests run the legs in this process.
import { expect, onTestFinished, test, vi } from 'vitest';
import { publishComment } from '../../src/action/comment/comment.js';
import type { CommentResult } from '../../src/action/comment/header.js';
import { parsePullRequest } from '../../src/action/event/event.js';
import type { Inputs } from '../../src/action/event/inputs.js';
import { Api } from '../../src/action/runner/api.js';
import { startApi } from '../support/github/api.js';
import type { Origin } from '../support/github/origin.js';
import { REPOSITORY, TOKENS } from '../support/github/tokens.js';

async function openThread() {
  const silenced = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  onTestFinished(() => silenced.mockRestore());
  const server = await startApi({ pulls: [] } as unknown as Origin);
  const warnings: string[] = [];
  /** Legs with different names differ in the input `exclude`. */
  function runLeg(name: string, severity: CommentResult, { run = 1, attempt = 1 } = {}) {
    const env = {
      ...server.env,
      GITHUB_REPOSITORY: REPOSITORY,
      GITHUB_RUN_ID: String(run),
      GITHUB_RUN_ATTEMPT: String(attempt),
      BUILDPLAN_TIMEOUT: '3',
    };
    const pullRequest = parsePullRequest({ number: 1, head: { sha: String(run).repeat(40) } });
    const context = {
      api: new Api(env, TOKENS.workflow),
      event: { name: 'pull_request', payload: {}, commit: undefined, pullRequest },
      inputs: { path: '.', comment: 'always', overrides: { exclude: [name] } } as unknown as Inputs,
      host: { env, warn: (message: string) => warnings.push(message), progress() {} },
    };
    return publishComment(context, { markdown: `${severity} from ${name}`, severity, hasNews: true });
  }
  const readTexts = () => server.comments.map(({ body }) => body.split('\n').at(-1));
  return { server, warnings, runLeg, readTexts };
}

test.each<[CommentResult[], RegExp]>([
  [['fail', 'fail', 'fail'], /^fail/],
  [['quiet', 'fail', 'news'], /^fail from 1/],
  [['news', 'quiet', 'unknown'], /^unknown from 2/],
])('the legs %j, posting at once, leave one comment with the worst result', async (severities, expected) => {
  const { server, runLeg, readTexts, warnings } = await openThread();
  const allPosting = createSignal();
  let posts = 0;
  server.intercept(/^POST .*comments/, async (_, proceed) => {
    if (++posts === severities.length) allPosting.resolve();
    await allPosting.promise;
    return proceed();
  });
  await Promise.all(severities.map((severity, index) => runLeg(String(index), severity)));
  expect(readTexts()).toEqual([expect.stringMatching(expected)]);
  expect(warnings).toEqual([]);
});

test('a passing leg leaves a failure of its own run, and replaces that of an earlier run', async () => {
  const { runLeg, readTexts } = await openThread();
  await runLeg('a', 'fail');
  await runLeg('b', 'quiet');
  await runLeg('b', 'quiet', { attempt: 2 });
  expect(readTexts()).toEqual(['fail from a']);
  await runLeg('b', 'quiet', { run: 2 });
  expect(readTexts()).toEqual(['quiet from b']);
});

test('a leg that is run again corrects its own result', async () => {
  const { runLeg, readTexts } = await openThread();
  await runLeg('a', 'unknown');
  await runLeg('a', 'quiet', { attempt: 2 });
  expect(readTexts()).toEqual(['quiet from a']);
});

test('a failing leg writes again when a passing one overwrites it', async () => {
  const { server, runLeg, readTexts } = await openThread();
  await runLeg('a', 'quiet');
  const passingIsWriting = createSignal();
  const failingHasWritten = createSignal();
  server.intercept(/^PATCH/, async ({ body }, proceed) => {
    if (body.includes('quiet from')) {
      passingIsWriting.resolve();
      await failingHasWritten.promise;
      return proceed();
    }
    await passingIsWriting.promise;
    const reply = await proceed();
    failingHasWritten.resolve();
    return reply;
  });
  await Promise.all([runLeg('a', 'quiet', { run: 2 }), runLeg('b', 'fail', { run: 2 })]);
  expect(readTexts()).toEqual(['fail from b']);
  expect(server.requests.filter((line) => line.startsWith('PATCH'))).toHaveLength(3);
});

test('a locked pull request is not mistaken for a missing permission', async () => {
  const { server, runLeg, warnings } = await openThread();
  const message = 'Unable to create comment because issue is locked.';
  server.intercept(/^POST .*comments/, { status: 403, body: { message } });
  await runLeg('a', 'fail');
  expect(warnings).toEqual([expect.stringContaining('The pull request is locked')]);
  expect(warnings[0]).not.toContain('pull-requests: write');
});

function createSignal() {
  let resolve: () => void;
  const promise = new Promise<void>((done) => {
    resolve = done;
  });
  return { promise, resolve };
}
