import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { type GitHub, startGitHub } from '../support/action.js';
import { runCli } from '../support/cli.js';
import { makeToolPath } from '../support/fake-tools.js';
import type { Files } from '../support/folder.js';
import type { WorkflowEvent } from '../support/github/events.js';
import { TOKENS } from '../support/github/tokens.js';
import { BUILT_DIAMOND, listPackagesToBuild, PACKAGE_TEMPLATE } from '../support/monorepo.js';
import { commit, makeRepository } from '../support/repository.js';
import { makeRunLog } from '../support/tasks.js';
import { CAN_RUN_WORKFLOWS, runWorkflow } from '../support/workflows/run.js';

const ALL = ['app', 'core', 'left', 'right'];
const CONFIG = { units: { workspaces: PACKAGE_TEMPLATE }, 'startup-seconds': 0 };
const FILES = { ...BUILT_DIAMOND, '.gitignore': 'dist', 'buildplan.yml': stringify(CONFIG) };

/** The plan job, and then each matrix entry on a fresh machine. */
async function runPipeline(github: GitHub, event: WorkflowEvent, afterStage = () => {}) {
  const log = makeRunLog();
  const planning = github.startJob(event);
  const { outputs } = await planning.run({ stages: '3', comment: 'never' });
  expect(existsSync(join(planning.workspace, '.buildplan'))).toBe(false);
  const plan = JSON.parse(readFileSync(outputs['plan-file'], 'utf8'));
  const stages = JSON.parse(outputs.stages).map(({ include }) => include);
  let artefact: string | undefined;
  const warnings: string[] = [];
  for (const entries of stages) {
    for (const entry of entries) {
      const job = github.startJob(event, { env: log.env });
      const result = await job.run({ command: 'run', job: JSON.stringify(entry) });
      expect(result.status, result.log).toBe(0);
      warnings.push(...result.warnings);
      if (entry.units.includes('app'))
        artefact = readFileSync(join(job.workspace, 'packages/app/dist/out'), 'utf8');
    }
    afterStage();
  }
  return { ran: log.take(), artefact, warnings, plan, jobs: stages.map((entries) => entries.length) };
}

async function runAlone(files: Files, inputs = {}) {
  const github = await startGitHub(files, { cache: 'v2' });
  return { github, ...(await github.startJob(github.events.schedule()).run({ command: 'run', ...inputs })) };
}

test.each(['v1', 'v2'] as const)(
  'three stages hand their outputs on, and later pipelines build only what changed (%s)',
  async (cache) => {
    const github = await startGitHub(FILES, { cache });
    const artefact = 'core left core right app ';
    const first = await runPipeline(github, github.events.schedule());
    expect(first).toMatchObject({ ran: ALL, artefact, jobs: [1, 2, 1], warnings: [] });
    const second = await runPipeline(github, github.events.schedule());
    expect(second).toMatchObject({ ran: [], artefact });
    // The estimate for a package is a minute. What was recorded takes its place.
    expect(second.plan.estimate.seconds).toBeLessThan(first.plan.estimate.seconds);
    const pull = github.origin.openPull({ 'packages/left/source': 'LEFT ' });
    expect(await runPipeline(github, github.events.pullRequest(pull))).toMatchObject({
      ran: ['app', 'left'],
      artefact: 'core LEFT core right app ',
    });
  },
);

test('with the cache emptied between stages, each job builds what it lacks', async () => {
  const github = await startGitHub(FILES, { cache: 'v2' });
  const { artefact, ran } = await runPipeline(github, github.events.schedule(), () =>
    github.cache.entries.splice(0),
  );
  expect(artefact).toBe('core left core right app ');
  expect(ran.filter((name) => name === 'core')).toHaveLength(3);
});

test('results that were evicted while their index stayed are built and saved again', async () => {
  const github = await startGitHub(FILES, { cache: 'v2' });
  const log = makeRunLog();
  const ran = async () => {
    await github.startJob(github.events.schedule(), { env: log.env }).run({ command: 'run' });
    return log.take();
  };
  await ran();
  for (const entry of github.cache.entries) entry.isFinished &&= !entry.key.includes('results');
  expect([await ran(), await ran()]).toEqual([ALL, []]);
});

test('with the cache down, a job warns once and builds everything', async () => {
  const github = await startGitHub(FILES, { cache: 'v2' });
  github.cache.intercept(/./, 'hang');
  const job = github.startJob(github.events.schedule(), { env: { BUILDPLAN_TIMEOUT: '1' } });
  expect(await job.run({ command: 'run' })).toMatchObject({
    status: 0,
    warnings: [expect.stringContaining('cache service failed')],
  });
  expect(readFileSync(join(job.workspace, 'packages/app/dist/out'), 'utf8')).toBe(
    'core left core right app ',
  );
});

