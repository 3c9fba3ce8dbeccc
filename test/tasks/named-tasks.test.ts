// `--task`, with definitions from turbo.json, buildplan.yml, Nx and the packages' scripts.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { build } from '../../src/index.js';
import { openTasks } from '../../src/pipeline/open-tasks.js';
import { TaskGraph } from '../../src/tasks/engine/task-graph.js';
import { cliJson, runCli } from '../support/cli.js';
import { type Files, makeFolder, writeFiles } from '../support/folder.js';
import { createMonorepoFiles } from '../support/monorepo.js';
import { open } from '../support/pipeline.js';
import { makeRepository } from '../support/repository.js';
import { makeBuild } from '../support/tasks.js';

const json = JSON.stringify;
const scripts = { build: 'x', test: 'x', lint: 'x', dev: 'x' };
/** `app` depends on `core` through `ui`, which has no scripts. */
const PACKAGES = {
  ...createMonorepoFiles({ core: [], app: ['ui'] }, { scripts, main: 'dist/index.js' }),
  'packages/ui/package.json': json({ name: 'ui', version: '1.0.0', dependencies: { core: '*' } }),
  'packages/core/src/index.js': 'core',
  'package.json': json({ workspaces: ['packages/*'], scripts: { tokens: 'x' } }),
  '.gitignore': 'dist\n.env',
};
const BUILD = { dependsOn: ['^build'], outputs: ['dist/**'] };
const turbo = (tasks: object, more = {}) => ({ 'turbo.json': json({ tasks, ...more }) });

async function listEdges(files: Files, tasks: string) {
  const set = await openTasks(await open(makeFolder({ ...PACKAGES, ...files }), { tasks: tasks.split(',') }));
  const graph = new TaskGraph(set.buildOptions().tasks);
  return set.tasks
    .flatMap(({ name }) => graph.listPrerequisites(name).map(({ to }) => `${name} > ${to}`))
    .sort();
}

const BUILD_EDGES = ['app#build > ui#build', 'ui#build > core#build'];

test.each([
  ['turbo.json', turbo({ build: BUILD }), 'build', BUILD_EDGES],
  [
    "turbo 1's pipeline",
    { 'turbo.json': `// A comment\n${json({ pipeline: { build: BUILD } })}` },
    'build',
    BUILD_EDGES,
  ],
  [
    'an entry for one package, which replaces the general one',
    turbo({
      build: BUILD,
      lint: {},
      '//#tokens': {},
      'app#build': { dependsOn: ['//#tokens', 'core#lint'] },
    }),
    'build',
    ['app#build > //#tokens', 'app#build > core#lint', 'ui#build > core#build'],
  ],
  [
    "a package's turbo.json",
    {
      ...turbo({ build: BUILD }),
      'packages/app/turbo.json': json({
        extends: ['//'],
        tasks: { build: { dependsOn: ['$TURBO_EXTENDS$', 'lint'] }, lint: {} },
      }),
    },
    'build',
    ['app#build > app#lint', ...BUILD_EDGES],
  ],
  [
    'dependsOn alone, however broad the inputs are',
    turbo({ build: BUILD, lint: { inputs: ['**/*.js'] } }),
    'build,lint',
    BUILD_EDGES,
  ],
  ['the scripts', {}, 'build', BUILD_EDGES],
  [
    'the scripts, where a test follows the build',
    {},
    'core#test,build',
    ['app#build > ui#build', 'core#test > core#build', 'ui#build > core#build'],
  ],
  [
    'buildplan.yml, which wins over turbo.json',
    {
      ...turbo({ build: BUILD }),
      'buildplan.yml': 'unit-tasks: { workspaces: { build: {}, lint: {}, "app#build": { needs: lint } } }',
    },
    'build',
    ['app#build > app#lint'],
  ],
  [
    "Nx's dependsOn, where a project's own replaces the default",
    {
      'nx.json': json({
        targetDefaults: {
          build: { dependsOn: [{ target: 'build', dependencies: true }] },
          lint: { dependsOn: [] },
        },
      }),
      'packages/app/project.json': json({
        targets: { build: { dependsOn: ['core:lint', { target: 'lint', projects: ['ui'] }] } },
      }),
    },
    'build',
    ['app#build > core#lint', 'app#build > ui#lint', 'ui#build > core#build'],
  ],
])('tasks are ordered by %s', async (_, files, tasks, expected) => {
  expect(await listEdges(files, tasks)).toEqual(expected);
});

