import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startGitHub } from '../../support/action.js';
import { writeFiles } from '../../support/folder.js';
import { cachedRelease, umbrellaApp } from './files.js';

const CACHE = '.cache/rebar3';

test('the action flags a new cycle at its line, and carries the hex cache to the next job', async () => {
  const github = await startGitHub(
    {
      'rebar.config': '{deps, [clay]}.\n',
      'rebar.lock': '[{<<"clay">>, {pkg, <<"clay">>, <<"1.0.0">>}, 0}].\n',
      ...umbrellaApp('kiln', 'oven'),
      ...umbrellaApp('oven', 'kernel'),
    },
    { cache: 'v2' },
  );
  const pull = github.origin.openPull(umbrellaApp('oven', 'kernel,\nkiln'));
  const startJob = () => github.startJob(github.events.pullRequest(pull));

  const first = startJob();
  const { status, outputs, commands } = await first.run();
  expect({ status, outputs }).toMatchObject({ status: 1, outputs: { verdict: 'fail', 'new-cycles': '1' } });
  expect(commands.find(({ name }) => name === 'error').properties).toMatchObject({
    file: 'apps/oven/src/oven.app.src',
    line: '3',
  });
  writeFiles(join(first.home, CACHE), cachedRelease('clay-1.0.0'));
  await first.finish();
  expect(github.cache.keys()).toEqual([expect.stringContaining('-rebar3-whole-')]);

  const second = startJob();
  const tarball = join(second.home, CACHE, 'hex/hexpm/packages/clay-1.0.0.tar');
  expect(existsSync(tarball)).toBe(false);
  await second.run();
  expect(existsSync(tarball)).toBe(true);
});
