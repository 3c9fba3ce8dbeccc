import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { SCHEMAS } from '../.ci/bundle/schemas.js';
import { parseConfig } from '../src/config/parse.js';
import { openBaseAtRef } from '../src/pipeline/base.js';
import { reviewChange } from '../src/pipeline/review.js';
import { scheduleReview } from '../src/pipeline/schedule.js';
import { buildPlanFile } from '../src/report/json/plan-file.js';
import { readAllCases } from './support/cases.js';
import { cliJson } from './support/cli.js';
import { ELM_APP, elmHomeFiles, elmJson, elmModule } from './support/elm.js';
import { makeFolder } from './support/folder.js';
import { open } from './support/pipeline.js';
import { makeRepository } from './support/repository.js';
import { findSchemaErrors } from './support/schemas.js';

const WAIVERS = `waivers:
  - { cycle: Gone, reason: Old. }
  - { from: Here, to: There, reason: Older. }
`;

/** A change with something for every list: cycles, depth, renames, packages, problems and waivers. */
function eventfulRepository() {
  const moved = elmModule('Moved', [], 'value = 1\n'.repeat(20));
  const base = {
    ...ELM_APP,
    'src/Page.elm': elmModule('Page', ['Api', 'Gone', 'Moved']),
    'src/Moved.elm': moved,
    'src/Gone.elm': elmModule('Gone', ['Gone']),
  };
  return makeRepository(base, {
    'buildplan.yml': WAIVERS,
    'elm.json': elmJson({
      dependencies: { direct: { 'elm/core': '1.0.5', 'elm/html': '1.0.0' }, indirect: {} },
    }),
    'src/Page.elm': elmModule('Page', ['Api', 'Renamed']),
    'src/Gone.elm': null,
    'src/Moved.elm': null,
    'src/Renamed.elm': moved.replace('Moved', 'Renamed'),
    'src/Util.elm': elmModule('Util', ['Left', 'Missing']),
    'src/Left.elm': elmModule('Left', ['Right']),
    'src/Right.elm': elmModule('Right', ['Left']),
  });
}

const emptyLists = (value) =>
  Object.keys(value).filter((key) => Array.isArray(value[key]) && value[key].length === 0);

test('every object is closed, so a field that a schema lacks is an error', () => {
  const open: unknown[] = [];
  JSON.stringify(SCHEMAS, (_, value) => {
    if (value?.properties && value.additionalProperties !== false) open.push(value);
    return value;
  });
  expect(open).toEqual([]);
  expect(findSchemaErrors('graph', { version: 1, projects: [], extra: 1 })).toEqual([
    expect.stringMatching(/extra/),
  ]);
  expect(findSchemaErrors('graph', { version: 1 })).toEqual([expect.stringMatching(/projects/)]);
});

describe('real output fits its schema', () => {
  test.each([
    'plan',
    'diff --base main',
    'diff --base missing',
    'cycles',
    'matrix',
    'matrix --base main --select affected',
    'why Left',
    'why Main Left',
    'why Left Main',
    'graph',
    'graph --diff --base main',
  ])('%s', async (command) => {
    const args = command.split(' ');
    const output = await cliJson(eventfulRepository(), args, { ELM_HOME: makeFolder(elmHomeFiles()) });
    expect(findSchemaErrors(args[0], output)).toEqual([]);
    // Elm has no crashes. That list is checked against the schema in pipeline/crashes.slow.test.ts.
    if (command === 'diff --base main')
      expect([output, ...output.projects].flatMap(emptyLists)).toEqual(['crashes']);
  });

  test('the plan file, with units that are affected and units that are not', async () => {
    const folder = makeRepository(ELM_APP, { 'src/Page.elm': elmModule('Page', ['Api'], 'value = 2') });
    const planning = await open(folder, { select: 'affected' });
    const review = await reviewChange(planning, openBaseAtRef(planning, 'main'));
    const file = JSON.parse(JSON.stringify(buildPlanFile(review, scheduleReview(planning, review))));
    expect(findSchemaErrors('plan-file', file)).toEqual([]);
    expect(Object.values(file.jobs).flatMap(({ unaffected }) => unaffected)).not.toEqual([]);
  });

  const withCycles = readAllCases().filter((found) => found.expect?.cycles?.length > 0);
  const oneForEachFolder = new Map(withCycles.map((found) => [found.name.split('/')[0], found]));
  test.each([...oneForEachFolder])(
    'plan and graph, for a project of %s with a cycle',
    async (_folder, { files, args }) => {
      const folder = join(makeFolder(files), 'project');
      for (const command of ['plan', 'graph'])
        expect(findSchemaErrors(command, await cliJson(folder, [command, ...args]))).toEqual([]);
    },
  );
});

describe('the schema of buildplan.yml agrees with its reader', () => {
  const findErrors = (text: string) => findSchemaErrors('config', parse(text));

  test.each([
    '',
    'exclude:\noptions:',
    'version: 1\necosystem: [elm, js]\nentry: a\nmax-depth: 9\nselect: affected',
    'fail-on: any-cycle, problem',
    'options: { mode: online, profile: test }',
    'options: { termux.mode: online, dart: { platform: web } }',
    'durations: { "lib/*": 1.5 }\naffected: { global: [Makefile] }',
    'gates:\n  - { project: web, fail-on: none }',
    'tasks:\n  a: { run: make, inputs: [a.c], version: 2 }\nunits:\n  workspaces: { run: make }',
    WAIVERS,
  ])('on taking %j', (text) => {
    expect(() => parseConfig(text, 'buildplan.yml')).not.toThrow();
    expect(findErrors(text)).toEqual([]);
  });

  test.each([
    '- a',
    'version: 2',
    'fail_on: none',
    'fail-on: new-cycle, cycles',
    'stages: 0',
    'options: { mode: sideways }',
    'options: { colour: red }',
    'waivers:\n  - cycle: A',
    'tasks:\n  a: { command: make }',
    'units:\n  tasks: { run: make }',
  ])('on refusing %j', (text) => {
    expect(() => parseConfig(text, 'buildplan.yml')).toThrow('buildplan.yml:');
    expect(findErrors(text)).not.toEqual([]);
  });
});
