import { expect, test } from 'vitest';
import { runOnPullRequest } from '../support/action.js';
import { ELM_APP, elmModule } from '../support/elm.js';
import { NOT_FOUND } from '../support/github/api.js';
import { LOGINS, TOKENS } from '../support/github/tokens.js';
import { CYCLE, DEEPER, HARMLESS, NO_CYCLE, openPull } from './changes.js';

const listWrites = (requests: string[]) => requests.filter((line) => /^(?!GET).*comments/.test(line));

test('its own comment is found beyond the first page, and a pasted marker is left alone', async () => {
  const { run, api, origin, pull } = await openPull(CYCLE);
  await run();
  const [own] = api.comments.splice(0);
  const { body } = own;
  const others = [api.addComment('stranger', body), api.addComment(null, body)];
  others.push(api.addComment('github-actions[bot]', `Another workflow quotes it:\n${body}`));
  for (let index = 0; index < 230; index++) others.push(api.addComment('reader', 'Looks good.'));
  api.comments.push(own);
  const before = structuredClone(others);
  origin.pushToPull(pull, NO_CYCLE);
  await run();
  expect(api.comments).toEqual([...before, { ...own, body: expect.stringContaining('✅') }]);
});

test.each(['person', 'app'])('with the token of a %s, a second push updates the comment', async (kind) => {
  const { run, api, origin, pull } = await openPull(CYCLE);
  await run({ token: TOKENS[kind] });
  origin.pushToPull(pull, DEEPER);
  await run({ token: TOKENS[kind] });
  expect(api.comments).toEqual([
    { id: 1, issue: 1, user: { login: LOGINS[TOKENS[kind]] }, body: expect.stringContaining('Leaf') },
  ]);
});

test.each(['workflow', 'app'])(
  'where the API has only comments, the %s token still keeps one',
  async (kind) => {
    const { run, api, origin, pull } = await openPull(CYCLE);
    api.intercept(/^(?!.*comments)/, NOT_FOUND);
    await run({ token: TOKENS[kind] });
    origin.pushToPull(pull, DEEPER);
    expect((await run({ token: TOKENS[kind] })).warnings.join()).not.toContain('comment');
    expect(api.comments).toEqual([expect.objectContaining({ body: expect.stringContaining('Leaf') })]);
  },
);

test('each step, job and matrix leg has its own comment, unless they share a key', async () => {
  const { startJob, api } = await openPull(CYCLE);
  const job = startJob();
  const first = { GITHUB_ACTION: '__buildplan' };
  await job.run();
  await job.run();
  await job.run({}, { ...first, GITHUB_JOB: 'other' });
  await job.run({ entry: 'Page' }, first);
  await job.run({ exclude: 'docs', path: './' }, first);
  expect(api.comments).toHaveLength(4);
  await job.run({ 'comment-key': 'shared' });
  await job.run({ 'comment-key': 'shared' }, { GITHUB_WORKFLOW: 'other' });
  expect(api.comments).toHaveLength(5);
});

test('"always" comments on a clean pull request, and "never" asks nothing of the API', async () => {
  const { run, api } = await openPull(HARMLESS);
  await run({ comment: 'never' });
  expect(api.requests).toEqual([]);
  await run({ comment: 'always' });
  expect(api.comments).toHaveLength(1);
});

test.each([
  [CYCLE, 1, 'fail'],
  [DEEPER, 0, 'pass'],
])(
  "a fork's read-only token is mentioned, and the verdict is unchanged (%#)",
  async (change, status, verdict) => {
    const { run, api } = await openPull(change, { fork: true });
    const result = await run();
    expect(result).toMatchObject({ status, outputs: { verdict }, summary: expect.stringContaining('###') });
    expect(result.notices).toContainEqual(expect.stringContaining('read-only token'));
    expect(listWrites(api.requests)).toHaveLength(1);
  },
);

test('a missing permission is named', async () => {
  const { warnings } = await runOnPullRequest(ELM_APP, CYCLE, { token: TOKENS.readOnly });
  expect(warnings).toEqual([expect.stringContaining('pull-requests: write')]);
});

test('a comment that is deleted between listing and updating is posted again', async () => {
  const { run, api } = await openPull(CYCLE);
  await run();
  api.intercept(/^PATCH/, (_, proceed) => {
    api.comments.pop();
    return proceed();
  });
  expect((await run()).warnings).toEqual([]);
  expect(api.comments.map(({ id }) => id)).toEqual([2]);
});

test('of two comments that racing runs posted, one is kept', async () => {
  const { run, api } = await openPull(CYCLE);
  await run();
  api.addComment('github-actions[bot]', api.comments[0].body);
  await run();
  expect(api.comments.map(({ id }) => id)).toEqual([1]);
});

test.each([
  ['the run that the comment names', 'always', /pulls/],
  ["the pull request's head, when the newer run had nothing to say", 'auto', /^$/],
])('an older run that finishes last knows so by %s', async (_, comment, unserved) => {
  const { github, events, origin, pull, run, api } = await openPull(CYCLE);
  api.intercept(unserved, NOT_FOUND);
  const older = events.pullRequest(pull);
  origin.pushToPull(pull, NO_CYCLE);
  await run({ comment }, { env: { GITHUB_RUN_ID: '20' } });
  api.requests.length = 0;
  const late = await github.startJob(older, { env: { GITHUB_RUN_ID: '10' } }).run({ comment });
  expect(late).toMatchObject({ status: 1, log: expect.stringContaining('left to a newer run') });
  expect(listWrites(api.requests)).toEqual([]);
});

test('a push that cannot be planned replaces the old comment', async () => {
  const { run, api, origin, pull } = await openPull(CYCLE);
  await run();
  origin.pushToPull(pull, { 'elm.json': '{\n  "type": ' });
  const { status, outputs, commands } = await run();
  expect({ status, outputs }).toEqual({ status: 1, outputs: { verdict: 'unknown' } });
  expect(commands.at(-1)).toMatchObject({ name: 'error', properties: { file: 'elm.json', line: '2' } });
  expect(api.comments).toEqual([
    expect.objectContaining({ body: expect.stringContaining('could not make a plan') }),
  ]);
});

test('3,000 new cycles fit the comment, the summary, the annotations, the matrix and the outputs', async () => {
  const names = Array.from({ length: 3000 }, (_, index) => `Feature${index}`);
  const change = Object.fromEntries(
    names.map((name) => [`src/${name}.elm`, elmModule(name, [name], 'main = 1')]),
  );
  const { comments, summary, errors, outputs } = await runOnPullRequest(ELM_APP, change);
  expect(outputs['new-cycles']).toBe('3000');
  expect(comments[0].body).toMatch(/3,000 .*actions\/runs\/1/s);
  expect(Buffer.byteLength(comments[0].body)).toBeLessThanOrEqual(65_536);
  expect(Buffer.byteLength(summary)).toBeLessThan(1024 * 1024);
  expect(errors.length).toBeLessThanOrEqual(10);
  const { include } = JSON.parse(outputs.matrix);
  expect(include.length).toBeLessThanOrEqual(256);
  expect(include.flatMap(({ units }) => units).sort()).toEqual(
    [...names, 'Api', 'Main', 'Page', 'Util'].sort(),
  );
  expect(Object.values(outputs).join('').length).toBeLessThan(500_000);
});
