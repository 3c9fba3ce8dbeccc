import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PROJECT_ROOT, runCli } from '../support/cli.js';
import { listBuilt } from '../support/fake-tools.js';
import { type Files, makeFolder } from '../support/folder.js';
import { startServer } from '../support/github/server.js';
import { createMonorepoFiles, DIAMOND } from '../support/monorepo.js';
import { listWorkflows } from '../support/workflows/examples.js';
import { startAct } from './act.js';

// A package's output holds those of its dependencies, so its build fails unless they are on this machine.
const BUILD = `
const fs = require('fs');
const { name, dependencies } = JSON.parse(fs.readFileSync('package.json'));
if (fs.existsSync('broken')) process.exit(3);
const parts = Object.keys(dependencies).map((dependency) => fs.readFileSync('../' + dependency + '/dist/out'));
const output = name + '(' + parts.join(' ') + ')';
fs.mkdirSync('dist', { recursive: true });
fs.writeFileSync('dist/out', output);
console.log('built ' + output);
`;
const FIELDS = { main: 'dist/out', scripts: { build: 'node ../../build.cjs' } };
const createWorkspace = (packages: Record<string, string[]>): Files => ({
  ...createMonorepoFiles(packages, FIELDS),
  'build.cjs': BUILD,
  '.gitignore': 'dist\nnode_modules\npackage-lock.json',
});
const EDIT_CORE = { 'packages/core/data.txt': 'changed' };
const BUILT_BY_STAGE = {
  'stage-1': ['core()'],
  'stage-2': ['left(core())', 'right(core())'],
  'stage-3': ['app(left(core()) right(core()))'],
};

function listBuiltByStage(legs: { job: string; log: string }[]) {
  const built: Record<string, string[]> = {};
  for (const { job, log } of legs.filter((leg) => leg.job.startsWith('stage-'))) {
    built[job] = [...(built[job] ?? []), ...listBuilt(log)].sort();
  }
  return built;
}

async function startWithWorkflow(files: Files, ...flags: string[]) {
  const { github, run } = await startAct(files);
  const { stdout } = await runCli(github.origin.folder, ['workflow', ...flags]);
  const openPull = (change: Files) => github.events.pullRequest(github.origin.openPull(change));
  return { openPull, run: (event: ReturnType<typeof openPull>, workflow = stdout) => run(workflow, event) };
}

test("the README's check fails a pull request that adds a cycle, and comments on it", async () => {
  const { text } = listWorkflows().find(({ place }) => place.startsWith('README.md'));
  const { github, run } = await startAct({ 'package.json': '{}', 'a.js': "import './b.js';", 'b.js': '' });
  const check = (change: Files) => run(text, github.events.pullRequest(github.origin.openPull(change)));

  const harmless = await check({ 'b.js': 'export {};' });
  expect(Object.values(harmless.results), harmless.log).toEqual(['success']);
  expect(github.api.comments).toEqual([]);

  const cyclic = await check({ 'b.js': "import './a.js';" });
  expect(Object.values(cyclic.results), cyclic.log).toEqual(['failure']);
  expect(github.api.comments).toEqual([
    expect.objectContaining({ issue: 2, body: expect.stringMatching(/cycle.*b\.js/s) }),
  ]);
});

test('the stages build in order and pass their outputs on', async () => {
  const { openPull, run } = await startWithWorkflow(createWorkspace(DIAMOND));
  const { results, legs, log } = await run(openPull(EDIT_CORE));
  expect(results['build-complete'], log).toBe('success');
  expect(listBuiltByStage(legs), log).toEqual(BUILT_BY_STAGE);
});

test('a package that fails stops the later stages and fails the final job', async () => {
  const { openPull, run } = await startWithWorkflow(createWorkspace(DIAMOND));
  const { results, log } = await run(openPull({ ...EDIT_CORE, 'packages/left/broken': '' }));
  const expected = {
    plan: 'success',
    'stage-1': 'success',
    'stage-2': 'failure',
    'build-complete': 'failure',
  };
  expect(results, log).toEqual(expected);
  expect(log).toContain('"npm run build" in packages/left failed');
});

test('a change that affects nothing passes without starting a stage', async () => {
  const { openPull, run } = await startWithWorkflow(createWorkspace(DIAMOND));
  const { results, log } = await run(openPull({ 'README.md': 'Hello' }));
  expect(results, log).toEqual({ plan: 'success', 'build-complete': 'success' });
});

/** Serves one package, and returns the root files of a workspace that depends on it. */
async function serveDependency() {
  const source = makeFolder({ 'package/package.json': '{ "name": "external", "version": "1.0.0" }' });
  const tarball = execFileSync('tar', ['-czf', '-', 'package'], { cwd: source });
  const server = await startServer(() => ({ status: 200, body: tarball }));
  const resolved = `${server.url}/external.tgz`;
  const integrity = `sha512-${createHash('sha512').update(tarball).digest('base64')}`;
  const root = { workspaces: ['packages/*'], dependencies: { external: resolved } };
  const packages = {
    '': root,
    'node_modules/core': { resolved: 'packages/core', link: true },
    'node_modules/external': { version: '1.0.0', resolved, integrity },
    'packages/core': { version: '1.0.0' },
  };
  const files = {
    'package.json': JSON.stringify(root),
    'package-lock.json': JSON.stringify({ lockfileVersion: 3, packages }),
    '.gitignore': 'dist\nnode_modules',
  };
  return { files, requests: server.requests };
}

test('a second run restores the package cache and the results of its tasks', async () => {
  const { files, requests } = await serveDependency();
  const { openPull, run } = await startWithWorkflow(
    { ...createWorkspace({ core: [] }), ...files },
    '--task',
    'build',
  );
  const event = openPull(EDIT_CORE);

  const first = await run(event);
  expect([first.results['build-complete'], requests.length], first.log).toEqual(['success', 1]);
  expect(first.log).toContain('Started core#build.');

  const second = await run(event);
  expect([second.results['build-complete'], requests.length], second.log).toEqual(['success', 1]);
  expect(second.log).toContain('Restored the npm-store cache');
  expect(second.log).toContain('restored core#build');
  expect(second.log).not.toContain('Started core#build.');
});

test('a workflow that version 1.0 printed still builds in order', async () => {
  const { openPull, run } = await startWithWorkflow(createWorkspace(DIAMOND));
  const released = readFileSync(join(PROJECT_ROOT, 'test/formats/workflow-1.yml'), 'utf8');
  const { results, legs, log } = await run(openPull(EDIT_CORE), released);
  expect(results['build-complete'], log).toBe('success');
  expect(listBuiltByStage(legs), log).toEqual(BUILT_BY_STAGE);
});
