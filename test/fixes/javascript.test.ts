import { describe, expect, it } from 'vitest';
import { fixFiles } from './support.js';

const LIBRARY = {
  'src/index.ts': `export * from './parts';
export { default as Box, default } from './box';
export { user } from './user';
export * as tools from './box';
export { debounce } from 'lodash';
`,
  'src/parts/index.ts': "import { b as beta } from './b';\nexport * from './a';\nexport { beta };\n",
  'src/parts/a.ts': 'export const a = 1;\nexport const a2 = 2;\nexport interface Shape {}\n',
  'src/parts/b.ts': 'export const b = 2;\n',
  'src/box.ts': 'export default class Box {}\n',
  'tsconfig.json': '{"compilerOptions":{"module":"esnext","paths":{"@/*":["./src/*"]}}}',
};
const USES = '\nexport const user = (shape: Shape) => [a, a2, beta, Box, tools, debounce];\n';
const VERBATIM = { 'tsconfig.json': '{"compilerOptions":{"module":"esnext","verbatimModuleSyntax":true}}' };

describe('the text of an edit', () => {
  it.each([
    ['a chain of barrels', "import { a } from '.';", "import { a } from './parts/a';"],
    ['a rename', 'import {beta} from "./index"', 'import {b as beta} from "./parts/b"'],
    ['a default export', "import { Box } from './index.js';", "import Box from './box.js';"],
    [
      'a default import',
      "import Box, { a } from './index.ts';",
      "import { a } from './parts/a.ts';\nimport Box from './box.ts';",
    ],
    ['a namespace', "import { tools } from '.';", "import * as tools from './box';"],
    ['an external package', "import { debounce } from '.';", "import { debounce } from 'lodash';"],
    ['an alias', "import { a } from '@/index';", "import { a } from '@/parts/a';"],
    [
      'a type',
      "import { a, Shape } from '.'; // why",
      "import { Shape } from '.'; // why\nimport { a } from './parts/a';",
    ],
    ['a re-export', "export { beta as c } from '.';", "export { b as c } from './parts/b';"],
    [
      'an existing import',
      "import { a2 } from './parts/a';\nimport { a } from '.';",
      "import { a2, a } from './parts/a';",
    ],
    [
      'a comment that belongs to the statement',
      "import { a2 } from './parts/a';\nimport { a } from '.'; // why",
      "import { a2 } from './parts/a';\nimport { a } from './parts/a'; // why",
    ],
    [
      "a linter's comment",
      "import { a2 } from './parts/a';\n// eslint-disable-next-line\nimport { a } from '.';",
      "import { a2 } from './parts/a';\n// eslint-disable-next-line\nimport { a } from './parts/a';",
    ],
    [
      'comments',
      "import {\n  // first\n  a, // one\n  Shape, /* two */\n  beta // three\n  // end\n} from '.';",
      "import {\n  Shape /* two */\n  // end\n} from '.';\nimport {\n  b as beta // three\n} from './parts/b';\nimport {\n  // first\n  a // one\n} from './parts/a';",
    ],
    [
      'a line of code without semicolons',
      "import { a, Box } from '.'\n;[1].at(0)",
      "import { a } from './parts/a'\nimport Box from './box'\n;[1].at(0)",
    ],
  ])('is right for %s', async (_, before, after) => {
    const { edited } = await fixFiles({ ...LIBRARY, 'src/user.ts': before + USES });
    expect(edited).toEqual({ 'src/user.ts': after + USES });
  });

  it.each([
    ["import { Shape } from '.';", "import type { Shape } from '.';"],
    ["import { type Shape } from '.';", "import type { Shape } from '.';"],
    ["import { a, type Shape } from '.';", "import type { Shape } from '.';\nimport { a } from './parts/a';"],
  ])('marks a type under verbatimModuleSyntax in %s', async (before, after) => {
    const { edited } = await fixFiles({ ...LIBRARY, ...VERBATIM, 'src/user.ts': before + USES });
    expect(edited).toEqual({ 'src/user.ts': after + USES });
  });

  it('does not mark as a type what an import alias starts from', async () => {
    const user = (from: string) => `import { N } from '${from}';\nimport K = N.K;\nexport let user: K;\n`;
    const namespace = { 'src/parts/a.ts': 'export namespace N { export class K {} }\n' };
    const { edited } = await fixFiles({ ...LIBRARY, ...VERBATIM, ...namespace, 'src/user.ts': user('.') });
    expect(edited).toEqual({ 'src/user.ts': user('./parts/a') });
  });

  it("skips a barrel with 'use client' from a file that has it too", async () => {
    const client = (path: 'lib.js' | 'b.js') => `'use client';\n${CYCLE[path]}`;
    const { edited } = await fixFiles({ ...CYCLE, 'lib.js': client('lib.js'), 'b.js': client('b.js') });
    expect(edited).toEqual({ 'b.js': client('b.js').replace('./lib.js', './a.js') });
  });

  it('edits the script of a component', async () => {
    const component = (from: string) =>
      `<template><A /></template>\n<script setup lang="ts">\nimport ${from}\n</script>\n`;
    const { edited } = await fixFiles({
      'index.ts': "export { default as A } from './A.vue'\nexport { default as B } from './B.vue'\n",
      'A.vue': '<template><p /></template>',
      'B.vue': component("{ A } from '.'"),
    });
    expect(edited).toEqual({ 'B.vue': component("A from './A.vue'") });
  });
});

