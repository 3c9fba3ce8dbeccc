import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { runOnPullRequest } from '../support/action.js';
import { ELM_APP } from '../support/elm.js';
import { makeFolder } from '../support/folder.js';
import { MANIFEST } from '../support/github/runner.js';
import { CYCLE, DEEPER, HARMLESS, NO_CYCLE, openPull } from './changes.js';

test('the outputs count the new crashes and the new fragile reads', async () => {
  const writeCycle = (folder: string, read: string) => ({
    [`${folder}/a.js`]: "import './b.js';\nexport const A = 1;\n",
    [`${folder}/b.js`]: `import { A } from './a.js';\nexport const B = ${read};\n`,
  });
  const writeCycles = (read: string) => ({
    ...writeCycle('live', read),
    ...writeCycle('one', read),
    ...writeCycle('two', read),
  });
  const base = { 'package.json': '{ "type": "module", "main": "live/a.js" }', ...writeCycles('() => A') };
  const { status, outputs } = await runOnPullRequest(base, writeCycles('A'), { 'fail-on': 'new-crash' });
  expect(status).toBe(1);
  expect(outputs).toMatchObject({
    verdict: 'fail',
    'new-cycles': '0',
    'new-crashes': '1',
    'new-fragile': '2',
  });
});

test('a new cycle fails the step, after the outputs, the annotation, the summary and the comment', async () => {
  const { status, outputs, commands, summary, comments, pull, github, warnings } = await runOnPullRequest(
    ELM_APP,
    CYCLE,
    {},
    { freshProcess: true },
  );
  expect(status).toBe(1);
  expect(warnings).toEqual([]);
  expect(outputs).toMatchObject({ verdict: 'fail', 'new-cycles': '1', 'has-work': 'true', base: pull.base });
  expect(Object.keys(outputs).sort()).toEqual(Object.keys(MANIFEST.outputs).sort());
  expect(commands).toContainEqual(
    expect.objectContaining({
      name: 'error',
      properties: expect.objectContaining({ file: 'src/Util.elm', line: '3' }),
    }),
  );
  const link = `${github.serverUrl}/owner/project/blob/${pull.head}/src/Util.elm#L3`;
  expect(summary).toContain(link);
  expect(comments).toEqual([expect.objectContaining({ body: expect.stringContaining(link) })]);
  expect(comments[0].body).toContain('buildplan diff --base origin/main');
});

test('a deeper plan is reported, and fails only where a gate says so', async () => {
  const { run, api } = await openPull(DEEPER);
  expect(await run()).toMatchObject({
    status: 0,
    outputs: { verdict: 'pass', depth: '5', 'depth-delta': '1' },
  });
  expect(api.comments[0].body).toContain('Leaf');
  expect(await run({ 'fail-on': 'new-cycle, depth-increase' })).toMatchObject({
    status: 1,
    outputs: { verdict: 'fail' },
  });
  expect(await run({ 'max-depth': '4' })).toMatchObject({ status: 1, outputs: { verdict: 'fail' } });
});

test('a clean pull request passes in silence, with a matrix, a plan file and a report', async () => {
  const { status, outputs, comments, errors, warnings, summary } = await runOnPullRequest(ELM_APP, HARMLESS, {
    stages: '2',
  });
  expect({ status, comments, errors, warnings }).toEqual({
    status: 0,
    comments: [],
    errors: [],
    warnings: [],
  });
  expect(outputs).toMatchObject({ verdict: 'pass', 'new-cycles': '0', depth: '4', 'depth-delta': '0' });
  const units = JSON.parse(outputs.matrix).include.flatMap((entry) => entry.units);
  expect(units).toEqual(['Util', 'Api', 'Page', 'Main']);
  expect(JSON.parse(outputs.stages)).toHaveLength(2);
  const [project] = JSON.parse(readFileSync(outputs['plan-file'], 'utf8')).projects;
  expect(project.packageBuildOrder.map(({ name }) => name)).toEqual(['elm/core', 'elm/json', 'elm/html']);
  expect(readFileSync(outputs['report-file'], 'utf8')).toMatch(/^<!doctype html>/);
  expect(summary).toContain('✅');
});

