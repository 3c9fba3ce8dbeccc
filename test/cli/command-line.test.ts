import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../src/cli/list.js';
import { cliJson, PROJECT_ROOT, runCli } from '../support/cli.js';
import { ELM_APP, elmHomeFiles, elmModule } from '../support/elm.js';
import { makeFolder } from '../support/folder.js';
import { makeRepository } from '../support/repository.js';

test('plan --json follows the contract', async () => {
  const folder = makeFolder(ELM_APP);
  const home = makeFolder(elmHomeFiles());
  const { version, projects } = await cliJson(PROJECT_ROOT, ['--path', folder, 'plan'], { ELM_HOME: home });
  expect(version).toBe(1);
  expect(projects).toMatchObject([
    {
      ecosystem: 'elm',
      root: folder,
      srcDirs: [join(folder, 'src')],
      useCached: false,
      roots: ['Main'],
      cycles: [],
      problems: [],
      totalPackages: 3,
      totalModules: 4,
      modulesToBuild: 4,
      parallelLevels: 4,
    },
  ]);
  const [{ buildOrder, parallelBatches, packageBuildOrder, foreignModules }] = projects;
  const path = 'src/Main.elm';
  expect(buildOrder.at(-1)).toEqual({
    name: 'Main',
    path,
    sources: [path],
    deps: ['Page'],
    weakDeps: [],
    hasMain: true,
    cached: false,
  });
  expect(parallelBatches[0]).toEqual({ level: 0, count: 1, units: ['Util'], modules: ['Util'] });
  expect(packageBuildOrder[1]).toEqual({
    name: 'elm/json',
    version: '1.1.3',
    path: join(home, '0.19.1/packages/elm/json/1.1.3/src'),
    deps: ['elm/core'],
  });
  expect(foreignModules.slice(0, 2)).toEqual([
    { name: 'Html', package: 'elm/html' },
    { name: 'Basics', package: 'elm/core' },
  ]);
});

test('a cycle fails diff and not plan', async () => {
  const folder = makeRepository(ELM_APP, { 'src/Util.elm': elmModule('Util', ['Api']) });
  const writeStatusLine = async (...args) => (await runCli(folder, [...args, '--offline'])).status;
  expect(await writeStatusLine('plan')).toBe(0);
  expect(await writeStatusLine('diff', '--base', 'main')).toBe(1);
  expect(await writeStatusLine('diff', '--base', 'main', '--fail-on', 'none')).toBe(0);
  expect(await cliJson(folder, ['diff', '--base=main'])).toMatchObject({
    version: 1,
    verdict: 'fail',
    projects: [
      {
        added: [],
        removed: [],
        cycles: [
          {
            kind: 'new',
            members: ['Api', 'Util'],
            causes: [{ from: 'Util', to: 'Api', path: 'src/Util.elm', line: 3 }],
          },
        ],
        depth: { base: 4, head: 3, chain: [], causes: [] },
      },
    ],
  });
});

test.each([
  [['plna'], 'There is no command "plna". Did you mean "plan"?'],
  [['plan', '--jsno'], 'There is no flag --jsno here. Did you mean "--json"?'],
  [['plan', '--entry'], '--entry needs a value'],
  [['plan', '--entry', '--json'], '--entry needs a value'],
  [['plan', '--json=yes'], '--json takes no value'],
  [['plan', 'src'], 'For a folder, use --path'],
  [['plan', '--path', 'absent'], 'absent is not a folder'],
  [['plan', '--ecosystem', 'Elm'], '--ecosystem cannot be "Elm". Did you mean "elm"?'],
  [['plan', '--option', 'fine'], '--option takes KEY=VALUE'],
  [['diff'], '--base origin/main'],
  [['diff', '--base', 'main', '--fail-on', 'new-cycel'], 'Did you mean "new-cycle"?'],
  [['diff', '--base', 'main', '--max-depth', '1.5'], '--max-depth must be a whole number'],
])('%j is bad usage', async (args, message) => {
  const { status, stdout, stderr } = await runCli(makeFolder(ELM_APP), args);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toContain(message);
});

test('every command has help, which needs no project', async () => {
  const folder = makeFolder();
  const general = await runCli(folder, ['--help']);
  expect(general.status).toBe(0);
  for (const name of Object.keys(COMMANDS)) {
    expect(general.stdout).toContain(`\n  ${name} `);
    expect(await runCli(folder, [name, '-h'])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(`Usage: buildplan ${name}`),
    });
  }
  expect((await runCli(folder, [])).status).toBe(2);
});

test("--version is the package's", async () => {
  const { version } = JSON.parse(readFileSync(join(PROJECT_ROOT, 'package.json'), 'utf8'));
  expect(await runCli(PROJECT_ROOT, ['--version'])).toMatchObject({ status: 0, stdout: `${version}\n` });
});
