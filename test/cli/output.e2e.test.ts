// The CLI exits as soon as it has finished, so these tests check that no output is lost on the way.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, openSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { CLI } from '../support/bundle.js';
import { cleanEnv } from '../support/environment.js';
import { makeFolder } from '../support/folder.js';

const PLAN = [CLI, 'plan', '--json', '--offline'];

function makeProject(fileCount: number): string {
  const sources = Array.from({ length: fileCount }, (_, index) => [`${'n'.repeat(100)}${index}.js`, '']);
  return makeFolder({ 'package.json': '{}', ...Object.fromEntries(sources) });
}

test('output that is larger than a pipe reaches a slow reader whole', async () => {
  const child = spawn(process.execPath, PLAN, { cwd: makeProject(1500), env: cleanEnv() });
  const closed = once(child, 'close');
  await once(child.stdout, 'readable');
  await sleep(200);
  expect(JSON.parse(await text(child.stdout)).projects[0].totalUnits).toBe(1500);
  expect(await closed).toEqual([0, null]);
});

test.runIf(existsSync('/dev/full'))('a full disk is an error', () => {
  const full = openSync('/dev/full', 'w');
  const { status, stderr } = spawnSync(process.execPath, PLAN, {
    cwd: makeProject(1),
    env: cleanEnv(),
    stdio: ['ignore', full, 'pipe'],
    encoding: 'utf8',
  });
  closeSync(full);
  expect([status, stderr]).toEqual([2, expect.stringContaining('the output could not be written')]);
});
