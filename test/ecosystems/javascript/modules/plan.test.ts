import { describe, expect, test } from 'vitest';
import { cliJson } from '../../../support/cli.js';
import { type Files, makeFolder } from '../../../support/folder.js';
import { createMonorepoFiles } from '../../../support/monorepo.js';
import { listPlans, reviewRepository } from '../../../support/pipeline.js';
import { makeRepository } from '../../../support/repository.js';

const tsconfig = (compilerOptions: object) => ({ 'tsconfig.json': JSON.stringify({ compilerOptions }) });
const planFiles = async (files: Files, overrides = {}) =>
  (await listPlans(makeFolder({ 'package.json': '{}', ...files }), overrides))[0];

describe('erasure that depends on the target', () => {
  const metadata = tsconfig({ experimentalDecorators: true, emitDecoratorMetadata: true });
  const injected = "import { B } from './b';\n@Injectable() export class A { constructor(b: B) {} }";

  test.each([
    ['an interface in decorator metadata', metadata, injected, 'export interface B {}', 0],
    ['a class in decorator metadata', metadata, injected, 'export class B {}', 1],
    [
      'an interface behind a barrel',
      { ...metadata, 'c.ts': 'export interface B {}' },
      injected,
      "export * from './c';",
      0,
    ],
    ['a re-exported interface', {}, "export { B } from './b';", 'export interface B {}', 0],
    [
      'a re-exported name that is both',
      {},
      "export { B } from './b';",
      'export type B = 1; export const B = 1;',
      1,
    ],
    ['a const enum', {}, "import { B } from './b'; f(B.X);", 'export const enum B { X }', 0],
    [
      'a const enum that is exported under another name',
      { 'c.ts': 'export const enum C { X }' },
      "import { B } from './b'; f(B.X);",
      "export { C as B } from './c';",
      0,
    ],
    [
      'a const enum that is renamed far below its use',
      { 'c.ts': 'export const enum C { X }' },
      "import { B } from './b'; f(B.X);",
      `import { C } from './c'; f(C.X);\n${'f();\n'.repeat(200)}export { C as B };`,
      0,
    ],
    [
      'a const enum in isolated modules',
      tsconfig({ isolatedModules: true }),
      "import { B } from './b'; f(B.X);",
      'export const enum B { X }',
      1,
    ],
  ])('%s', async (_, files, a, b, cycles) => {
    const plan = await planFiles({ ...files, 'a.ts': a, 'b.ts': `import './a';\n${b}` });
    expect(plan.cycles).toHaveLength(cycles);
  });

  test('an edge is the same inside and outside a cycle, so levels do not jump', async () => {
    const base = {
      'package.json': '{}',
      'a.ts': "export { B } from './b';",
      'b.ts': 'export interface B {}',
    };
    const [{ diff }] = (
      await reviewRepository(
        makeRepository(base, { 'b.ts': "import type {} from './a';\nexport interface B {}" }),
      )
    ).projects;
    expect(diff.depth).toMatchObject({ base: 1, head: 1 });
  });
});

test.each([
  ['a.js', "const { x } = await import('./b.js');", 1],
  ['a.js', "x = do { 1 } + (await import('./b.js'));", 1],
  ['a.js', "import('./b.js');", 0],
  ['a.js', "async function load() { await import('./b.js'); }", 0],
  ['a.js', "(async () => { await import('./b.js'); })();", 0],
  ['a.vue', "<script setup>await import('./b.js');</script>", 0],
])('only a top-level await makes import() a load edge: %s with %s', async (path, text, cycles) => {
  expect((await planFiles({ [path]: text, 'b.js': `import './${path}';` })).cycles).toHaveLength(cycles);
});

test('an Ember component keeps the imports that only its templates use', async () => {
  const text = `import B from './b';
    import C from './c';
    // A <template> in a comment is none.
    export default class A { c?: C;
      <template>It's <B /></template>
    }`;
  const plan = await planFiles({
    'a.gts': text,
    'b.gjs': '<template>\nb\n</template> satisfies object;',
    'c.ts': '',
  });
  expect([plan.problems, plan.units.get('a.gts').deps]).toEqual([[], ['b.gjs']]);
});

test('a missing relative import of code is a warning, and one of an asset or of generated types is not', async () => {
  const { problems } = await planFiles({
    'package.json': '{"dependencies": {"external": "1"}}',
    'a.js': "import './logo.svg';\nimport './gone';\nimport 'external';\nimport './$types';",
  });
  expect(problems).toMatchObject([{ severity: 'warning', code: 'unresolved-import', path: 'a.js', line: 2 }]);
});

test('a file that cannot be parsed is an error at its line, and keeps the imports around it', async () => {
  const plan = await planFiles({ 'a.ts': "import './b';\nconst = ;\nimport './c';", 'b.ts': '', 'c.ts': '' });
  expect(plan.problems).toMatchObject([{ severity: 'error', code: 'syntax-error', path: 'a.ts', line: 2 }]);
  expect(plan.units.get('a.ts').deps).toEqual(['b.ts', 'c.ts']);
});

test('a proposal that only Babel knows is no error', async () => {
  const plan = await planFiles({ 'a.js': "const x = do { require('./b') };", 'b.js': '' });
  expect([plan.problems, plan.units.get('a.js').deps]).toEqual([[], ['b.js']]);
});

test('code that is nested past the limit is refused, not overflowed', async () => {
  const { problems } = await planFiles({ 'a.js': `x = ${'['.repeat(100_000)}` });
  expect(problems[0].message).toContain('nested more than 500 deep');
});

test('committed output and vendored bundles are left out, unless asked for', async () => {
  const paths = ['build/script.js', 'dist/a.js', 'lib/a.js', 'src/a.min.js', 'vendor/b.js'];
  const files = Object.fromEntries(paths.map((path) => [path, '']));
  expect([...(await planFiles(files)).units.keys()]).toEqual(['build/script.js', 'lib/a.js']);
  expect([...(await planFiles(files, { options: { generated: 'keep' } })).units.keys()]).toEqual(paths);
});

test('an entry keeps what it reaches, lazily too', async () => {
  const files = { 'a.ts': "import('./b')", 'b.ts': '', 'c.ts': "import './c'" };
  const plan = await planFiles(files, { entries: ['a.ts'] });
  expect([[...plan.units.keys()].sort(), plan.cycles]).toEqual([['a.ts', 'b.ts'], []]);
});

test('the base is planned with its own tsconfig', async () => {
  const base = { ...tsconfig({}), 'a.ts': "import { type B } from './b';", 'b.ts': "import './a';" };
  const { newCycles } = await reviewRepository(
    makeRepository(base, tsconfig({ verbatimModuleSyntax: true })),
  );
  expect(newCycles).toBe(1);
});

test('in a monorepo, cycles of both kinds are reported, and the matrix is made of packages', async () => {
  const files = {
    ...createMonorepoFiles({ a: ['b'], b: ['a'] }),
    'packages/a/index.js': "import 'b'",
    'packages/b/index.js': "import 'a'",
  };
  const folder = makeFolder(files);
  expect((await listPlans(folder)).map(({ ecosystem, cycles }) => [ecosystem, cycles.length])).toEqual([
    ['js', 1],
    ['workspaces', 1],
  ]);
  expect((await cliJson(folder, ['matrix'])).matrix.include.flatMap(({ units }) => units).sort()).toEqual([
    'a',
    'b',
  ]);
});