const CYCLE = {
  'main.js': "import { b } from './b.js';\nconsole.log(b());\n",
  'lib.js': "export * from './a.js';\nexport * from './b.js';\nexport * from './c.js';\n",
  'a.js': 'export const a = 1;\n',
  'b.js': "import { a } from './lib.js';\nexport const b = () => a;\n",
  'c.js': 'export const c = 1;\n',
  'registry.js':
    'export const all = [];\nexport function add(x) { all.push(x); }\nexport function wrap(x) { const box = {}; box.x = x; return box; }\n',
};

describe('a module that only the barrel loads', () => {
  const withCode = (code: string) => ({
    ...CYCLE,
    'c.js': `import { add, all, wrap } from './registry.js';\n${code}\nexport {};\n`,
  });

  it.each([
    "import 'polyfill';",
    "import './theme.css';",
    'globalThis.ready = true;',
    'all.push(1);',
    'const id = add(1);',
    'class C { static id = add(C); }',
    'class C { constructor() { add(this); } }\nconst one = new C();',
    'const ids = [1].map(add);',
    'const alias = all;\nalias.length = 0;',
    'Object.assign(Array.prototype, {});',
    "import env from 'dotenv';\nconst settings = env.config();",
    'await 0;',
  ])('stays loaded when it has %s', async (code) => {
    const { edited, codes } = await fixFiles(withCode(code));
    expect(edited).toEqual({});
    expect(codes).toContain('side-effect');
  });

  it.each([
    'const box = wrap(1);',
    'const size = all.length;',
    'class C {}\nC.prototype.kind = Symbol();',
    'const names = new Map();\nnames.set(1, 2);',
    "import { createContext } from 'react';\nconst Theme = createContext();",
    'const id = /* @__PURE__ */ add(1);',
  ])('is dropped when it only has %s', async (code) => {
    expect(Object.keys((await fixFiles(withCode(code))).edited)).toEqual(['b.js']);
  });

  it('is dropped when the program loads it first anyway', async () => {
    const main = `import './c.js';\n${CYCLE['main.js']}`;
    expect(Object.keys((await fixFiles({ ...withCode('add(1);'), 'main.js': main })).edited)).toEqual([
      'b.js',
    ]);
  });

  it("keeps the main file's polyfill for a script, but not for a test", async () => {
    const { 'main.js': script, ...files } = {
      ...CYCLE,
      'package.json': '{"name":"app","main":"lib.js"}',
      'lib.js': `import 'polyfill';\n${CYCLE['lib.js']}`,
    };
    expect((await fixFiles({ ...files, 'main.js': script })).edited).toEqual({});
    expect(Object.keys((await fixFiles({ ...files, 'b.test.js': script })).edited)).toEqual(['b.js']);
  });
});

