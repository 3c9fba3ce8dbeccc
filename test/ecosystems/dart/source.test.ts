import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { scanSource } from '../../../src/ecosystems/dart/source/scan.js';

const scanUris = (text) => scanSource(text).directives.map(({ uri }) => uri);

describe('directives', () => {
  test.each([
    [String.raw`import '\x61\u0062\u{63}\$\'.dart';`, ["abc$'.dart"]],
    [String.raw`import r'a\' r"$b";`, ['a\\$b']],
    ["import '''  \na.dart''';", ['a.dart']],
    ["import '';", ['']],
    [`import '$name.dart'; import 'a' '\${'b'}'; import 'c';`, [undefined, undefined, 'c']],
    ["@p.A<List<int>>.named(';', [')']) @b import 'a';", ['a']],
    ["library a . b; export 'a' show b, c hide d; part 'e';", ['a', 'e']],
    ["import 'a' deferred as show show hide; import 'b';", ['a', 'b']],
    ["import 'a'; class A {} import 'b';", ['a']],
    ["import(x) {} import 'a';", []],
    ["part<T>() {} library() {} var export = 'a';", []],
  ])('%s', (text, uris) => {
    expect(scanUris(text)).toEqual(uris);
    expect(scanSource(text).error).toBeUndefined();
  });

  test('a branch has its own line', () => {
    const [directive] = scanSource("\nimport 'a'\n  if (dart . library.io) 'b'\n  if (x) 'c';").directives;
    expect(directive).toMatchObject({ line: 2, branches: [{ library: 'io', uri: 'b', line: 3 }] });
  });

  test('any comments and line ends between the tokens leave URIs and lines right', () => {
    const gap = fc.constantFrom(' ', '\n', '\t', "/* import 'x'; /* \n */ */", "// part of 'x';\n", '/**/');
    const quote = fc.constantFrom("'", '"', "'''", '"""');
    const directive = fc.record({
      name: fc.stringMatching(/^[a-z/*;]{1,8}$/),
      keyword: fc.constantFrom('import', 'export', 'part'),
      quote,
      gaps: fc.array(gap, { minLength: 3, maxLength: 3 }),
    });
    fc.assert(
      fc.property(fc.array(directive), (directives) => {
        let text = '';
        const expected = directives.map(({ name, keyword, quote, gaps }) => {
          text += gaps[0];
          const line = text.split('\n').length;
          text += `${keyword}${gaps[1]}${quote}${name}${quote}${gaps[2]};`;
          return { uri: name, line };
        });
        expect(scanSource(`${text} main() {}`)).toMatchObject({
          directives: expected,
          hasMain: true,
          isPart: false,
        });
      }),
    );
  });
});

test.each([
  ['(int, int) main() => (1, 2);', true],
  ['@pragma("a") void main<T>(a, b,) async* {}', true],
  ['external void main();', true],
  ['main(void Function(int, int, int) f, (int, int) r) {}', true],
  ['main(a, {Map<int, List<int>> b = const <int, List<int>>{1: [], 2: []},}) {}', true],
  ['main([a = 1 < 2, b = 3 > 2]) {}', true],
  [`var a = '\${"\${'}'}" /* } */}'; main() {}`, true],
  [String.raw`class A { var a = r'\', b = '\'}'; } main() {}`, true],
  ['main([a = 1 < 2, b = 3 > 2, c]) {}', false],
  ['main(a, {b, c}) {}', false],
  ['var a = main(); var b = main() == 1; f() => main();', false],
  ['external f(); var a = main();', false],
  ['typedef void main();', false],
  ['set main(a) {}', false],
  ['extension type main(int a) {}', false],
  ['f() { main() {} }', false],
  ['var main = () {};', false],
])('main in %s: %s', (text, hasMain) => {
  expect(scanSource(text)).toMatchObject({ hasMain, error: undefined });
});

test.each([
  ["import 'a';\nimport 'b'\nimport 'c';", ['a', 'b', 'c'], 2, '";"'],
  ["import 'a';\nimport 'b;\nimport 'c';", ['a', undefined, 'c'], 2, 'string'],
  ["import 'a';\n\n/* /* */\nimport 'c';", ['a'], 3, 'comment'],
  ['import a;', [], 1, 'URI'],
  ["import 'a';\nclass A {\n", ['a'], 2, '"{"'],
])('an error in %j has its line, and the rest is read', (text, uris, line, word) => {
  expect(scanUris(text)).toEqual(uris);
  expect(scanSource(text).error).toEqual({ line, detail: expect.stringContaining(word) });
});

const PIECES = [
  ...[
    'import ',
    "import 'a'",
    'part of ',
    'library ',
    ' if (',
    ' show ',
    'main',
    'main(',
    'main<',
    'external ',
  ],
  ...["'", '"', "'''", "r'", '\\', '${', "'${", '/*', '*/', '//', '@', '@a<', '\n', ...';,.=<>(){}[]'],
];

test('any text is read without throwing, and every reported line exists', () => {
  const unit = fc.oneof(fc.constantFrom(...PIECES), fc.string({ unit: 'binary', maxLength: 2 }));
  fc.assert(
    fc.property(fc.string({ unit, maxLength: 40 }), (text) => {
      const { directives, error } = scanSource(text);
      const lines = [...directives, ...(error ? [error] : [])].map(({ line }) => line);
      expect(lines.filter((line) => !(line >= 1 && line <= text.split('\n').length))).toEqual([]);
    }),
    { numRuns: 3000 },
  );
});

test('a megabyte of any repeated pieces ends, which a quadratic reader would not', () => {
  const run = fc.string({ unit: fc.constantFrom(...PIECES), minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(run, (piece) => {
      const text = `export 'first';${piece.repeat(1_000_000 / piece.length)}`;
      expect(scanSource(text).directives[0].uri).toBe('first');
    }),
    { numRuns: 30, endOnFailure: true, examples: [["'${"], ['/*'], ['main('], ['@a<'], ["import 'a'"]] },
  );
});
