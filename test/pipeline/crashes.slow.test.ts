import { describe, expect, test } from 'vitest';
import { openBaseAtRef } from '../../src/pipeline/base.js';
import { reviewChange } from '../../src/pipeline/review.js';
import { openPlanningContext } from '../../src/projects/planning-context.js';
import { buildAnnotations } from '../../src/report/code-scanning/annotations.js';
import { buildSarif } from '../../src/report/code-scanning/sarif.js';
import { diffJson } from '../../src/report/json/diff-json.js';
import { hasNews, renderMarkdown } from '../../src/report/markdown/comment.js';
import { cliJson, runCli } from '../support/cli.js';
import { type Files, makeFolder, writeFiles } from '../support/folder.js';
import { createTestHost, reviewRepository } from '../support/pipeline.js';
import { makeRepository } from '../support/repository.js';
import { findSchemaErrors } from '../support/schemas.js';

/** It works, because `main.js` enters the cycle at `order.js`. Loading `limits.js` first would crash. */
const FRAGILE = {
  'package.json': '{ "type": "module" }',
  'main.js': "import './app.js';\n",
  'app.js': "import './order.js';\nimport './limits.js';\n",
  'limits.js': "import './order.js';\nimport { pad } from './text.js';\nexport const MAX = 5;\n",
  'order.js': "import { MAX } from './limits.js';\nexport const text = String(MAX);\n",
  'text.js': 'export function pad() {}\n',
};
const HARMLESS = {
  ...FRAGILE,
  'order.js': "import { MAX } from './limits.js';\nexport const text = () => MAX;\n",
};
const ENTERS_AT_LIMITS = { 'app.js': "import './limits.js';\nimport './order.js';\n" };
const LIVE = { ...FRAGILE, ...ENTERS_AT_LIMITS };
const BARREL = {
  'package.json': '{ "type": "module" }',
  'main.js': "import './index.js';\n",
  'index.js': "export * from './button.js';\nexport * from './theme.js';\n",
  'button.js': "import { getColour } from './index.js';\nexport const colour = getColour();\n",
  'theme.js': 'export function getColour() {}\n',
};
const BOTH_GATES = { failOn: ['new-crash', 'new-fragile'] } as const;

/** The change is left in the working tree, which saves starting git for a commit. */
function makeChange(base: Files, change: Files) {
  const folder = makeRepository(base);
  writeFiles(folder, change);
  return folder;
}

describe('the gates', () => {
  test.each([
    ['a read moves to the top level', HARMLESS, FRAGILE, ['new-fragile']],
    [
      'a file outside the cycle reorders its imports',
      FRAGILE,
      ENTERS_AT_LIMITS,
      ['new-crash', 'new-fragile'],
    ],
    [
      'the manifest names another entry point',
      FRAGILE,
      { 'package.json': '{ "main": "limits.js" }' },
      ['new-crash', 'new-fragile'],
    ],
    [
      'a re-exported function becomes a constant',
      BARREL,
      { 'theme.js': 'export const getColour = () => {};\n' },
      ['new-crash', 'new-fragile'],
    ],
    ['an old crash shifts', LIVE, { 'order.js': `// A comment.\n${LIVE['order.js']}` }, []],
    ['a live crash becomes fragile', LIVE, FRAGILE, []],
    [
      'a waiver allows the cycle',
      HARMLESS,
      { ...LIVE, 'buildplan.yml': 'waivers:\n  - { cycle: "*.js", reason: Old }\n' },
      ['new-crash', 'new-fragile'],
    ],
  ])('when %s', async (_, base, change, gates) => {
    const { failures } = await reviewRepository(makeChange(base, change), BOTH_GATES);
    expect(failures.map(({ gate }) => gate)).toEqual(gates);
  });

  test('an edit of one cycle finds its crash, and not the old one of another', async () => {
    const other = {
      'x.js': "import './y.js';\nexport const X = 1;\n",
      'y.js': "import { X } from './x.js';\nX;\n",
    };
    const { projects } = await reviewRepository(makeChange({ ...HARMLESS, ...other }, FRAGILE));
    expect(projects[0].newCrashes).toMatchObject([{ name: 'MAX' }]);
  });

  test('repairing one crash does not make the one behind it new', async () => {
    const base = {
      ...LIVE,
      'limits.js': `import './order.js';\nimport './stock.js';\nexport const MAX = 5;\n`,
      'stock.js': LIVE['order.js'],
    };
    const folder = makeChange(base, { 'order.js': HARMLESS['order.js'] });
    expect((await reviewRepository(folder, BOTH_GATES)).failures).toEqual([]);
  });

  test('an old crash in a renamed file is not new', async () => {
    const rename = (text: string) => text.replace('order.js', 'orders.js');
    const folder = makeRepository(LIVE, {
      'order.js': null,
      'orders.js': LIVE['order.js'],
      'app.js': rename(LIVE['app.js']),
      'limits.js': rename(LIVE['limits.js']),
    });
    expect((await reviewRepository(folder, BOTH_GATES)).failures).toEqual([]);
  });

  test('a base that cannot be read fails them, and no base passes', async () => {
    const folder = makeRepository(LIVE);
    expect((await reviewRepository(folder, { ...BOTH_GATES, base: 'missing' })).failures).toMatchObject([
      { gate: 'base' },
    ]);
    const planning = await openPlanningContext({
      path: folder,
      overrides: BOTH_GATES,
      host: createTestHost(),
    });
    expect((await reviewChange(planning, undefined)).verdict).toBe('pass');
  });
});