test('jobs that finish together, in different folders, lose no result, and each uploads twice', async () => {
  const names = ['a', 'b', 'c', 'd', 'e', 'f'];
  const files = {
    ...listPackagesToBuild(Object.fromEntries(names.map((name) => [name, []]))),
    'buildplan.yml': stringify(CONFIG),
  };
  const github = await startGitHub(files, { cache: 'v2' });
  const log = makeRunLog();
  const job = github.startJob(github.events.schedule(), { env: log.env });
  const runElsewhere = (inputs = {}) =>
    job.run({ command: 'run', ...inputs }, { GITHUB_WORKSPACE: makeRepository(files) });
  await Promise.all(
    [0, 2, 4].map((index) => runElsewhere({ job: JSON.stringify({ units: names.slice(index, index + 2) }) })),
  );
  expect([log.take(), github.cache.keys().length]).toEqual([names, 6]);
  await runElsewhere();
  expect(log.take()).toEqual([]);
});

test('an index number that a dead job had reserved is passed over', async () => {
  const { github } = await runAlone(FILES);
  const index = github.cache.entries.find(({ key }) => key.includes('index'));
  github.cache.entries.push({ ...index, key: index.key.replace(/1$/, '2'), isFinished: false });
  const job = github.startJob(github.events.schedule(), { env: { BUILDPLAN_TIMEOUT: '3' } });
  commit(job.workspace, { 'packages/app/source': 'new' });
  expect((await job.run({ command: 'run' })).warnings).toEqual([]);
  expect(github.cache.keys().at(-1)).toBe(index.key.replace(/1$/, '3'));
});

test('a failed task fails the step, and what was built is still saved', async () => {
  const { status, errors, log } = await runAlone({ ...FILES, 'packages/left/source': 'BROKEN' });
  expect([status, errors]).toEqual([1, ['failed left: the command exited with code 3']]);
  expect(log).toContain('Saved 2 results');
});

test('a command gets no token, has buildplan on its PATH, and its output is no workflow command', async () => {
  const script = "console.log('::error::forged', JSON.stringify(process.env))";
  const tasks = { talk: { run: 'node talk.cjs && buildplan need talk.cjs' } };
  const { status, log } = await runAlone({ 'buildplan.yml': stringify({ tasks }), 'talk.cjs': script });
  expect(status).toBe(0);
  expect(log).toMatch(/::stop-commands::([\w-]{36})\r?\n::error::forged .*\r?\n::\1::/);
  for (const secret of [TOKENS.workflow, 'runtime-token']) expect(log).not.toContain(secret);
});

test('tasks are refused under pull_request_target', async () => {
  const github = await startGitHub(FILES);
  const log = makeRunLog();
  const job = github.startJob(github.events.pullRequestTarget(github.origin.openPull({ a: '' })), {
    env: log.env,
  });
  expect(await job.run({ command: 'run' })).toMatchObject({
    status: 1,
    errors: [expect.stringContaining('not run under pull_request_target')],
  });
  expect(log.take()).toEqual([]);
});

test.each([
  [{ job: 'Object' }, 'must be one matrix entry'],
  [{ job: '{ "id": "stage-1-1" }' }, 'Give "plan-file" too'],
  [{ job: '{ "id": "stage-1-1" }', 'plan-file': 'nowhere.json' }, 'names no plan file'],
  [{ job: '{ "ecosystem": "workspaces", "units": ["gone"] }' }, '"gone" is not in this checkout'],
])('%j fails, and never passes with nothing built', async (inputs, message) => {
  expect(await runAlone(FILES, inputs)).toMatchObject({
    status: 1,
    errors: [expect.stringContaining(message)],
  });
});

test.runIf(CAN_RUN_WORKFLOWS)('the printed workflow builds each package once', async () => {
  const folder = makeRepository(FILES);
  const { stdout } = await runCli(folder, ['workflow', '--stages', '3']);
  const github = await startGitHub(folder, { cache: 'v2' });
  const log = makeRunLog();
  // Nothing is installed.
  const env = { ...log.env, PATH: makeToolPath({ npm: '' }) };
  const { results } = await runWorkflow(stdout, github, github.events.schedule(), { env });
  expect([results['build-complete'], log.take()]).toEqual(['success', ALL]);
});
