import { expect, test } from 'vitest';
import { Api } from '../../src/action/runner/api.js';
import { type Reply, startServer } from '../support/github/server.js';
import { IMPATIENT } from './changes.js';

const limited = (status: number, headers = {}) => ({
  status,
  headers,
  body: { message: 'API rate limit exceeded' },
});
const inSeconds = (seconds: number) => String(Math.ceil(Date.now() / 1000) + seconds);

/** The client, in this process, against a server that sends these replies and then an empty list. */
async function listAfter(...replies: Reply[]) {
  const times: number[] = [];
  const server = await startServer(() => {
    times.push(Date.now());
    return replies.shift() ?? { status: 200, body: [] };
  });
  const api = new Api({ GITHUB_API_URL: server.url, ...IMPATIENT }, 'token');
  const outcome = await api.withRetries(() => api.list('/things')).catch(({ message }) => message);
  return { outcome, requests: server.requests, pause: times[1] - times[0] };
}

test.each<[string, Reply]>([
  ['a 502', { status: 502, body: '<html>Bad gateway</html>' }],
  ['a broken connection', 'reset'],
  ['a hang', 'hang'],
  ['an answer that stops halfway', { status: 200, body: [1, 2, 3], stall: true }],
])('%s is tried again', async (_, reply) => {
  expect((await listAfter(reply)).outcome).toEqual([]);
});

test.each([
  ['a 403 with retry-after', () => limited(403, { 'retry-after': '1' })],
  ['a 429 with retry-after', () => limited(429, { 'retry-after': '1' })],
  [
    'a used-up quota',
    () => limited(403, { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': inSeconds(0) }),
  ],
  ['a limit that states no end', () => limited(403)],
])('%s is waited out', async (_, reply) => {
  const { outcome, pause } = await listAfter(reply());
  expect(outcome).toEqual([]);
  expect(pause).toBeGreaterThan(990);
});

test.each<[string, Reply]>([
  ['a limit that ends in an hour', limited(429, { 'retry-after': '3600' })],
  ['a missing permission', { status: 403, body: { message: 'Resource not accessible by integration' } }],
])('%s is not tried again', async (_, reply) => {
  expect(await listAfter(reply)).toMatchObject({
    outcome: expect.stringMatching(/^HTTP 4/),
    requests: ['GET /things'],
  });
});

test('a link to another address does not take the token there', async () => {
  const other = await startServer(() => ({ status: 200, body: [] }));
  const link = `<${other.url}/elsewhere?page=2>; rel="next"`;
  const { requests } = await listAfter({ status: 200, body: [1], headers: { link } });
  expect(requests).toEqual(['GET /things', 'GET /things?page=2']);
  expect(other.requests).toEqual([]);
});
