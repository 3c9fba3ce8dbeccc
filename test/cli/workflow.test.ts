import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { cliJson, runCli } from '../support/cli.js';
import { ELM_APP } from '../support/elm.js';
import { type Files, makeFolder } from '../support/folder.js';
import { DIAMOND, monorepo } from '../support/monorepo.js';
import { git, makeRepository } from '../support/repository.js';
import { workflowFaults } from '../support/workflow-faults.js';

const within = (folder: string, files: Files) =>
  Object.fromEntries(Object.entries(files).map(([path, content]) => [`${folder}/${path}`, content]));

const NPM = monorepo(DIAMOND);
const REBAR3 = { 'rebar.config': '', 'src/a.app.src': '{application, a, []}.' };
const TERMUX = { 'repo.json': '{"pkg_format": "debian", "packages": {}}', 'packages/a/build.sh': '' };
const TASKS = { 'buildplan.yml': 'tasks: { a: { run: "true" } }' };

async function print(folder: string, ...flags: string[]) {
  const { status, stdout, stderr } = await runCli(folder, ['workflow', '--offline', ...flags]);
  expect(status, stderr).toBe(0);
  expect(await workflowFaults(stdout)).toEqual([]);
  return { text: stdout, stderr, ...parse(stdout) };
}

test.each([
  ['Elm', ELM_APP, 'elm make'],
  ['npm workspaces', NPM, 'npm run build'],
  ['rebar3', REBAR3, 'rebar3 '],
  ['tasks', TASKS, 'command: run'],
  [
    'several projects',
    { ...within("it's", NPM), ...within('b', { ...NPM, 'yarn.lock': '' }), ...within('c', ELM_APP) },
    'yarn run',
  ],
])('the workflow for %s is sound and has its build command', async (_, files, command) => {
  const { text, stderr } = await print(makeFolder(files));
  expect(text).toContain(command);
  expect(stderr).not.toContain('does not build');
});

test('it has K stage jobs with the same steps, and only the plan job may write', async () => {
  const { jobs, permissions } = await print(makeFolder(NPM), '--stages', '3');
  expect(Object.keys(jobs)).toEqual(['plan', 'stage-1', 'stage-2', 'stage-3', 'build-complete']);
  expect(jobs['stage-3'].needs).toEqual(['plan', 'stage-1', 'stage-2']);
  expect(jobs['stage-3'].steps).toEqual(jobs['stage-1'].steps);
  expect([
    permissions,
    jobs.plan.permissions,
    jobs['stage-1'].permissions,
    jobs['build-complete'].permissions,
  ]).toEqual([{ contents: 'read' }, { contents: 'read', 'pull-requests': 'write' }, undefined, {}]);
});

test('flags become inputs, and pushes to the default branch start it', async () => {
  const folder = makeRepository(within('web', NPM));
  git(folder, 'branch', '--move', 'trunk');
  const flags = [
    '--path',
    'web',
    '--max-jobs',
    '3',
    '--exclude',
    '*.md',
    '--exclude',
    'old',
    '--action',
    './',
  ];
  const { jobs, on } = await print(folder, ...flags);
  expect(on.push.branches).toEqual(['trunk']);
  expect(jobs.plan.steps[1]).toEqual({
    id: 'plan',
    uses: './',
    with: {
      stages: 6,
      select: 'affected',
      'max-jobs': 3,
      path: 'web',
      ecosystem: 'workspaces',
      exclude: '*.md\nold',
    },
  });
});

test('the config file decides the number of stages and keeps its say on the selection', async () => {
  const folder = makeFolder({ ...NPM, 'buildplan.yml': 'stages: 2\nselect: all' });
  const { jobs, text } = await print(folder);
  expect(jobs.plan.steps[1].with).toEqual({ stages: 2, ecosystem: 'workspaces' });
  expect(await cliJson(folder, ['workflow'])).toEqual({ version: 1, workflow: text });
});

test.each([
  [TERMUX, '"termux" yet. Put a command at the line marked EDIT.'],
  [{ ...NPM, ...TASKS }, '"workspaces" yet. Give a command under "units" in buildplan.yml.'],
])('it warns of units that nothing builds', async (files, warning) => {
  expect((await print(makeFolder(files))).stderr).toContain(warning);
});

test.each([
  [['--action', 'not an action'], '--action takes OWNER/REPOSITORY@REF'],
  [['--exclude', `\${{ secrets.KEY }}`], 'for an expression'],
])('it refuses %j', async (flags, message) => {
  const { status, stdout, stderr } = await runCli(makeFolder(NPM), ['workflow', ...flags]);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toContain(message);
});
