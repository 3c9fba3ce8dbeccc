// Forms that the generated programs do not cover.
import { expect, test } from 'vitest';
import { findCrashes as simulate } from '../../../../src/analysis/load-order/crashes.js';
import { createStepBudget } from '../../../../src/analysis/load-order/step-budget.js';
import { cycles } from '../../../../src/index.js';
import { cleanEnv } from '../../../support/environment.js';
import { type Files, makeFolder } from '../../../support/folder.js';

async function findCrashes(files: Files, entries?: string[]) {
  const path = makeFolder({ 'package.json': '{}', ...files });
  const { projects } = await cycles({ path, entries, ecosystems: ['js'], offline: true, env: cleanEnv() });
  return projects[0].crashes;
}

const describeAll = (crashes) =>
  crashes.map(({ path, line, name, error }) => `${path}:${line} ${name} ${error}`);
const tsconfig = (compilerOptions) => ({ 'tsconfig.json': JSON.stringify({ compilerOptions }) });

/** `b` runs while `a` has not, when `a` is loaded first. The code is on line 2 of `b`. */
const readEarly = (code: string, extension = 'js', declaration = 'export const A = {};') => ({
  [`a.${extension}`]: `import './b';\n${declaration}`,
  [`b.${extension}`]: `import { A } from './a';\n${code}`,
});

const requireEarly = (code: string, exported = 'exports.A = {};') => ({
  'a.js': `require('./b');\n${exported}`,
  'b.js': `const a = require('./a');\n${code}`,
});

const LONG = `/* ${'long enough to be parsed only when called '.repeat(3)} */`;
const METADATA = { experimentalDecorators: true, emitDecoratorMetadata: true };

test.each([
  ['a JSX element', readEarly('export const icon = <A />;', 'jsx'), 'b.jsx:2 A ReferenceError'],
  ['a standard decorator', readEarly('export @A class B {}', 'ts'), 'b.ts:2 A ReferenceError'],
  [
    'the body of a namespace',
    readEarly('namespace N { export const x = A; }', 'ts'),
    'b.ts:2 A ReferenceError',
  ],
  ['an awaited call', readEarly('async function f() { A; }\nawait f();'), 'b.js:2 A ReferenceError'],
  ['a long body', readEarly(`function f() { ${LONG}\n\nreturn A; }\nf();`), 'b.js:4 A ReferenceError'],
  [
    'a private method',
    readEarly(`class B { #f() { A; } constructor() { ${LONG} this.#f(); } }\nnew B();`),
    'b.js:2 A ReferenceError',
  ],
  [
    'a copied getter',
    readEarly('const o = { get x() { return A; } }; ({ ...o });'),
    'b.js:2 A ReferenceError',
  ],
  ['a copied namespace', readEarly("import * as all from './a'; ({ ...all });"), 'b.js:2 A ReferenceError'],
  [
    'a replaced class',
    requireEarly('class B extends a {}', 'module.exports = class {};'),
    'b.js:2 a TypeError',
  ],
  [
    'Object.defineProperty',
    requireEarly('exports.x = a.A;', "Object.defineProperty(exports, 'A', { value: 1 });"),
    'b.js:2 A null',
  ],
  [
    'import = and export =',
    {
      ...tsconfig({ module: 'commonjs' }),
      'a.ts': "import B = require('./b');\nclass A { b = B; }\nexport = A;",
      'b.ts': "import A = require('./a');\nclass B extends A {}\nexport = B;",
    },
    'b.ts:2 A TypeError',
  ],
  [
    'a Vue component',
    {
      'A.vue': "<script setup>\nimport B from './B.vue';\n</script>\n<template><B /></template>",
      'B.vue':
        "<template><A /></template>\n<script>\nimport A from './A.vue';\nexport default { components: { A } };\n</script>",
    },
    'B.vue:4 A ReferenceError',
  ],
])('finds the early read in %s', async (_, files, expected) => {
  expect(describeAll(await findCrashes(files))).toEqual([expected]);
});