test('a push that removes the cycle rewrites the comment', async () => {
  const { run, api, origin, pull } = await openPull(CYCLE);
  await run();
  const { id } = api.comments[0];
  origin.pushToPull(pull, NO_CYCLE);
  expect((await run()).status).toBe(0);
  expect(api.comments).toEqual([expect.objectContaining({ id, body: expect.stringContaining('✅') })]);
});

test('a change to the docs alone has no work, and empty matrices that are still JSON', async () => {
  const { status, outputs } = await runOnPullRequest(
    ELM_APP,
    { 'README.md': 'words' },
    { select: 'affected', stages: '2' },
  );
  expect({ status, ...outputs }).toMatchObject({
    status: 0,
    'has-work': 'false',
    matrix: '{"include":[]}',
    stages: '[{"include":[]},{"include":[]}]',
  });
});

test('the config file applies where the inputs are silent', async () => {
  const { run } = await openPull({ ...DEEPER, 'buildplan.yml': 'max-depth: 4\nstages: 7\nbase: nowhere\n' });
  const configured = await run();
  expect(configured).toMatchObject({ status: 1, outputs: { verdict: 'fail' } });
  expect(JSON.parse(configured.outputs.stages)).toHaveLength(7);
  expect((await run({ 'max-depth': '5' })).status).toBe(0);
});

test.each([
  [{ 'fail-on': 'new-cycles' }, /"fail-on".*Did you mean "new-cycle"/],
  [{ comment: 'allways' }, /"comment".*Did you mean "always"/],
  [{ path: 'nowhere' }, /nowhere is not a folder/],
  [{ path: 'src' }, /No project was found/],
])('%j is one clear error, and no matrix', async (inputs, message) => {
  const { status, errors, outputs } = await runOnPullRequest(ELM_APP, {}, inputs);
  expect({ status, errors }).toEqual({ status: 1, errors: [expect.stringMatching(message)] });
  expect(outputs).toEqual({ verdict: 'unknown' });
});

test('the link and the annotation give the line at the head, when main has shifted it in the test merge', async () => {
  const api = ELM_APP['src/Api.elm'];
  const { origin, pull, run, github } = await openPull({
    'src/Api.elm': api.replace('Util\n', 'Util\nimport Page\n'),
  });
  origin.push({ 'src/Api.elm': `-- One\n-- Two\n${api}` });
  origin.remerge(pull);
  const { commands } = await run();
  expect(commands.find(({ name }) => name === 'error')?.properties).toMatchObject({
    file: 'src/Api.elm',
    line: '4',
  });
  expect(github.api.comments[0].body).toContain(
    `[\`src/Api.elm:4\`](${github.serverUrl}/owner/project/blob/${pull.head}/src/Api.elm#L4)`,
  );
});

// On Windows, `process.exit()` just after an HTTP request can crash Node.
test('the process ends by itself after it has commented, and is ended when something keeps it alive', async () => {
  const { startJob } = await openPull(CYCLE);
  const job = startJob({ freshProcess: true });
  const runAfter = (code: string, inputs = {}) => {
    const preload = pathToFileURL(join(makeFolder({ 'preload.mjs': code }), 'preload.mjs'));
    return job.run(inputs, { NODE_OPTIONS: `--import=${preload}` });
  };
  const natural = await runAfter("process.on('beforeExit', () => console.log('ended by itself'));");
  expect(natural).toMatchObject({
    status: 1,
    log: expect.stringMatching(/Posted the comment.*ended by itself/s),
  });
  expect((await runAfter('setInterval(() => {}, 1000);', { comment: 'wrong' })).status).toBe(1);
});

test("the action's name is more than one word, because the Marketplace refuses the name of an account", () => {
  expect(MANIFEST.name).toMatch(/^buildplan \w/);
});
