import { expect, test } from 'vitest';
import type { Reply } from '../support/github/server.js';
import { CYCLE, IMPATIENT, openPull } from './changes.js';

test.each<[string, Reply]>([
  ['fails', { status: 500 }],
  ['hangs', 'hang'],
  [
    'is rate-limited',
    { status: 403, headers: { 'retry-after': '3600' }, body: { message: 'API rate limit exceeded' } },
  ],
])('an API that %s costs one warning, and not the verdict', async (_, reply) => {
  const { run, api, pull } = await openPull({});
  api.intercept(/./, reply);
  const result = await run({ comment: 'always' }, { env: IMPATIENT, depth: 2 });
  expect(result).toMatchObject({ status: 0, outputs: { verdict: 'pass', base: pull.base } });
  expect(result.warnings).toEqual([expect.stringMatching(/^The comment was not posted(?!.*permission)/)]);
  expect(api.requests.length).toBeLessThanOrEqual(3);
});

test('a post that lands although its answer is a 502 is not made twice', async () => {
  const { run, api } = await openPull(CYCLE);
  api.intercept(/^POST .*comments/, async (_, proceed) => ({
    ...((await proceed()) as object),
    status: 502,
  }));
  expect((await run()).warnings).toEqual([]);
  expect(api.comments).toHaveLength(1);
});

test('on an Enterprise Server every address is its own', async () => {
  const { run, api, serverUrl } = await openPull(CYCLE, { enterprise: true });
  await run();
  await run({}, { env: { GITHUB_GRAPHQL_URL: undefined } });
  expect(api.comments).toEqual([
    expect.objectContaining({ body: expect.stringContaining(`${serverUrl}/owner/`) }),
  ]);
  expect(api.requests.filter((line) => !line.includes(' /api/v3/'))).toEqual(['POST /api/graphql']);
});
