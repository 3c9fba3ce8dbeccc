import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { cliJson, runCli } from '../support/cli.js';
import { ELM_APP } from '../support/elm.js';
import { type Files, makeFolder, writeFiles } from '../support/folder.js';
import { createMonorepoFiles, DIAMOND } from '../support/monorepo.js';
import { git, makeRepository } from '../support/repository.js';
import { findWorkflowErrors } from '../support/workflows/errors.js';

const within = (folder: string, files: Files) =>
  Object.fromEntries(Object.entries(files).map(([path, content]) => [`${folder}/${path}`, content]));

const NPM = createMonorepoFiles(DIAMOND);
const REBAR3 = { 'rebar.config': '', 'src/a.app.src': '{application, a, []}.' };
const TERMUX = { 'repo.json': '{"pkg_format": "debian", "packages": {}}', 'packages/a/build.sh': '' };
const TASKS = { 'buildplan.yml': 'tasks: { a: { run: "true" } }' };

async function print(folder: string, ...flags: string[]) {
  const { status, stdout, stderr } = await runCli(folder, ['workflow', '--offline', ...flags]);
  expect(status, stderr).toBe(0);
  expect(await findWorkflowErrors(stdout)).toEqual([]);
  return { text: stdout, stderr, ...parse(stdout) };
}

test.each([
  ['Elm', ELM_APP, 'elm@'],
  ['npm workspaces', NPM, 'actions/setup-node'],
  ['rebar3', REBAR3, 'erlef/setup-beam'],
  ['tasks', TASKS, 'ecosystem: tasks'],
  [
    'several projects',
    { ...within("it's", NPM), ...within('b', { ...NPM, 'yarn.lock': '' }), ...within('c', ELM_APP) },
    'corepack enable',
  ],
])('the workflow for %s is valid, short and sets up its tools', async (_, files, setUp) => {
  const { text, stderr } = await print(makeFolder(files));
  expect(text).toContain(setUp);
  expect(text).toContain('command: build');
  expect(text.split('\n').length).toBeLessThanOrEqual(80);
  expect(text).not.toMatch(/\b(?:jq|done)\b/);
  expect(stderr).not.toContain('No command is known');
});

test('it has K stage jobs with the same steps, and only the plan job may write', async () => {
  const { jobs, permissions } = await print(makeFolder(NPM), '--stages', '3');
  expect(Object.keys(jobs)).toEqual(['plan', 'stage-1', 'stage-2', 'stage-3', 'build-complete']);
  expect(jobs['stage-3'].needs).toEqual(['plan', 'stage-2']);
  expect(jobs['stage-3'].steps).toEqual(jobs['stage-1'].steps);
  expect([
    permissions,
    jobs.plan.permissions,
    jobs['stage-1'].permissions,
    jobs['build-complete'].permissions,
  ]).toEqual([{ contents: 'read' }, { contents: 'read', 'pull-requests': 'write' }, undefined, undefined]);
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
      stages: 3,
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
  [TERMUX, 'No command is known that builds termux, so its jobs will fail.'],
  [{ ...NPM, ...TASKS }, 'No package has a "build" script'],
  [{ ...NPM, 'turbo.json': '{}' }, 'To run the tasks of turbo.json, add "--task build"'],
])('it warns of units that nothing builds', async (files, warning) => {
  expect((await print(makeFolder(files))).stderr).toContain(warning);
});

test.each([
  [['--action', 'not an action'], '--action takes OWNER/REPOSITORY@REF'],
  [['--uses', 'owner/repo'], '--uses takes OWNER/REPOSITORY@REF'],
  [['--force'], 'only with --write'],
  [['--task', 'biuld'], 'There is no task "biuld"'],
  [['--exclude', `\${{ secrets.KEY }}`], 'for an expression'],
])('it refuses %j', async (flags, message) => {
  const { status, stdout, stderr } = await runCli(makeFolder(NPM), ['workflow', ...flags]);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toContain(message);
});

const FIVE_ON_APP = Object.fromEntries([...'abcde'].map((name) => [name, ['app']]));
const CRATES = {
  'Cargo.toml': '[workspace]\nmembers = ["a", "b"]',
  'a/Cargo.toml': '[package]\nname = "a"',
  'b/Cargo.toml': '[package]\nname = "b"\n[dependencies]\na = { path = "../a" }',
};

test.each([
  ['a diamond', NPM, 3],
  ['a chain', createMonorepoFiles({ a: [], b: ['a'], c: ['b'] }), 1],
  ['two levels', createMonorepoFiles({ a: [], b: ['a'], c: ['a'] }), 2],
  [
    'a small graph of five levels',
    createMonorepoFiles({ ...DIAMOND, ...FIVE_ON_APP, top: Object.keys(FIVE_ON_APP) }),
    3,
  ],
  ['Cargo', CRATES, 1],
])('the number of stage jobs fits %s', async (_, files, stages) => {
  const { jobs } = await print(makeFolder(files));
  expect([jobs.plan.steps[1].with.stages, Object.keys(jobs).length - 2]).toEqual([stages, stages]);
});