describe('an import is left alone', () => {
  it.each([
    ['needs-value', { 'lib.js': "export * from './b.js';\nexport const a = 1;\n" }],
    ['unsupported-import', { 'b.js': "import * as lib from './lib.js';\nexport const b = () => lib.a;\n" }],
    ['unsupported-import', { 'b.js': "const { a } = require('./lib.js');\nexports.b = () => a;\n" }],
    ['unknown-definition', { 'c.js': 'export const a = 2;\n' }],
    ['uneditable-file', { 'b.js': `// @generated\n${CYCLE['b.js']}` }],
    ['replaced-module', { 'b.test.js': "vi.mock('./lib.js');\n" }],
    ['unsupported-import', { 'b.js': `// @ts-expect-error\n${CYCLE['b.js']}` }],
    ['replaced-module', { 'lib.js': `'use client';\n${CYCLE['lib.js']}` }],
    [
      'replaced-module',
      {
        'lib.js': "export * from './size';\nexport * from './b.js';\n",
        'size.ios.js': 'export const a = 1;\n',
        'size.android.js': 'export const a = 2;\n',
      },
    ],
    ['replaced-module', { 'lib.native.js': 'export const a = 2;\n' }],
    [
      'cycle-remains',
      {
        'a.js': "import './lib.js';\nexport const a = 1;\n",
        'lib.js': "export * from './a.js';\nexport * from './b.js';\n",
        'b.js': `import './a.js';\n${CYCLE['b.js']}`,
      },
    ],
    [
      'package-boundary',
      {
        'b.js': "import { a } from './ui/index.js';\nexport const b = () => a;\n",
        'ui/package.json': '{"name":"ui"}',
        'ui/index.js': "import '../b.js';\nexport * from './a.js';\n",
        'ui/a.js': 'export const a = 1;\n',
      },
    ],
    [
      'side-effect',
      {
        'main.js': "import './b.js';\nimport './lib.js';\n",
        'lib.js': "import './c.js';\nexport * from './a.js';\nexport * from './b.js';\n",
        'c.js': 'globalThis.rate = 2;\n',
        'a.js': 'export const a = globalThis.rate;\n',
      },
    ],
    [
      'adds-crash',
      {
        'lib.js': "export * from './c.js';\nexport * from './a.js';\nexport * from './b.js';\n",
        'a.js': "import { C } from './c.js';\nexport class a {}\nexport const make = () => new C();\n",
        'c.js': "import { a } from './a.js';\nexport class C extends a {}\n",
      },
    ],
  ])('with the reason %s', async (code, files) => {
    const { edited, codes } = await fixFiles({ ...CYCLE, ...files });
    expect(edited).toEqual({});
    expect(codes).toContain(code);
  });

  it('when decorator metadata needs it', async () => {
    const { edited, codes } = await fixFiles({
      'tsconfig.json':
        '{"compilerOptions":{"experimentalDecorators":true,"emitDecoratorMetadata":true,"verbatimModuleSyntax":true}}',
      'a.ts': "import { B } from './b';\nexport class A { make = () => new B(); }\n",
      'b.ts': "import { Inject } from 'di';\nimport { A } from './a';\nexport class B { @Inject() a: A; }\n",
    });
    expect(edited).toEqual({});
    expect(codes).toContain('decorator-metadata');
  });

  it('when it is in no cycle', async () => {
    const { edited } = await fixFiles({
      ...CYCLE,
      'other.js': "import { a } from './lib.js';\nconsole.log(a);\n",
    });
    expect(Object.keys(edited)).toEqual(['b.js']);
  });
});