test('a change that touches no cycle is not simulated, and one that does is', async () => {
  const folder = makeRepository(FRAGILE);
  const isSimulated = async (change: Files) => {
    writeFiles(folder, change);
    const steps: string[] = [];
    const host = { ...createTestHost(), progress: (step: string) => void steps.push(step) };
    const planning = await openPlanningContext({ path: folder, overrides: {}, host });
    await reviewChange(planning, openBaseAtRef(planning, 'main'));
    return steps.includes('Simulating the order of loading');
  };
  expect(
    await isSimulated({
      'README.md': 'Text',
      'package.json': '{ "type": "module", "version": "2.0.0" }',
      'app.js': `import './extra.js';\n${FRAGILE['app.js']}start();\n`,
      'extra.js': 'export {};\n',
      'text.js': 'export function pad() { return 1; }\nexport function trim() {}\n',
      'limits.test.js': "import './limits.js';\n",
    }),
  ).toBe(false);
  expect(await isSimulated({ 'order.js': HARMLESS['order.js'] })).toBe(true);
});

describe('a cycle that is too large to try each member first', () => {
  const SIZE = 900;
  const nameMember = (index: number) => `m${String(index % SIZE).padStart(3, '0')}`;
  const writeMember = (index: number, read: string) =>
    `import { ${nameMember(index + 1)} } from './${nameMember(index + 1)}.js';\nexport const ${nameMember(index)} = ${read};\n`;
  const RING = {
    'package.json': '{ "type": "module" }',
    ...Object.fromEntries(
      Array.from({ length: SIZE }, (_, index) => [
        `${nameMember(index)}.js`,
        writeMember(index, nameMember(index + 1)),
      ]),
    ),
  };

  test('is reported as cut short, with its live crash and the crashes of other cycles', async () => {
    const folder = makeFolder({ ...RING, ...FRAGILE, 'start.js': "import './m899.js';\n" });
    const { stdout, stderr } = await runCli(folder, ['cycles', '--json', '--ecosystem', 'js']);
    const [{ crashes, untriedEntries }] = JSON.parse(stdout).projects;
    expect(untriedEntries).toBeGreaterThan(0);
    expect(stderr).toContain(`was not tried for ${untriedEntries} modules`);
    expect(crashes[0]).toMatchObject({ path: 'm898.js', entry: 'start.js', live: true });
    expect(crashes).toContainEqual(expect.objectContaining({ name: 'MAX' }));
  });

  test('shows the read that a change added, and no old one that only the head had steps for', async () => {
    const base = { ...RING, 'm890.js': writeMember(890, '1') };
    // Loading gets shorter, so the search of the head goes further than that of the base.
    const longStart = {
      'm000.js': writeMember(0, 'm001').replace('\n', `\n${"import './m001.js';\n".repeat(2000)}`),
    };
    const folder = makeChange(
      { ...base, ...longStart },
      { 'm000.js': RING['m000.js'], 'm890.js': RING['m890.js'] },
    );
    const { stdout, stderr } = await runCli(folder, [
      'diff',
      '--base',
      'main',
      '--json',
      '--ecosystem',
      'js',
    ]);
    expect(JSON.parse(stdout).projects[0].crashes).toMatchObject([{ path: 'm890.js' }]);
    expect(stderr).toContain('was cut short');
  });
});

