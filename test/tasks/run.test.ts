import { describe, expect, test } from 'vitest';
import { cliJson, runCli } from '../support/cli.js';
import { makeFolder, writeFiles } from '../support/folder.js';
import { findSchemaErrors } from '../support/schemas.js';
import { joins, makeBuild } from '../support/tasks.js';

const CHAIN = { tasks: { last: joins('out/last', 'out/first', 'b'), first: joins('out/first', 'a') } };
const SOURCES = { a: 'A', b: 'B' };

test('an input that another task provides orders that task first, in a plain folder too', async () => {
  const build = makeBuild(CHAIN, SOURCES, makeFolder);
  expect(await build.run(['last'])).toMatchObject({
    status: 0,
    states: { first: 'missing', last: 'missing' },
  });
  expect(build.read('out/last')).toBe('AB');
  expect(await build.run()).toMatchObject({ ran: [], states: { first: 'present', last: 'present' } });
});

test('a dry run gives states and reasons, and writes nothing', async () => {
  const build = makeBuild(CHAIN, SOURCES);
  expect(await build.run(['--dry-run'])).toMatchObject({ ran: [], states: { first: 'missing' } });
  expect(build.has('.buildplan')).toBe(false);
  await build.run();
  writeFiles(build.folder, { a: 'Z' });
  expect(await build.run(['--dry-run'])).toMatchObject({
    states: { first: 'recheck', last: 'recheck' },
    reasons: { first: 'a changed', last: '"first", which it depends on, may change' },
  });
  expect(build.read('out/last')).toBe('AB');
});

test('a rebuild that gives the same bytes stops there', async () => {
  const build = makeBuild(CHAIN, SOURCES);
  await build.run();
  writeFiles(build.folder, { a: 'A// note' });
  expect(await build.run()).toMatchObject({ ran: ['first'], states: { last: 'recheck' } });
});

test('an earlier result is restored with its log, unless the trace is verifying', async () => {
  const build = makeBuild(
    { tasks: { kept: joins('out/kept', 'a'), hashed: { ...joins('out/hashed', 'a'), trace: 'verifying' } } },
    SOURCES,
  );
  await build.run();
  writeFiles(build.folder, { out: null });
  const { outcomes, stderr } = await build.run();
  expect(outcomes).toEqual({ kept: 'restored', hashed: 'ran' });
  expect(stderr).toContain('restored kept: its output out/kept is missing\nwrote out/kept\n');
});

test('versions, variables, probes and new files under a glob are keys', async () => {
  const task = {
    ...joins('out/x', 'a'),
    inputs: ['a', 'lib/*.h'],
    env: ['MODE'],
    probes: ['node -p process.env.TOOL'],
  };
  const build = makeBuild({ tasks: { x: task } }, SOURCES);
  const reason = async (env = {}) => (await build.run([], env)).reasons.x;
  await build.run();
  expect(await reason({ OTHER: '1' })).toBe('nothing that it depends on changed');
  writeFiles(build.folder, { 'lib/new.h': '' });
  expect(await reason()).toBe('lib/new.h was added');
  expect(await reason({ MODE: 'fast' })).toBe('the variable MODE changed');
  expect(await reason({ MODE: 'fast', TOOL: '2' })).toBe('the output of "node -p process.env.TOOL" changed');
  writeFiles(build.folder, { 'buildplan.yml': JSON.stringify({ tasks: { x: { ...task, version: 2 } } }) });
  expect(await reason({ MODE: 'fast', TOOL: '2' })).toBe('its command, version or settings changed');
});

test('a failure blocks only its dependents, and is never recorded as built', async () => {
  const build = makeBuild(
    { tasks: { ...CHAIN.tasks, other: joins('out/other', 'b') } },
    { ...SOURCES, a: 'BROKEN' },
  );
  const first = await build.run();
  expect(first).toMatchObject({ status: 1, outcomes: { first: 'failed', last: 'blocked', other: 'ran' } });
  expect(first.stderr).toContain('failed first: the command exited with code 3\ncannot build\n');
  expect(await build.run()).toMatchObject({ status: 1, ran: ['first'] });
});

test('the terminal shows each log in one piece, and a summary', async () => {
  const talk = (word: string) => ({
    run: `node -e "console.log('${word} 1'); setTimeout(() => console.log('${word} 2'), 100)"`,
  });
  const { folder } = makeBuild({ tasks: { a: talk('a'), b: talk('b') } });
  const { stdout } = await runCli(folder, ['run', '--jobs', '2']);
  expect(stdout).toContain('a 1\na 2\n');
  expect(stdout).toContain('b 1\nb 2\n');
  expect(stdout).toMatch(/2 tasks in [\d.]+ s: 2 ran\n$/);
});

