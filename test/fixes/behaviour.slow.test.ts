// Generated programs must behave the same in real Node before and after `fix`. Set RUNS to try more of them.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import ts from 'typescript-5';
import { expect, it } from 'vitest';
import { cliJson } from '../support/cli.js';
import { makeFolder } from '../support/folder.js';
import '../support/set-up/seed.js';

const RUNS = Number(process.env.RUNS ?? 60);
const MODULES = 6;
const moduleIndex = fc.nat(MODULES - 1);
const EFFECTS = {
  none: () => '',
  log: (name: string) => `globalThis.log.push('${name}');`,
  count: () => 'globalThis.counter += 1;',
  register: (name: string) => `import { add } from './registry.js';\nconst id = add('${name}');`,
};
const VALUES = ["'plain'", 'String(globalThis.counter)'];

const programs = fc.record({
  modules: fc.array(
    fc.record({
      effect: fc.constantFrom<keyof typeof EFFECTS>('none', 'none', 'none', 'log', 'count', 'register'),
      value: fc.constantFrom(...VALUES),
      isEffectFirst: fc.boolean(),
      reexport: fc.constantFrom('star', 'named', 'imported'),
      isInInnerBarrel: fc.boolean(),
      imports: fc.uniqueArray(
        fc.record({
          target: moduleIndex,
          source: fc.constantFrom('outer', 'outer', 'direct'),
          use: fc.nat(7),
        }),
        { maxLength: 2, selector: ({ target }) => target },
      ),
    }),
    { minLength: MODULES, maxLength: MODULES },
  ),
  barrelOrder: fc.shuffledSubarray([...Array(MODULES).keys()], { minLength: MODULES }),
  mainImports: fc.array(fc.record({ target: moduleIndex, isDirect: fc.boolean() }), {
    minLength: 1,
    maxLength: 3,
  }),
});
type Program = typeof programs extends fc.Arbitrary<infer Value> ? Value : never;

function writeProgram({ modules, barrelOrder, mainImports }: Program) {
  const files: Record<string, string> = {
    registry: 'export function add(name) { return globalThis.log.push(name); }',
    outer: "export * from './inner.js';\n",
    inner: 'export {};\n',
    main: '',
  };
  for (const index of barrelOrder) {
    const { effect, value, isEffectFirst, reexport, isInInnerBarrel, imports } = modules[
      index
    ] as Program['modules'][number];
    const names = `{ v${index}, f${index} }`;
    const from = `from './m${index}.js';`;
    const forms = {
      star: `export * ${from}`,
      named: `export ${names} ${from}`,
      imported: `import ${names} ${from} export ${names};`,
    };
    files[isInInnerBarrel ? 'inner' : 'outer'] += `${forms[reexport]}\n`;

    const others = imports.filter(({ target }) => target !== index);
    const lines = others.map(
      ({ target, source }) =>
        `import { v${target} } from './${source === 'direct' ? `m${target}` : source}.js';`,
    );
    lines[isEffectFirst ? 'unshift' : 'push'](EFFECTS[effect](`m${index}`));
    const readAtLoad = others.filter(({ use }) => use === 0).map(({ target }) => `v${target}`);
    lines.push(`export const v${index} = [${[value, ...readAtLoad]}];`);
    lines.push(
      `export function f${index}() { return [${[`v${index}`, ...others.map(({ target }) => `v${target}`)]}]; }`,
    );
    files[`m${index}`] = `${lines.join('\n')}\n`;
  }
  for (const [index, { target, isDirect }] of mainImports.entries()) {
    files.main += `import { f${target} as run${index} } from './${isDirect ? `m${target}` : 'outer'}.js';\n`;
    files.main += `globalThis.calls.push(run${index});\n`;
  }
  return files;
}

const RUNNER = `
import { readdirSync } from 'node:fs';
const results = {};
for (const folder of readdirSync('.').filter((name) => /^(before|after)/.test(name))) {
  Object.assign(globalThis, { log: [], calls: [], counter: 0 });
  try {
    await import('./' + folder + '/main.js');
    results[folder] = JSON.stringify([log, counter, calls.map((call) => call())]);
  } catch {
    results[folder] = 'crash';
  }
}
console.log(JSON.stringify(results));
`;

it.each(['module', 'commonjs'])(
  'programs of the type %s behave the same after fix',
  async (type) => {
    const extension = type === 'module' ? 'js' : 'ts';
    const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 };
    const compile = (text: string) => (type === 'module' ? text : ts.transpile(text, compilerOptions));
    const runnable: Record<string, string> = { 'run.mjs': RUNNER, 'package.json': JSON.stringify({ type }) };
    const edited: { index: number; sources: Record<string, string>; patch: string }[] = [];
    for (const [index, program] of fc.sample(programs, RUNS).entries()) {
      const sources = writeProgram(program);
      const folder = makeFolder({
        'package.json': JSON.stringify({ type }),
        'tsconfig.json': '{"compilerOptions":{"module":"commonjs"}}',
        ...Object.fromEntries(Object.entries(sources).map(([name, text]) => [`${name}.${extension}`, text])),
      });
      const { patch } = await cliJson(folder, ['fix']);
      if (patch === '') continue;
      expect((await cliJson(folder, ['fix'])).patch, JSON.stringify(sources)).toBe('');
      edited.push({ index, sources, patch });
      for (const [name, text] of Object.entries(sources)) {
        runnable[`before${index}/${name}.js`] = compile(text);
        runnable[`after${index}/${name}.js`] = compile(
          readFileSync(join(folder, `${name}.${extension}`), 'utf8'),
        );
      }
    }

    const results = JSON.parse(
      execFileSync(process.execPath, ['run.mjs'], { cwd: makeFolder(runnable), encoding: 'utf8' }),
    );
    // A program that crashed or read a name too early may be repaired, so it is not compared.
    const working = edited.filter(({ index }) => !/crash|null/.test(results[`before${index}`]));
    for (const { index, sources, patch } of working) {
      expect(results[`after${index}`], `${JSON.stringify(sources, undefined, 1)}\n${patch}`).toBe(
        results[`before${index}`],
      );
    }
    expect(working.length).toBeGreaterThan(RUNS / 10);
  },
  600_000,
);
