import fc from 'fast-check';
import { expect, test } from 'vitest';
import { AffectedUnits } from '../../src/analysis/affected/spread.js';
import { makePlan } from '../../src/analysis/plan/plan.js';
import { cliJson } from '../support/cli.js';
import { type Files, writeFiles } from '../support/folder.js';
import { createMonorepoFiles, DIAMOND } from '../support/monorepo.js';
import { reviewRepository } from '../support/pipeline.js';
import { makeRepository } from '../support/repository.js';
import { anyGraph, reachedFrom } from '../support/schedules.js';

const ALL = ['app', 'core', 'left', 'right'];

async function affectedPackages(change: Files, more: Files = {}) {
  const { projects } = await reviewRepository(
    makeRepository({ ...createMonorepoFiles(DIAMOND), ...more }, change),
  );
  return [...projects.find(({ plan }) => plan.ecosystem === 'workspaces').affected.keys()].sort();
}

test('edits and deletions affect exactly what reaches them, along strong and weak edges', async () => {
  const choices = fc.array(fc.tuple(fc.nat(), fc.boolean()), { minLength: 1, maxLength: 3 });
  await fc.assert(
    fc.asyncProperty(anyGraph(12), choices, async (graph, picks) => {
      const names = Object.keys(graph);
      const source = (name: string) =>
        graph[name]
          .map((to) => (to.startsWith('~') ? `import('./${to.slice(1)}');` : `import './${to}';`))
          .join('\n');
      const folder = makeRepository({
        'package.json': '{}',
        'apart.js': '',
        ...Object.fromEntries(names.map((name) => [`${name}.js`, source(name)])),
      });
      const touched = new Map(picks.map(([index, isDeleted]) => [names[index % names.length], isDeleted]));
      for (const [name, isDeleted] of touched)
        writeFiles(folder, { [`${name}.js`]: isDeleted ? null : `${source(name)}\n// edited` });
      const expected = names
        .filter((name) => touched.get(name) !== true)
        .filter((name) => [name, ...reachedFrom(graph, name, 'all')].some((other) => touched.has(other)));
      const [{ affected }] = (await reviewRepository(folder)).projects;
      expect([...affected.keys()].sort()).toEqual(expected.map((name) => `${name}.js`).sort());
    }),
    { numRuns: 40 },
  );
});

test.each([
  ['packages/left/any.txt', ['app', 'left']],
  ['README.md', []],
  ['docs/picture.png', []],
  ['tsconfig.base.json', ALL],
  ['.github/workflows/build.yml', ALL],
  ['buildplan.yml', ALL],
])('a change to %s affects %j', async (path, expected) => {
  expect(await affectedPackages({ [path]: '{}' })).toEqual(expected);
});

test('the config names global inputs and ignored paths, and global wins', async () => {
  const config = {
    'buildplan.yml': 'affected: { global: [packages/app/schema.md], ignore: ["**/*.md", tools] }',
  };
  expect(await affectedPackages({ 'packages/core/README.md': '', 'tools/x.sh': '' }, config)).toEqual([]);
  expect(await affectedPackages({ 'packages/app/schema.md': '' }, config)).toEqual(ALL);
});

test("a package that imports another's file without declaring it is affected", async () => {
  const files = { 'packages/left/index.js': "import '../right/util.js';", 'packages/right/util.js': '' };
  expect(await affectedPackages({ 'packages/right/util.js': '// changed' }, files)).toEqual([
    'app',
    'left',
    'right',
  ]);
});

test('a job says why each unit was chosen, and which unaffected ones it needs', async () => {
  const folder = makeRepository(createMonorepoFiles(DIAMOND), { 'packages/left/x': '' });
  const { jobs, unaffected } = await cliJson(folder, ['matrix', '--base', 'main', '--select', 'affected']);
  const job = jobs['stage-1-1'];
  expect(job.units.map(({ reason }) => reason.message)).toEqual([
    'packages/left/x changed',
    'it depends on left',
  ]);
  expect(job.unaffected.map((index) => unaffected[index].name)).toEqual(['core', 'right']);
});

test.each([[[]], [['--base', 'nowhere']]])(
  'without a usable base (%j), everything is selected',
  async (flags) => {
    const { matrix } = await cliJson(makeRepository(createMonorepoFiles(DIAMOND)), [
      'matrix',
      '--select',
      'affected',
      ...flags,
    ]);
    expect(matrix.include.flatMap(({ units }) => units).sort()).toEqual(ALL);
  },
);

test.each([
  ['a deleted file selects the package that read it', { 'docs/data.json': null }, ['app', 'left']],
  ['a new file in a folder selects the package that names it', { 'docs/pages/new.md': '' }, ['app', 'right']],
  ['another file beside them selects none', { 'docs/other.json': '{}' }, []],
])('%s', async (_, change, expected) => {
  const files = {
    'packages/left/index.js': "require('../../docs/data');",
    'packages/right/site.yml': 'pages: ../../docs/pages',
    'docs/data.json': '{}',
    'docs/pages/index.md': '',
  };
  expect(await affectedPackages(change, files)).toEqual(expected);
});

test('an edited file that gains an import has the reason "source", and an unedited one "edges"', async () => {
  const base = { 'package.json': '{}', 'a.js': '', 'b.js': '', 'c.js': "require('./d');", 'd/index.js': '' };
  const [{ affected }] = (
    await reviewRepository(makeRepository(base, { 'a.js': "require('./b');", 'd.js': '1' }))
  ).projects;
  expect([affected.get('a.js').kind, affected.get('c.js').kind]).toEqual(['source', 'edges']);
});

test('a test edge selects the unit that has it, and not the dependents of that unit', () => {
  const edges = { core: {}, helper: {}, lib: { helper: 'test', core: 'load' }, app: { lib: 'load' } };
  const units = Object.entries(edges).map(([name, targets]) => ({
    name,
    path: name,
    sources: [],
    edges: Object.entries(targets).map(([to, kind]) => ({ to, kind, path: name, span: { line: 1 } })),
  }));
  const plan = makePlan({ ecosystem: 'any', folder: '', grain: 'package' }, { units, problems: [] });
  const affected = new AffectedUnits(plan);
  const spreadFrom = (unit: string) => {
    affected.markAffected([unit], { kind: 'added' });
    affected.spread();
    affected.spread();
    return [...affected.listInBuildOrder().keys()].sort();
  };
  expect(spreadFrom('helper')).toEqual(['helper', 'lib']);
  expect(spreadFrom('core')).toEqual(['app', 'core', 'helper', 'lib']);
});
