import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PROJECT_ROOT } from '../../../support/cli.js';
import { readCompilerImports, readFlowImports, readOurImports } from './oracle.js';
import { anyProgram } from './programs.js';

const PIECES = [
  ...'(){}[]<>/*\'"`\\\n:;=,?.@# a1',
  '=>',
  '${',
  'import ',
  'export ',
  'class ',
  'type ',
  'require(',
  '<script>',
  '</script>',
  '---',
];
const KINDS = ['a.js', 'a.ts', 'a.tsx', 'a.vue', 'a.svelte', 'a.astro'];

test.each([
  ['a.ts', {}],
  ['a.tsx', { jsx: 'react', jsxFactory: 'dee', jsxFragmentFactory: 'dee' }],
  ['a.tsx', { verbatimModuleSyntax: true }],
])('generated code in %s with %j loads what the compiler leaves in', (path, options) => {
  let compared = 0;
  fc.assert(
    fc.property(anyProgram(path.endsWith('x')), fc.boolean(), (text, stopsEarly) => {
      const expected = readCompilerImports(path, text, options);
      if (expected === undefined) return;
      compared++;
      expect(readOurImports(path, text, options, stopsEarly)).toEqual(expected);
    }),
    { numRuns: Number(process.env.RUNS ?? 300) },
  );
  expect(compared).toBeGreaterThan(200);
});

// Set COMPARE_FOLDER to compare the files of a real repository instead.
test("every TypeScript file of this project's source loads what the compiler leaves in", () => {
  const folder = process.env.COMPARE_FOLDER ?? join(PROJECT_ROOT, 'src');
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((path) =>
    /(?<!\.d)\.tsx?$/.test(path),
  );
  const options = { experimentalDecorators: true, emitDecoratorMetadata: true };
  const declined = [];
  for (const path of paths) {
    const text = readFileSync(join(folder, path), 'utf8');
    const expected = readCompilerImports(path, text, options);
    if (expected) expect.soft(readOurImports(path, text, options, true), path).toEqual(expected);
    else declined.push(path);
  }
  expect(declined).toEqual([]);
  expect(paths.length).toBeGreaterThan(100);
});

test.each([
  ['@Injectable() class S { constructor(private a: A) {} }', true],
  ['class S { constructor(@Inject() a: A) {} }', true],
  ['class S { @Field() a: A; }', true],
  ['class S { @Get() m(): A {} }', true],
  ['class S { constructor(a: A) {} }', false],
  ['@Injectable() class S { m(a: A) {} }', false],
  ['class S { @Field() a: A[]; @Get() m(): Promise<A> {} }', false],
  ['class S { @Field() a: A | null; }', false],
])('decorator metadata in %s', (code, loads) => {
  const options = { experimentalDecorators: true, emitDecoratorMetadata: true, strict: true };
  const text = `import { A } from './a';\n${code}`;
  expect(readOurImports('a.ts', text, options)).toEqual(readCompilerImports('a.ts', text, options));
  expect(readOurImports('a.ts', text, options).strong).toHaveLength(loads ? 1 : 0);
});

test.each([
  'type P = {| +a: ?string, ...Q |}; opaque type I: string = string;',
  'const f = <T>(x: T, y?: (string) => void): %checks => (x: any);',
  'declare export function f(x: number): void\ndeclare class K extends B { m(): void }',
  'class K<+T = *> extends B<T> { static +p: Array<?T> = []; m<U>(): this {} }',
])('Flow: %s', (code) => {
  const text = `import type T from './t';\nimport { type U, typeof V } from './u';\n${code}\nimport { type W, X } from './x';`;
  expect(readOurImports('a.js', text)).toEqual({ ...readFlowImports(text), error: undefined });
});

test('any text is read without throwing', () => {
  const text = fc
    .array(fc.constantFrom(...PIECES), { maxLength: 60, size: 'max' })
    .map((pieces) => pieces.join(''));
  fc.assert(
    fc.property(fc.constantFrom(...KINDS), text, (path, code) => {
      const { all, strong } = readOurImports(path, code);
      expect(all).toEqual(expect.arrayContaining(strong));
    }),
    { numRuns: 3000 },
  );
});

test('half a megabyte of any repeated pieces ends, which a quadratic or recursive reader would not', () => {
  const unit = fc
    .array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 4 })
    .map((pieces) => pieces.join(''));
  fc.assert(
    fc.property(fc.constantFrom(...KINDS.slice(0, 3)), unit, (path, piece) => {
      expect(
        readOurImports(path, `import './first';\n${piece.repeat(500_000 / piece.length)}`).strong,
      ).toContain('./first');
    }),
    { numRuns: 60 },
  );
});
