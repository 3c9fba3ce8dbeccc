import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as pause } from 'node:timers/promises';
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { ProgressLine } from '../../src/cli/progress-line.js';
import { CLI, runBundledCli } from '../support/bundle.js';
import { ELM_APP, ELM_PACKAGES } from '../support/elm.js';
import { cleanEnv } from '../support/environment.js';
import { makeFolder } from '../support/folder.js';

const ERASE = '\r\u001b[K';

describe('the line', () => {
  beforeEach(() => void vi.useFakeTimers());
  afterEach(() => void vi.useRealTimers());

  function openLine(columns = 80) {
    const drawn: string[] = [];
    return {
      drawn,
      line: new ProgressLine({ columns, write: (text) => drawn.push(text.replace(ERASE, '')) }),
    };
  }
  /** Time passes, and no timer gets its turn. */
  const compute = (milliseconds: number) => vi.setSystemTime(Date.now() + milliseconds);

  test('stays silent for quick work', () => {
    const { line, drawn } = openLine();
    line.show('Reading', 1, 2);
    line.show('Ordering');
    line.clear();
    vi.runAllTimers();
    expect(drawn).toEqual([]);
  });

  test('redraws a count now and then, and a new step at once', () => {
    const { line, drawn } = openLine();
    for (let done = 1; done <= 4500; done++) {
      if (done % 10 === 0) compute(1);
      line.show('Reading', done, 4500);
    }
    line.show('Ordering');
    line.clear();
    expect(drawn).toEqual(['Reading: 3,000 of 4,500', 'Reading: 4,000 of 4,500', 'Ordering', '']);
  });

  test('is one row of plain text', () => {
    const { line, drawn } = openLine(20);
    line.show(`a\n\u001b[2J${'b'.repeat(50)}`);
    vi.runAllTimers();
    expect(drawn).toEqual([expect.stringMatching(/^\P{Cc}{19}$/u)]);
  });
});

/** An environment whose package registry answers once `isReady` has resolved. */
async function startSlowRegistry(isReady: () => Promise<unknown>) {
  const server = createServer(async ({ url = '' }, response) => {
    await isReady();
    response.end(ELM_PACKAGES[url.slice('/packages/'.length, -'/elm.json'.length)]);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const { port } = server.address() as AddressInfo;
  return { ELM_HOME: makeFolder(), BUILDPLAN_ELM_PACKAGE_URL: `http://127.0.0.1:${port}` };
}

// Node cannot open a pseudo-terminal. util-linux's "script" does; other systems' takes other flags.
const hasScript = spawnSync('script', ['--version'], { encoding: 'utf8' }).stdout?.includes('util-linux');

test.skipIf(!hasScript)('a terminal shows slow work, and the line is gone before the result', async () => {
  let screen = '';
  const registry = await startSlowRegistry(async () => {
    while (!screen.includes('Downloading Elm package manifests')) await once(child.stdout, 'data');
  });
  const child = spawn(
    'script',
    ['--quiet', '--return', '--command', '"$NODE" "$CLI" plan --json', '/dev/null'],
    {
      cwd: makeFolder(ELM_APP),
      env: cleanEnv({ ...registry, NODE: process.execPath, CLI, TERM: 'xterm' }),
    },
  );
  child.stdout.on('data', (chunk) => {
    screen += chunk;
  });
  expect((await once(child, 'close'))[0]).toBe(0);
  const pieces = screen.split(ERASE);
  expect(JSON.parse(pieces.pop()).projects[0].totalPackages).toBe(3);
  expect(pieces).toContain('Downloading Elm package manifests');
  expect(pieces.join('')).not.toContain('\n');
});

test('a pipe shows none', async () => {
  const { status, stderr } = await runBundledCli(
    makeFolder(ELM_APP),
    ['plan'],
    await startSlowRegistry(() => pause(600)),
  );
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
});