test('a cycle that is too large to parse is left out with a warning, and hides no other crash', async () => {
  const SIZE = 2501;
  const ring = Array.from({ length: SIZE }, (_, index) => [
    `m${index}.js`,
    `import './m${(index + 1) % SIZE}.js';`,
  ]);
  const folder = makeChange(
    { ...HARMLESS, ...Object.fromEntries(ring) },
    { ...LIVE, 'm0.js': `${ring[0][1]} 1;` },
  );
  const { stdout, stderr } = await runCli(folder, ['diff', '--base', 'main', '--json', '--ecosystem', 'js']);
  expect(JSON.parse(stdout).projects[0].crashes).toMatchObject([{ name: 'MAX' }]);
  expect(stderr).toContain('was not tried for 2,501 modules');
  writeFiles(folder, {
    'lib/index.js': "export * from './a.js';\nexport * from './b.js';\n",
    'lib/a.js': "import { b } from './index.js';\nexport const a = () => b;\n",
    'lib/b.js': 'export const b = 1;\n',
  });
  expect(await runCli(folder, ['fix'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('too large'),
  });
});

test.each([
  ['nothing', '', 'pages/a.js', true],
  ['a template', 'import(/* chunk */ `./pages/$' + '{name}`);', 'pages/a.js', false],
  ['a concatenation behind an alias', "import('@/pages/' + name);", 'pages/a.js', false],
  ['a glob', "import.meta.glob('./pages/*.js');", 'pages/a.js', false],
  ['a context', "require.context('./pages');", 'pages/a.js', false],
  ['a glob of another folder', "import.meta.glob('./parts/*.js');", 'pages/a.js', true],
  ['a glob, while a manifest names it', "import.meta.glob('./pages/*.js');", 'pages/bin.js', true],
  ['a framework', '', 'pages/a.vue', false],
])('the crash of a file that no import names, and that is loaded by %s', async (_, router, page, live) => {
  const code = "import '../b.js';";
  const folder = makeFolder({
    'package.json': '{ "type": "module", "bin": "pages/bin.js" }',
    'router.js': router,
    'a.js': "import { b } from './b.js';\nexport const a = b;\n",
    'b.js': "import './a.js';\nexport const b = 1;\n",
    [page]: page.endsWith('.vue') ? `<script>${code}</script>` : code,
  });
  const { stdout } = await runCli(folder, ['cycles', '--json']);
  expect(JSON.parse(stdout).projects[0].crashes).toMatchObject([{ name: 'b', live }]);
});

test('every report tells of a new crash, though no gate fails on it', async () => {
  const review = await reviewRepository(makeChange(HARMLESS, LIVE));
  expect(review.verdict).toBe('pass');
  expect(hasNews(review)).toBe(true);
  const comment = renderMarkdown(review, { reproduce: ['diff'] }, 65_000);
  expect(comment).toContain('This change adds a crash');
  expect(comment).toContain('New crash: `MAX` at `order.js:2`');
  expect(buildAnnotations(review)).toMatchObject([
    { level: 'warning', title: 'New crash', path: 'order.js', line: 2 },
  ]);
  expect(buildSarif(review).runs[0].results).toMatchObject([
    { ruleId: 'new-crash', relatedLocations: { length: 3 } },
  ]);

  const json = JSON.parse(JSON.stringify(diffJson(review)));
  expect(findSchemaErrors('diff', json)).toEqual([]);
  expect(json.projects[0].crashes).toMatchObject([{ path: 'order.js', line: 2, name: 'MAX', live: true }]);
});

test('cycles lists live crashes, then fragile reads, then harmless cycles', async () => {
  const inFolder = (folder: string, files: Files) =>
    Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]);
  const files = [...inFolder('a', HARMLESS), ...inFolder('b', FRAGILE), ...inFolder('c', LIVE)];
  const folder = makeFolder(Object.fromEntries(files));
  const json = await cliJson(folder, ['cycles', '--ecosystem', 'js']);
  expect(findSchemaErrors('cycles', json)).toEqual([]);
  expect(json.projects[0].cycles.map(({ harm, members }) => `${harm} ${members[0]}`)).toEqual([
    'live c/limits.js',
    'fragile b/limits.js',
    'harmless a/limits.js',
  ]);
  const { status, stdout } = await runCli(folder, ['cycles', '--ecosystem', 'js']);
  expect(status).toBe(0);
  await expect(stdout).toMatchFileSnapshot('../cli/snapshots/cycles.txt');
});
