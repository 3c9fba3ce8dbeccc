import { describe, expect, test } from 'vitest';
import { startGitHub } from '../support/action.js';
import { runCli } from '../support/cli.js';
import { BUILD_SCRIPT, FAKE_NPM, listBuilt, makeToolPath } from '../support/fake-tools.js';
import type { Files } from '../support/folder.js';
import { createMonorepoFiles, DIAMOND } from '../support/monorepo.js';
import { CAN_RUN_WORKFLOWS, runWorkflow } from '../support/workflows/run.js';

const BASE = { ...createMonorepoFiles(DIAMOND, BUILD_SCRIPT), 'README.md': 'Hello', '.gitignore': 'dist' };
const FINAL_ERROR = '::error::A job failed or was cancelled, or a planned stage did not run.';
const edit = (name: string, file = 'data.txt') => ({ [`packages/${name}/${file}`]: 'changed' });

interface Scenario {
  base?: Files;
  flags?: string[];
  alter?(workflow: string): string;
  dropped?: string[];
  cancelledIn?: string;
}

/** Prints the workflow for `base`, and runs it on a pull request, or without a change on a schedule. */
async function run(
  change: Files | undefined,
  { base = BASE, flags = [], alter = String, ...options }: Scenario = {},
) {
  const github = await startGitHub(base, { cache: 'v2' });
  const { stdout } = await runCli(github.origin.folder, ['workflow', '--stages', '4', ...flags]);
  const event = change ? github.events.pullRequest(github.origin.openPull(change)) : github.events.schedule();
  const env = { PATH: makeToolPath({ npm: FAKE_NPM }) };
  const { results, legs } = await runWorkflow(alter(stdout), github, event, { ...options, env });
  return {
    /** Of the plan job, each stage and the final job. */
    results: Object.values(results).join(' '),
    built: legs.map(({ log }) => listBuilt(log)).filter((names) => names.length > 0),
    names: legs.map(({ name }) => name),
    lastLog: legs.at(-1)?.log,
  };
}

describe.runIf(CAN_RUN_WORKFLOWS)('the printed workflow', () => {
  test('builds everything in order without a base, passing outputs from stage to stage', async () => {
    const { results, built, names } = await run(undefined);
    expect(results).toBe('success success success success skipped success');
    expect(built.flat().sort()).toEqual(['app', 'core', 'left', 'right']);
    expect(names.filter((name) => name.startsWith('stage 2')).sort()).toEqual([
      'stage 2 (left)',
      'stage 2 (right)',
    ]);
  });

  test('passes a docs-only pull request without starting a stage', async () => {
    const { results, names } = await run({ 'README.md': 'Goodbye' });
    expect(results).toBe('success skipped skipped skipped skipped success');
    expect(names).toEqual(['plan', 'build-complete']);
  });

  test('builds unaffected dependencies first, and skips the empty stages', async () => {
    const { results, built } = await run(edit('left'));
    expect(results).toBe('success success skipped skipped skipped success');
    expect(built).toEqual([['core', 'right', 'left', 'app']]);
  });

  test('fails when a stage that has work is skipped', async () => {
    const alter = (workflow: string) => workflow.replace('[1].include[0]\n', '[1].include[0] && false\n');
    const { results, lastLog } = await run(edit('core'), { alter });
    expect(results).toBe('success success skipped skipped skipped failure');
    expect(lastLog).toContain(FINAL_ERROR);
  });

  test('finishes a failed stage, starts no later one, and fails', async () => {
    const { results, built, lastLog } = await run({ ...edit('core'), ...edit('left', 'broken') });
    expect(results).toBe('success success failure skipped skipped failure');
    expect(built).toEqual([['core'], ['right']]);
    expect(lastLog).toContain(FINAL_ERROR);
  });

  test('stops a job at its first failed unit', async () => {
    const { results, built } = await run(edit('core', 'broken'), { flags: ['--stages', '1'] });
    expect([results, built]).toEqual(['success failure failure', []]);
  });

  test('fails when the output of the plan job goes missing', async () => {
    const { results, lastLog } = await run({ 'README.md': 'Goodbye' }, { dropped: ['stages'] });
    expect(results).toBe('success failure skipped skipped skipped failure');
    expect(lastLog).toContain(FINAL_ERROR);
  });

  test('fails when the plan job does', async () => {
    const { results, lastLog } = await run(createMonorepoFiles({ core: ['app'] }));
    expect(results).toBe('failure skipped skipped skipped skipped failure');
    expect(lastLog).toContain(FINAL_ERROR);
  });

  test('fails when the run is cancelled', async () => {
    const { results } = await run(edit('core'), { cancelledIn: 'stage-1' });
    expect(results).toBe('success cancelled skipped skipped skipped failure');
  });

  test('fails when the plan is given more stages than there are jobs', async () => {
    const alter = (workflow: string) => workflow.replace('stages: 1 #', 'stages: 3 #');
    const { results, lastLog } = await run(edit('core'), { flags: ['--stages', '1'], alter });
    expect(results).toBe('success success failure');
    expect(lastLog).toContain(FINAL_ERROR);
  });

  test('takes names from a pull request as data', async () => {
    const name = '$(exit 1) `false` "a\\tb"\t*';
    const change = {
      [`packages/${name}/package.json`]: JSON.stringify({ name, dependencies: {}, ...BUILD_SCRIPT }),
    };
    const { results, built } = await run(change, { flags: ['--stages', '1'] });
    expect([results, built]).toEqual(['success success success', [[name]]]);
  });

  test('builds a graph that has grown deeper than its stages', async () => {
    const change = createMonorepoFiles({ one: ['app'], two: ['app'], top: ['one', 'two'] }, BUILD_SCRIPT);
    const { results, built } = await run({ ...change, ...edit('core') }, { flags: ['--stages', '1'] });
    expect(results).toBe('success success success');
    expect(built.flat().sort()).toEqual(['app', 'core', 'left', 'one', 'right', 'top', 'two']);
  });
});