describe('invalid declarations', () => {
  test.each([
    [
      { a: joins('x', 'y'), b: joins('y', 'x') },
      'buildplan.yml:2: The tasks form a cycle: "a" reads y from "b", which reads x from "a".',
    ],
    [{ a: joins('x', 'a'), b: joins('x', 'b') }, 'buildplan.yml:2: "a" and "b" both write x.'],
    [{ a: { needs: ['bulid'] }, build: {} }, '"a" needs "bulid", which is not a task. Did you mean "build"?'],
    [{ a: joins('../x', 'a') }, 'Outputs must be inside the project'],
    [{ a: joins('.git/config', 'a') }, 'Outputs must be inside the project'],
    [{}, 'There is nothing to run.'],
  ])('%j is refused before anything runs', async (tasks, message) => {
    const result = await makeBuild({ tasks }, SOURCES).run();
    expect(result).toMatchObject({ status: 2, ran: [], stderr: expect.stringContaining(message) });
  });

  test('two tasks whose globs turn out to give one file', async () => {
    const globbed = (input: string) => ({ ...joins('out/x', input), outputs: ['out/*'] });
    const { status, stderr } = await makeBuild(
      { tasks: { a: globbed('a'), b: globbed('b') } },
      SOURCES,
    ).run();
    expect([status, stderr]).toEqual([1, expect.stringContaining('"a" and "b" both write out/x')]);
  });

  test('a task that read a generated file without waiting for its provider', async () => {
    const reader = { ...joins('out/reader', 'a'), inputs: ['a', '**/*.gen'] };
    const writer = { ...joins('lib/x.gen', 'b'), outputs: ['lib/**'], needs: ['reader'] };
    const { status, reasons } = await makeBuild({ tasks: { reader, writer } }, SOURCES).run();
    expect([status, reasons.reader]).toEqual([
      1,
      expect.stringContaining('"reader" read lib/x.gen without waiting for "writer"'),
    ]);
  });
});

test('the plan says what is cached, runs no probe, and the schedule takes recorded times', async () => {
  // The probe writes a log, because any other file could be taken for an output of a task that runs beside it.
  const probed = { ...joins('out/probed', 'b'), probes: ['node tool.cjs out/probe.log b'] };
  const build = makeBuild({ tasks: { ...CHAIN.tasks, probed } }, SOURCES);
  const planned = async () => (await cliJson(build.folder, ['plan', '--ecosystem', 'tasks'])).projects[0];
  expect(await planned()).toMatchObject({ useCached: false, modulesToBuild: 3 });
  await build.run();
  writeFiles(build.folder, { b: 'Z', 'out/probe.log': null });
  const { buildOrder, ...project } = await planned();
  expect(project).toMatchObject({ useCached: true, modulesToBuild: 2 });
  expect(buildOrder.filter((unit) => unit.cached).map((unit) => unit.name)).toEqual(['first']);
  expect(build.has('out/probe.log')).toBe(false);
  const { tasks } = await cliJson(build.folder, ['run', '--dry-run']);
  const { jobs } = await cliJson(build.folder, ['matrix', '--ecosystem', 'tasks']);
  const timed = ({ name, seconds }) => [name, seconds];
  expect(Object.fromEntries(jobs['stage-1-1'].units.map(timed))).toEqual(
    Object.fromEntries(tasks.map(timed)),
  );
});

test('prune keeps what the tasks last built, and drops older results', async () => {
  const build = makeBuild(CHAIN, SOURCES);
  await build.run();
  writeFiles(build.folder, { a: 'Z' });
  await build.run();
  const predicted = await cliJson(build.folder, ['prune', '--dry-run']);
  expect(findSchemaErrors('prune', predicted)).toEqual([]);
  expect(await cliJson(build.folder, ['prune'])).toEqual({ ...predicted, entries: 4 });
  writeFiles(build.folder, { out: null });
  expect((await build.run()).outcomes).toEqual({ first: 'restored', last: 'restored' });
  writeFiles(build.folder, { a: 'A' });
  expect((await build.run()).ran).toEqual(['first', 'last']);
});

test.each([{ ecosystem: 'js' }, { entry: 'tool.cjs' }])(
  'a config with %j still runs its tasks',
  async (narrowing) => {
    const build = makeBuild({ ...CHAIN, ...narrowing }, { ...SOURCES, 'package.json': '{}' });
    expect((await build.run()).ran).toEqual(['first', 'last']);
  },
);