test.each([
  [turbo({ build: BUILD }), 'biuld', 'There is no task "biuld" in turbo.json. Did you mean "build"'],
  [{}, 'deploy', `There is no task "deploy" in the packages' scripts.`],
  [turbo({ dev: { persistent: true } }), 'dev', '#dev" is persistent'],
  [turbo({ dev: { persistent: true }, test: { dependsOn: ['dev'] } }), 'test', '#dev", which is persistent'],
  [turbo({ build: { dependsOn: ['cor#build'] } }), 'build', 'there is no package "cor"'],
  [turbo({ build: { dependsOn: ['lint'] } }), 'build', '#lint", which turbo.json does not define'],
  [turbo({ build: { dependsOn: ['$CI'] } }), 'build', 'turbo.json:1: "$CI" is not a task'],
  [turbo({ build: { dependsOn: ['test'] }, test: { dependsOn: ['build'] } }), 'build', 'cycle'],
  [turbo({ build: { outputs: 'dist' } }), 'build', 'turbo.json:1: "outputs" must be a list'],
  [{ ...turbo({}), 'turbo.jsonc': '{}' }, 'build', 'Keep one of the two'],
  [{ ...turbo({ build: {} }), 'packages/app/turbo.json': '{}' }, 'build', 'must start with "extends"'],
])('a mistake is an error (%#)', async (files, task, message) => {
  const { status, stderr } = await runCli(makeFolder({ ...PACKAGES, ...files }), ['matrix', '--task', task]);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});

test.each([
  [
    turbo({ build: { outputLogs: 'none' }, dev: { with: [] } }, { ui: 'tui' }),
    '"outputLogs", "ui" in turbo.json',
  ],
  [{ 'nx.json': json({ targetDefaults: { build: { inputs: ['production'] } } }) }, '"inputs" in nx.json'],
])('a key that is ignored is named (%#)', async (files, message) => {
  const { stderr } = await runCli(makeFolder({ ...PACKAGES, ...files }), ['matrix', '--task', 'build']);
  expect(stderr).toContain(`ignores ${message}`);
});

test('an Nx target without a script is named', async () => {
  const files = {
    'nx.json': '{}',
    'packages/ui/project.json': json({ targets: { build: { command: 'tsc' } } }),
  };
  const { stderr } = await runCli(makeFolder({ ...PACKAGES, ...files }), ['matrix', '--task', 'build']);
  expect(stderr).toContain('No command runs for ui#build');
});

const NARROW = turbo(
  {
    build: { ...BUILD, inputs: ['$TURBO_DEFAULT$', '!**/*.md'] },
    test: { dependsOn: ['build'], inputs: ['test/**'] },
    lint: {},
  },
  { globalDependencies: ['docs/banner.md'] },
);
const EVERY_TASK = ['app#build', 'app#lint', 'app#test', 'core#build', 'core#lint', 'core#test'];

test.each([
  [NARROW, 'packages/core/src/index.js', ['app#build', 'app#test', 'core#build', 'core#lint', 'core#test']],
  [NARROW, 'packages/core/README.md', ['core#lint']],
  [NARROW, 'packages/ui/index.js', ['app#build', 'app#test']],
  [NARROW, 'tsconfig.base.json', []],
  [NARROW, 'docs/banner.md', EVERY_TASK],
  [{}, 'packages/app/index.js', ['app#build', 'app#lint', 'app#test']],
  [{}, 'tsconfig.base.json', EVERY_TASK],
])('the matrix selects the affected tasks (%#)', async (files, path, expected) => {
  const folder = makeRepository({ ...PACKAGES, ...files }, { [path]: '{}' });
  const { matrix } = await cliJson(folder, [
    'matrix',
    '--task',
    'build,test,lint',
    '--base',
    'main',
    '--select',
    'affected',
  ]);
  expect(matrix.include.flatMap(({ units }) => units).sort()).toEqual(expected);
});

test('a job has its tasks in order, with their durations, reasons and unaffected prerequisites', async () => {
  const config = {
    'buildplan.yml': 'task: [build, test]\ndurations: { app: 9, "*#test": 5, "app#build": 7 }',
  };
  const folder = makeRepository({ ...PACKAGES, ...NARROW, ...config }, { 'packages/app/index.js': '' });
  const { jobs, unaffected } = await cliJson(folder, ['matrix', '--base', 'main', '--select', 'affected']);
  expect(jobs['stage-1-1'].units).toMatchObject([
    { name: 'app#build', path: 'packages/app', seconds: 7, reason: { kind: 'source' } },
    { name: 'app#test', seconds: 5, reason: { kind: 'dependency', unit: 'app#build' } },
  ]);
  expect(unaffected.map(({ name }) => name)).toEqual(['core#build']);
});

