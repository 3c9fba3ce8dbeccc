import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { isRunning } from '../../src/tasks/store/lock.js';
import { CLI } from '../support/bundle.js';
import { cleanEnv } from '../support/environment.js';
import { makeFolder, writeFiles } from '../support/folder.js';
import { makeRepository } from '../support/repository.js';
import { joins, makeBuild } from '../support/tasks.js';

const CHAIN = { tasks: { last: joins('out/last', 'out/first', 'b'), first: joins('out/first', 'a') } };
const SOURCES = { a: 'A', b: 'B' };
const LONG_WAIT = { timeout: 60_000 };

const storeFiles = (folder: string) =>
  readdirSync(join(folder, '.buildplan/v1'), { recursive: true, encoding: 'utf8' })
    .map((name) => join(folder, '.buildplan/v1', name))
    .filter((path) => statSync(path).isFile());

test('old outputs are deleted before a rerun, and files that the task did not make stay', async () => {
  const named = { run: 'node name.cjs', inputs: ['a'], outputs: ['out/**'] };
  const script = "const fs = require('fs'); fs.writeFileSync('out/' + fs.readFileSync('a'), '')";
  const build = makeBuild({ tasks: { named } }, { ...SOURCES, 'name.cjs': script, 'out/source': 'kept' });
  await build.run();
  writeFiles(build.folder, { a: 'Z', 'out/notes': 'mine' });
  await build.run();
  expect(readdirSync(join(build.folder, 'out')).sort()).toEqual(['Z', 'notes', 'source']);
});

test.each([makeRepository, makeFolder])(
  'a source that a task rewrites in place is never deleted or restored (%#)',
  async (make) => {
    const format = { run: 'node tool.cjs src/a src/a', inputs: ['src/*'], outputs: ['src/*'] };
    const build = makeBuild({ tasks: { format } }, { 'src/a': 'one// x' }, make);
    await build.run();
    writeFiles(build.folder, { 'src/a': 'two// x' });
    expect((await build.run()).status).toBe(0);
    expect(build.read('src/a')).toBe('two');
  },
);

test('nothing is deleted or restored through a link', async () => {
  const build = makeBuild(CHAIN, SOURCES);
  await build.run();
  const otherFolder = makeFolder({ first: 'precious' });
  writeFiles(build.folder, { out: { link: otherFolder } });
  const { status, reasons } = await build.run();
  expect([status, reasons.first]).toEqual([1, expect.stringContaining('symbolic link out')]);
  expect(readdirSync(otherFolder)).toEqual(['first']);
  expect(readFileSync(join(otherFolder, 'first'), 'utf8')).toBe('precious');
});

test("a link in the store's place is refused", async () => {
  const otherFolder = makeFolder();
  const build = makeBuild(CHAIN, { ...SOURCES, '.buildplan': { link: otherFolder } }, makeFolder);
  expect(await build.run()).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('must be a real folder'),
  });
  expect(readdirSync(otherFolder)).toEqual([]);
});

test('any one damaged entry of the store leaves a right build', async () => {
  const build = makeBuild(CHAIN, SOURCES);
  await build.run();
  const entries = storeFiles(build.folder);
  expect(entries.length).toBeGreaterThan(6);
  for (const entry of entries) {
    writeFileSync(entry, readFileSync(entry).reverse().subarray(1));
    writeFiles(build.folder, { out: null });
    expect((await build.run()).status, entry).toBe(0);
    expect(build.read('out/last')).toBe('AB');
  }
});

test('two runs at once build each task once', async () => {
  const build = makeBuild(CHAIN, SOURCES);
  const runs = await Promise.all([build.run(), build.run()]);
  expect(runs.map(({ outcomes }) => outcomes.last).sort()).toEqual(['ran', 'skipped']);
  expect(build.read('out/last')).toBe('AB');
});

