import { describe, expect, test } from 'vitest';
import { runBundledCli } from '../support/bundle.js';
import { runCli } from '../support/cli.js';
import { makeFolder, writeFiles } from '../support/folder.js';
import { makeRepository } from '../support/repository.js';
import { joins, makeBuild } from '../support/tasks.js';

const SOURCES = { a: 'A', b: 'B' };
const makeBundledBuild = (config, files) => makeBuild(config, files, makeRepository, runBundledCli);

/** Works like a compiler: `@FILE` lines in the source are included, and found only by reading it. */
const INCLUDER = `
const fs = require('node:fs');
const included = fs.readFileSync('main', 'utf8').match(/(?<=@)\\S+/g) ?? [];
if (included.length) require('node:child_process').execSync('buildplan need ' + included.join(' '), { stdio: 'inherit' });
fs.writeFileSync('program', included.map((path) => fs.readFileSync(path)).join(''));
`;
const compile = { run: 'node include.cjs', inputs: ['main'], outputs: ['program'] };

describe('buildplan need', () => {
  const tasks = { compile, one: joins('gen/one', 'a'), two: joins('gen/two', 'b') };

  test('builds what a running task discovers, with one worker, and depends on it', async () => {
    const build = makeBundledBuild({ tasks }, { ...SOURCES, 'include.cjs': INCLUDER, main: '@gen/one @b' });
    expect((await build.run(['compile', '--jobs', '1'])).outcomes).toEqual({ one: 'ran', compile: 'ran' });
    writeFiles(build.folder, { b: 'Z' });
    expect((await build.run(['compile'])).reasons.compile).toBe('b changed');
    expect(build.read('program')).toBe('AZ');
  });

  test('does not build what the task would no longer ask for', async () => {
    const build = makeBundledBuild({ tasks }, { ...SOURCES, 'include.cjs': INCLUDER, main: '@gen/one' });
    await build.run(['compile']);
    writeFiles(build.folder, { main: '@gen/two', a: 'BROKEN' });
    expect(await build.run(['compile'])).toMatchObject({ status: 0, ran: ['two'] });
  });

  test('reports a cycle that is found while running', async () => {
    const looping = { compile, one: joins('gen/one', 'program') };
    const build = makeBundledBuild({ tasks: looping }, { 'include.cjs': INCLUDER, main: '@gen/one' });
    const { status, stderr } = await build.run(['compile']);
    expect(status).toBe(1);
    expect(stderr).toMatch(/cycle: "one" reads program from "compile", which reads gen\/one from "one"/);
  });

  test('is refused outside a task', async () => {
    expect(await runCli(makeFolder(), ['need', 'a'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('only inside a task'),
    });
  });
});