test.each([
  ['an async function that is not awaited', readEarly('async function f() { A; }\nf().catch(() => {});')],
  ['a function that is replaced', readEarly('let f = () => A;\n[f] = [() => 1];\nf();')],
  ['a method that is replaced', readEarly('const o = { f() { A; } };\no.f = () => 1;\no.f();')],
  ['a flag in an object', readEarly('const o = { isOn: true };\nchange(o);\nif (o.isOn) A;')],
  ['a hoisted var of the same name', readEarly('(function () { A; if (x) { var A; } })();')],
  ['a const enum', readEarly('export const x = A.X;', 'ts', 'export const enum A { X }')],
  ['a var that is only passed on', readEarly('export const x = A;', 'js', 'export var A = 1;')],
  ['a file that cannot be parsed', readEarly('A; let = = 1;')],
  ['a guarded export', requireEarly('if (a.A) a.A.x; a.A?.x; typeof a.A; const { A = 1 } = a;')],
  [
    'exports that other code fills',
    { ...requireEarly('a.A.x;'), 'a.js': "fill(exports);\nrequire('./b');\nexports.A = {};" },
  ],
  [
    'a require in a branch',
    { ...requireEarly('a.A.x;'), 'a.js': "if (process.env.X) require('./b');\nexports.A = {};" },
  ],
  [
    'a race between two awaits',
    {
      'index.js': "export * from './a.js';\nexport * from './b.js';",
      'a.js': "import { B } from './index.js';\nawait slow();\nexport const A = B;",
      'b.js': 'await quick();\nexport const B = 1;',
    },
  ],
])('stays silent on %s', async (_, files) => {
  expect(await findCrashes(files)).toEqual([]);
});

test('an await below the cycle lets a later file run first', async () => {
  const files = {
    'index.js': "export * from './a.js';\nexport * from './b.js';",
    'a.js': 'export const A = 1;',
    'b.js': "import { A } from './index.js';\nexport const B = A;",
  };
  expect(await findCrashes(files)).toEqual([]);
  const delayed = {
    ...files,
    'a.js': `import './slow.js';\n${files['a.js']}`,
    'slow.js': 'if (x) {\n  await x;\n}',
  };
  expect(describeAll(await findCrashes(delayed))).toEqual(['b.js:2 A ReferenceError']);
});

test('metadata in CommonJS is live only where no decorator names the class lazily', async () => {
  const withDecorator = async (decorator: string) => {
    const files = readEarly(`class B { constructor(${decorator} a: A) {} }`, 'ts', 'export class A {}');
    const main = { 'main.ts': "import './a';" };
    return findCrashes({ ...files, ...main, ...tsconfig({ ...METADATA, module: 'commonjs' }) });
  };
  expect(await withDecorator('@Optional()')).toMatchObject([{ name: 'A', error: null, live: true }]);
  expect(await withDecorator('@Inject(forwardRef(() => A))')).toMatchObject([{ name: 'A', live: false }]);
});

const manifest = (fields) => ({ 'package.json': JSON.stringify(fields) });

test.each([
  ['nothing', {}, false],
  ['main', manifest({ main: 'src/a.ts' }), true],
  ['bin', manifest({ bin: { tool: './src/a.ts' } }), true],
  ['exports of the build output', manifest({ exports: { '.': { import: './dist/a.js' } } }), true],
  ['a pattern in exports', manifest({ exports: { './*': './src/*.ts' } }), false],
  ['the safe member', manifest({ main: 'src/b.ts' }), false],
  ['a page', { 'index.html': '<script type="module" src="/src/a.ts"></script>' }, true],
  ['a script', { 'tool.js': "require('./src/a');" }, true],
  ['a script that may load it', { 'tool.js': "if (x) {\n  require('./src/a');\n}" }, false],
  ['a test', { 'src/a.test.ts': "import './a';" }, false],
  ['a helper of tests', { 'e2e/helper.ts': "import '../src/a';" }, false],
  ['a React Native app', manifest({ main: 'src/a.ts', dependencies: { 'react-native': '1' } }), false],
])('with %s as the way in, live is decided', async (_, files, live) => {
  const sources = Object.entries(readEarly('A;', 'ts')).map(([name, text]) => [`src/${name}`, text]);
  expect(await findCrashes({ ...Object.fromEntries(sources), ...files })).toMatchObject([{ live }]);
});

test('an entry that the user names is a real one', async () => {
  expect(await findCrashes(readEarly('A;'), ['a.js'])).toMatchObject([{ live: true, entry: 'a.js' }]);
});

test('a chain of thousands of imports does not overflow the stack', async () => {
  const length = 10_000;
  const modules = new Map();
  for (let index = 0; index < length; index++) {
    modules.set(`${index}`, {
      path: `${index}`,
      steps: [{ kind: 'import', module: `${index + 1}`, line: 1 }],
    });
  }
  const read = {
    kind: 'read',
    module: `${length}`,
    binding: 'x',
    name: 'x',
    path: 'last',
    line: 2,
    error: 'Error',
  };
  const steps = [
    { kind: 'import', module: `${length}`, line: 1 },
    read,
    { kind: 'bind', name: 'x', line: 3 },
  ];
  modules.set(`${length}`, { path: 'last', steps });
  const budget = createStepBudget([new Set(['0'])]);
  const { crashes } = await simulate({ entryPoints: ['0'], readModules: async () => modules }, [], budget);
  const [crash] = crashes;
  expect(crash).toMatchObject({ live: true, entry: '0', chain: { length: 100 } });
  expect(crash.chain.at(-1).to).toBe(`${length}`);
});