describe.skipIf(process.platform === 'win32')('with signals and modes', () => {
  test('a restored file is executable again', async () => {
    const build = makeBuild(
      { tasks: { bin: { run: 'cp a tool && chmod +x tool && cp a data', outputs: ['tool', 'data'] } } },
      SOURCES,
    );
    await build.run();
    writeFiles(build.folder, { tool: null, data: null });
    expect((await build.run()).outcomes.bin).toBe('restored');
    expect(['tool', 'data'].map((name) => statSync(join(build.folder, name)).mode & 0o100)).toEqual([
      0o100, 0,
    ]);
  });

  test.each([
    ['SIGINT', 130],
    ['SIGKILL', null],
  ] as const)('%s ends the commands and their children, and the next run is right', async (signal, code) => {
    const run =
      'mkdir -p out; echo half > out/half; if [ -n "$HANG" ]; then sleep 600 & echo $! > "$HANG"; wait; fi; mv out/half out/whole';
    const build = makeBuild({ tasks: { slow: { run, outputs: ['out/**'] } } });
    const pidFile = join(makeFolder(), 'pid');
    const child = spawn(process.execPath, [CLI, 'run'], {
      cwd: build.folder,
      env: cleanEnv({ HANG: pidFile }),
      stdio: 'ignore',
    });
    const sleeper = await vi.waitUntil(
      () => existsSync(pidFile) && Number(readFileSync(pidFile, 'utf8')),
      LONG_WAIT,
    );
    child.kill(signal);
    expect((await once(child, 'exit'))[0]).toBe(code);
    await vi.waitUntil(() => !isRunning(sleeper), LONG_WAIT);
    expect(await build.run()).toMatchObject({
      status: 0,
      states: { slow: 'missing' },
      outcomes: { slow: 'ran' },
    });
    expect(readdirSync(join(build.folder, 'out'))).toEqual(['whole']);
  });

  test('a file that a killed command overwrote has a backup, which the next run names', async () => {
    const run = 'echo new > notes; [ -z "$KILL" ] || kill -9 $PPID';
    const build = makeBuild({ tasks: { write: { run, outputs: ['notes'] } } }, { notes: 'mine' }, makeFolder);
    spawnSync(process.execPath, [CLI, 'run'], { cwd: build.folder, env: cleanEnv({ KILL: '1' }) });
    const [, folder] = (await build.run()).stderr.match(/was killed.* are in (\S+)\./);
    expect(build.read(`${folder}/notes.bak`)).toBe('mine');
  });

  test('a kill at any write leaves a store that gives a right build', async () => {
    // Loaded before the CLI, it ends the process at the Nth rename: the moment at which any write takes effect.
    const killer = `const fs = require('node:fs'); const { renameSync } = fs; let left = Number(process.env.RENAMES);
      fs.renameSync = (...args) => (left-- === 0 ? process.kill(process.pid, 'SIGKILL') : renameSync(...args));`;
    const preload = join(makeFolder({ 'kill.cjs': killer }), 'kill.cjs');
    const copy = (output: string, ...inputs: string[]) => ({
      run: `cat ${inputs.join(' ')} > ${output}`,
      inputs,
      outputs: [output],
    });
    const build = makeBuild(
      { tasks: { first: copy('first', 'a'), last: copy('last', 'first', 'b') } },
      SOURCES,
    );
    let kills = 0;
    let isKilled = true;
    while (isKilled) {
      writeFiles(build.folder, { a: `edit ${kills} ` });
      const env = cleanEnv({ RENAMES: String(kills) });
      isKilled =
        spawnSync(process.execPath, ['-r', preload, CLI, 'run'], { cwd: build.folder, env }).signal !== null;
      // Undoing the edit leads to a restore, and keeping it leads to a run.
      const next = kills % 2 === 0 ? 'A' : `edit ${kills} `;
      writeFiles(build.folder, { a: next });
      expect((await build.run()).status).toBe(0);
      expect(build.read('last')).toBe(`${next}B`);
      kills++;
    }
    expect(kills).toBeGreaterThan(8);
  });

  test('a store that cannot be written costs work, and never the result', async () => {
    const build = makeBuild(
      { tasks: { big: { run: 'ulimit -S -f unlimited; cat a > copy', inputs: ['a'], outputs: ['copy'] } } },
      { a: 'x'.repeat(100_000) },
    );
    // A limit on the size of files fails writes as a full disk does.
    const limited = ['-c', 'trap "" XFSZ; ulimit -S -f 8; exec "$@"', 'sh', process.execPath, CLI, 'run'];
    const { status, stderr } = spawnSync('sh', limited, {
      cwd: build.folder,
      env: cleanEnv(),
      encoding: 'utf8',
    });
    expect([status, stderr]).toEqual([0, expect.stringContaining('The build store could not be written')]);
    writeFiles(build.folder, { copy: null });
    expect((await build.run()).outcomes.big).toBe('ran');
    expect(build.read('copy')).toHaveLength(100_000);
  });
});