test('--task reaches the plan step and the build step', async () => {
  const files = createMonorepoFiles(DIAMOND, { scripts: { build: 'tsc', test: 'vitest' } });
  const { jobs } = await print(makeFolder(files), '--task', 'build,test');
  for (const job of [jobs.plan, jobs['stage-1']]) expect(job.steps.at(-1).with.task).toBe('build, test');
});

const DART = { 'pubspec.yaml': 'name: a', 'lib/a.dart': '' };

test.each([
  ['Dart', { ...DART, ...within('tools/other', DART) }],
  ['rebar3', { ...REBAR3, ...within('other', REBAR3) }],
  ['an empty workspace', { ...within('web', NPM), 'docs/package.json': '{ "workspaces": ["none/*"] }' }],
])('the inputs plan the projects that detection found: %s', async (_, files) => {
  const folder = makeFolder(files);
  const { jobs } = await print(folder);
  const { ecosystem, detect } = jobs.plan.steps[1].with;
  expect(jobs['stage-1'].steps.at(-1).with).toMatchObject({ ecosystem, detect: true });
  expect(detect).toBe(true);
  const detected = await cliJson(folder, ['plan']);
  expect(await cliJson(folder, ['plan', '--ecosystem', ecosystem, '--detect'])).toEqual(detected);
  expect(await cliJson(folder, ['plan', '--ecosystem', ecosystem])).not.toEqual(detected);
});

test('the plan file is passed on when the lists of units may outgrow a matrix', async () => {
  const names = Array.from({ length: 20 }, (_, index) => `${index}`.padEnd(4000, 'x'));
  const manifests = names.map((name, index) => [`packages/${index}/package.json`, JSON.stringify({ name })]);
  const { jobs } = await print(makeFolder({ ...createMonorepoFiles({}), ...Object.fromEntries(manifests) }));
  expect(jobs.plan.steps.at(-1).with.name).toBe(jobs['stage-1'].steps.at(-2).with.name);
  expect(jobs['stage-1'].steps.at(-1).with['plan-file']).toContain('plan.json');
});

test('the placeholder is pointed out unless --uses names the action', async () => {
  const folder = makeFolder(NPM);
  expect((await print(folder)).stderr).toContain('"OWNER/buildplan@v1" is a placeholder');
  const { text, stderr } = await print(folder, '--uses', 'acme/buildplan@v2');
  expect(text + stderr).not.toContain('OWNER');
  expect(text.match(/uses: acme\/buildplan@v2$/gm)).toHaveLength(2);
});

test('--write saves at the top of the repository, and replaces a file that differs only with --force', async () => {
  const folder = makeRepository(within('web', NPM));
  const path = '.github/workflows/build.yml';
  const write = (...flags: string[]) => runCli(join(folder, 'web'), ['workflow', '--write', ...flags]);
  const read = () => readFileSync(join(folder, path), 'utf8');
  const { text } = await print(join(folder, 'web'));
  expect([(await write()).status, read()]).toEqual([0, text]);

  writeFiles(folder, { [path]: text.replaceAll('\n', '\r\n') });
  expect((await write()).stdout).toContain('is up to date');
  writeFiles(folder, { [path]: `${text}# Mine` });
  expect(await write()).toMatchObject({ status: 2, stderr: expect.stringContaining('--force') });
  expect(read()).toContain('# Mine');
  expect([(await write('--force')).status, read()]).toEqual([0, text]);
});

test('a member in a submodule is checked out by every job, and is named when it is missing', async () => {
  const root = makeRepository(createMonorepoFiles({ app: ['lib'] }));
  git(root, 'clone', '--quiet', makeRepository({ 'package.json': '{ "name": "lib" }' }), 'packages/lib');
  git(root, 'add', '--no-warn-embedded-repo', 'packages/lib');
  const countCheckouts = (text: string) => text.match(/submodules: recursive/g)?.length;
  expect(countCheckouts((await print(root, '--stages', '1')).text)).toBe(2);

  writeFiles(root, { 'packages/lib/.git': null, 'packages/lib/package.json': null });
  const { text, stderr } = await print(root, '--stages', '1');
  expect(countCheckouts(text)).toBe(2);
  expect(stderr).toContain('packages/lib is not checked out');
  expect((await runCli(root, ['matrix'])).stderr).toContain('packages/lib is not checked out');
});

test.each(['matrix', 'workflow'])('%s warns of a manifest that it cannot read', async (command) => {
  const { status, stderr } = await runCli(makeFolder({ ...NPM, 'packages/left/package.json': '{' }), [
    command,
  ]);
  expect([status, stderr]).toEqual([
    0,
    expect.stringContaining('may be wrong. packages/left/package.json:1'),
  ]);
});
