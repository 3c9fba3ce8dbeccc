import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { startGitHub } from '../support/action.js';
import { BUILD_SCRIPT, FAKE_NPM, listBuilt, makeToolPath } from '../support/fake-tools.js';
import type { Files } from '../support/folder.js';
import { createMonorepoFiles, listPackagesToBuild, PACKAGE_TEMPLATE } from '../support/monorepo.js';

const CHAIN = { core: [], lib: ['core'], app: ['lib'] };
const WORKSPACE = { ...createMonorepoFiles(CHAIN, BUILD_SCRIPT), '.gitignore': 'dist' };
const PRINT_ARGUMENTS = `console.log('built ' + process.argv.slice(2).join(' '));`;

/** Returns a function that runs one job of a workflow run, each time on a fresh machine. */
async function startRun(files: Files, tools: Record<string, string> = { npm: FAKE_NPM }) {
  const github = await startGitHub(files, { cache: 'v2' });
  const event = github.events.schedule();
  const PATH = makeToolPath(tools);
  async function build(entry: object | undefined, inputs = {}, env = {}) {
    const job = github.startJob(event, { env: { PATH, GITHUB_RUN_ID: '7', ...env } });
    const result = await job.run({ command: 'build', job: JSON.stringify(entry) ?? '', ...inputs });
    return { ...result, built: listBuilt(result.log), workspace: job.workspace };
  }
  return { github, build };
}

test('a job builds only the dependencies whose outputs it cannot get from this run', async () => {
  const { github, build } = await startRun(WORKSPACE);
  const last = { id: 'stage-3-1', units: ['app'] };
  await build({ id: 'stage-1-1', units: ['core'] });
  expect((await build({ id: 'stage-2-1', units: ['lib'] })).built).toEqual(['lib']);

  const [archiveOfCore] = github.cache.entries.filter(({ key }) => key.includes('-files-'));
  archiveOfCore.isFinished = false;
  expect(await build(last)).toMatchObject({ status: 0, built: ['core', 'app'] });
  expect(await build(last, {}, { GITHUB_RUN_ID: '8' })).toMatchObject({ built: ['core', 'lib', 'app'] });
});

test('a failed install builds nothing, and its output cannot give the runner commands', async () => {
  const npm = `process.stdout.write('::debug::x'); process.exitCode = 4;`;
  const { build } = await startRun(WORKSPACE, { npm });
  const { status, errors, log } = await build(undefined, { cache: 'false' });
  expect([status, errors]).toEqual([1, ['"npm install" in the root folder failed with exit code 4.']]);
  expect(log).toMatch(/::stop-commands::(\S+)\n::debug::x\n::\1::/);
});

test('it fails on a unit that is missing, a tool that is missing, and a project without a command', async () => {
  const { build } = await startRun({
    ...WORKSPACE,
    'termux/repo.json': '{"pkg_format": "debian", "packages": {}}',
    'termux/packages/zlib/build.sh': '',
    'bun/package.json': '{ "workspaces": ["one"], "packageManager": "bun@1.2.0" }',
    'bun/one/package.json': '{ "name": "one" }',
  });
  const lacksBun = (folder: string) =>
    !['bun', 'bun.exe', 'bun.cmd'].some((name) => existsSync(join(folder, name)));
  const PATH = process.env.PATH.split(delimiter).filter(lacksBun).join(delimiter);
  const listErrors = async (unit: string) =>
    (await build({ units: [unit] }, { cache: 'false' }, { PATH })).errors.join();
  expect(await listErrors('gone')).toContain('"gone" is not in this checkout');
  expect(await listErrors('one')).toContain('Add a step that installs bun');
  expect(await listErrors('zlib')).toContain('No command is known that builds termux (termux)');
});

test('a job of several ecosystems runs tasks where there is a template, and else one command for all units', async () => {
  const crate = (name: string) => ({
    [`${name}/Cargo.toml`]: `[package]\nname = "${name}"\nversion = "0.1.0"`,
    [`${name}/src/lib.rs`]: '',
  });
  const files = {
    ...listPackagesToBuild(CHAIN),
    'buildplan.yml': JSON.stringify({
      ecosystem: ['workspaces', 'cargo'],
      units: { workspaces: PACKAGE_TEMPLATE },
    }),
    'Cargo.toml': '[workspace]\nmembers = ["a", "b", "c"]',
    ...crate('a'),
    ...crate('b'),
    ...crate('c'),
  };
  const { build } = await startRun(files, { npm: PRINT_ARGUMENTS, cargo: PRINT_ARGUMENTS });
  const entry = { ecosystem: 'mixed', units: ['a', 'b', 'core'] };
  const { status, built, workspace } = await build(entry, { cache: 'false' });
  expect([status, built]).toEqual([0, ['install', 'test -p a -p b']]);
  expect(existsSync(join(workspace, 'packages/core/dist/out'))).toBe(true);
});

test('with "task", the units of a job are tasks', async () => {
  const { build } = await startRun(WORKSPACE);
  const inputs = { task: 'build', cache: 'false' };
  expect(await build({ units: ['lib#build'] }, inputs)).toMatchObject({ status: 0, built: ['core', 'lib'] });
  expect((await build({ units: ['lib#test'] }, inputs)).errors.join()).toContain('is not in this checkout');
});