/** Returns a function that builds in this process and returns what ran. A build copies its source without comments. */
function makeRunner(files: Files, tasks: string[]) {
  const root = makeRepository({ ...PACKAGES, ...files });
  const run = async (changes: Files = {}, env = {}) => {
    writeFiles(root, changes);
    const ran: string[] = [];
    const set = await openTasks(await open(root, { tasks }, env));
    const options = set.buildOptions(({ name, command }) => async () => {
      if (!command) return;
      ran.push(name);
      if (!name.endsWith('#build')) return;
      const folder = join(root, command.folder);
      const source = existsSync(join(folder, 'src/index.js'))
        ? readFileSync(join(folder, 'src/index.js'), 'utf8')
        : '';
      mkdirSync(join(folder, 'dist'), { recursive: true });
      writeFileSync(join(folder, 'dist/index.js'), source.replace(/\/\/.*/, ''));
    });
    const reports = await build({ ...options, targets: set.defaultTargets });
    expect(reports.filter(({ outcome }) => outcome === 'failed')).toEqual([]);
    return ran.sort();
  };
  return { root, run };
}

test("turbo.json's inputs are taken at their word, and early cutoff still applies", async () => {
  const { run } = makeRunner(NARROW, ['build', 'test']);
  expect(await run()).toEqual(['app#build', 'app#test', 'core#build', 'core#test']);
  expect(await run({ 'packages/core/README.md': '', 'tsconfig.base.json': '{}' })).toEqual([]);
  expect(await run({ 'packages/core/src/index.js': 'core// A comment.' })).toEqual([
    'core#build',
    'core#test',
  ]);
  expect(await run({ 'packages/ui/index.js': '' })).toEqual(['app#build', 'app#test']);
  expect(await run({ 'packages/app/test/.env': '' })).toEqual(['app#test']);
  expect(await run({ 'docs/banner.md': '' })).toHaveLength(4);
});

test('early cutoff does not hide a source that a dependent imports directly', async () => {
  const { run } = makeRunner(
    { ...turbo({ build: BUILD }), 'packages/app/a.js': "import '../core/src/index.js';" },
    ['build'],
  );
  await run();
  expect(await run({ 'packages/core/src/index.js': 'core// A comment.' })).toEqual([
    'app#build',
    'core#build',
  ]);
});

test('variables, frameworks and "cache": false rerun a task, and a broad glob does not see later outputs', async () => {
  const tasks = {
    lint: { inputs: ['**/*.js'], env: ['API_*', '!API_TRACE'] },
    build: { ...BUILD, dependsOn: ['lint'] },
  };
  const files = {
    ...turbo({ ...tasks, test: { cache: false } }),
    'packages/app/package.json': json({ name: 'app', scripts: { build: 'x' }, dependencies: { next: '1' } }),
  };
  const { run } = makeRunner(files, ['build', 'test']);
  await run();
  expect(await run({}, { API_TRACE: '1' })).toEqual(['core#test']);
  expect(await run({}, { NEXT_PUBLIC_URL: '1' })).toEqual(['app#build', 'core#test']);
  expect(await run({}, { API_URL: '1' })).toContain('core#lint');
});

test.each(['dist', ''])(
  'without a definition, the folder of the entry points is restored (ignored: %j)',
  async (ignored) => {
    const { root, run } = makeRunner({ '.gitignore': ignored }, ['build']);
    await run();
    expect(await run()).toEqual([]);
    rmSync(join(root, 'packages/core/dist'), { recursive: true });
    expect(await run()).toEqual([]);
    expect(readFileSync(join(root, 'packages/core/dist/index.js'), 'utf8')).toBe('core');
  },
);

test('run starts a script through the package manager, and shows no task for a package without it', async () => {
  const manifest = {
    name: 'core',
    version: '1.0.0',
    scripts: { precheck: 'echo first', check: 'echo second' },
  };
  const folder = makeFolder({ ...PACKAGES, 'packages/core/package.json': json(manifest) });
  const { stdout, stderr } = await runCli(folder, ['run', '--task', 'check', '--json'], {
    npm_config_update_notifier: 'false',
  });
  expect(JSON.parse(stdout).tasks).toMatchObject([{ name: 'core#check', outcome: 'ran' }]);
  expect(stderr).toMatch(/^first.*^second/ms);
});

test('the inputs and variables under "global" in turbo.json count for every task', async () => {
  const turbo = {
    futureFlags: { globalConfiguration: true },
    global: { inputs: ['base.json'], env: ['MODE'], ui: 'tui' },
    tasks: { build: {} },
  };
  const project = makeBuild(
    {},
    {
      ...createMonorepoFiles({ core: [] }, { scripts: { build: 'echo' } }),
      'turbo.json': JSON.stringify(turbo),
      'base.json': '1',
    },
  );
  const run = (mode: string) => project.run(['--task', 'build'], { MODE: mode });
  expect((await run('x')).stderr).toContain('ignores "ui" in');
  writeFiles(project.folder, { 'base.json': '2' });
  expect((await run('x')).reasons).toEqual({ 'core#build': 'base.json changed' });
  expect((await run('y')).reasons).toEqual({ 'core#build': 'the variable MODE changed' });
});
