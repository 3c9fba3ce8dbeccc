import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PROJECT_ROOT, runCli } from '../support/cli.js';
import { ELM_APP } from '../support/elm.js';
import { type Files, makeFolder } from '../support/folder.js';
import { createMonorepoFiles, DIAMOND } from '../support/monorepo.js';
import { listWorkflows } from '../support/workflows/examples.js';

const LINTERS = {
  actionlint: ['-no-color'],
  zizmor: [
    '--offline',
    '--strict-collection',
    '--format=plain',
    `--config=${join(PROJECT_ROOT, '.github/zizmor.yml')}`,
  ],
};

const NPM = createMonorepoFiles(DIAMOND, { scripts: { build: 'tsc' } });
const LONG_NAME = { 'packages/long/package.json': JSON.stringify({ name: 'x'.repeat(70_000) }) };
const PROJECTS: Record<string, [Files, ...flags: string[]]> = {
  npm: [NPM],
  pnpm: [{ ...NPM, 'pnpm-workspace.yaml': 'packages: [packages/*]' }, '--task', 'build', '--exclude', '*.md'],
  yarn: [{ ...NPM, 'yarn.lock': '', '.nvmrc': '24' }, '--stages', '6'],
  'plan-file': [{ ...NPM, ...LONG_NAME }],
  tasks: [{ 'buildplan.yml': 'tasks: { a: { run: echo } }' }],
  js: [{ 'package.json': '{}', 'a.js': '' }],
  elm: [ELM_APP],
  dart: [{ 'pubspec.yaml': 'name: a', 'lib/a.dart': '' }],
  rebar3: [{ 'src/a.app.src': '{application, a, []}.' }],
  termux: [{ 'repo.json': '{"pkg_format": "debian", "packages": {}}', 'packages/a/build.sh': '' }],
  python: [{ 'a.py': '', 'poetry.lock': '' }],
  cargo: [{ 'Cargo.toml': '[package]\nname = "a"', 'src/lib.rs': '' }],
  go: [{ 'go.mod': 'module a.test', 'a.go': 'package a' }],
};

/** Each workflow is saved under a name that shows where it came from. */
function lint(linter: string, workflows: { place: string; text: string }[]) {
  const files = Object.fromEntries(
    workflows.map(({ place, text }) => [`from-${place.replace(/\W/g, '-')}.yml`, text]),
  );
  const args = [...LINTERS[linter], ...Object.keys(files)];
  const { error, status, stdout, stderr } = spawnSync(linter, args, {
    cwd: makeFolder(files),
    encoding: 'utf8',
  });
  if (error) throw error;
  return { status, output: stdout + stderr };
}

async function printWorkflows() {
  const workflows = [];
  for (const [name, [files, ...flags]] of Object.entries(PROJECTS)) {
    const { status, stdout, stderr } = await runCli(makeFolder(files), ['workflow', '--offline', ...flags]);
    expect(status, stderr).toBe(0);
    workflows.push({ place: `printed-${name}`, text: stdout });
  }
  return workflows;
}

test.each(Object.keys(LINTERS))('%s accepts our own, documented and printed workflows', async (linter) => {
  const { status, output } = lint(linter, [...listWorkflows(), ...(await printWorkflows())]);
  expect(status, output).toBe(0);
});

test.each(Object.keys(LINTERS))('%s refuses a workflow that runs the title of a pull request', (linter) => {
  const job = '{ runs-on: ubuntu-latest, steps: [run: "echo ${{ github.event.pull_request.title }}"] }';
  const { status, output } = lint(linter, [
    { place: 'unsafe', text: `on: pull_request\njobs:\n  a: ${job}\n` },
  ]);
  expect(status).not.toBe(0);
  expect(output).toMatch(/untrusted|template-injection/);
});
