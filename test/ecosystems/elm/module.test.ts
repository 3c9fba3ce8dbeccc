import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readModule } from '../../../src/ecosystems/elm/source/module.js';

const DECOY = 'import Decoy\nmain = 1';
const comments = fc.constantFrom(
  '{--}',
  '-- {- import Decoy\n',
  '--}\n',
  `{- " {- \n${DECOY} -} -- \n${DECOY}\n-}`,
  `{-| doc\n${DECOY}\n-}`,
  `{--\n${DECOY}\n--}`,
);
const gaps = fc
  .array(fc.oneof(comments, fc.constant('\n')), { maxLength: 2 })
  .map((parts) => ` ${parts.join(' ')} `);
const names = fc.constantFrom('A', 'Page.Home', 'Édition', 'B_2.C');
const literals = fc.constantFrom(
  `"""\n${DECOY} \\""" {- "\n"""`,
  `[glsl|\n${DECOY} \\|]`,
  '"{- \\\\"',
  '"\\" --"',
  `'"'`,
  "'\\''",
  "'\\u{000D}'",
  '""',
);

test('finds exactly the real header, imports and main among comments and literals', () =>
  fc.assert(
    fc.property(
      fc.constantFrom('module', 'port module', 'effect module'),
      fc.array(fc.tuple(gaps, names, gaps)),
      fc.array(fc.tuple(fc.constantFrom('mainView', 'main_', 'important', 'port send'), literals, gaps)),
      fc.boolean(),
      (keyword, imports, declarations, hasMain) => {
        let text = `${keyword} {- c -} Top.Name exposing (Msg(..), (</>))\n`;
        const expected = imports.map(([before, name, after]) => {
          const line = text.split('\n').length;
          text += `import${before}${name}${after}as Alias\n`;
          return { name, line };
        });
        for (const [name, literal, gap] of declarations) text += `${name} = ${literal}${gap}\n`;
        expect(readModule(hasMain ? `${text}main=1` : text)).toEqual({
          header: { name: 'Top.Name', line: 1, isEffect: keyword === 'effect module' },
          imports: expected,
          hasMain,
          syntaxErrors: [],
        });
      },
    ),
    { numRuns: 500 },
  ));

test('any text gives lines that exist', () => {
  const pieces = fc.constantFrom(
    'import',
    'module',
    ' ',
    '\n',
    'A',
    '.',
    '{-',
    '-}',
    '--',
    '"',
    '"""',
    "'",
    '\\',
    '[glsl|',
    '|]',
  );
  fc.assert(
    fc.property(fc.string({ unit: pieces, maxLength: 40 }), (text) => {
      const { imports, syntaxErrors } = readModule(text);
      expect(
        [...imports, ...syntaxErrors].every(({ line }) => line >= 1 && line <= text.split('\n').length),
      ).toBe(true);
    }),
    { numRuns: 2000 },
  );
});

test.each(['{-', '"', "'\n", '[glsl|', 'import\n', 'import {--}\n', '\n', '(\n'])(
  'a million of %j end, which a quadratic reader would not',
  (piece) => expect(readModule(piece.repeat(1_000_000)).imports).toEqual([]),
);

test('what could hide an import is a syntax error', () => {
  expect(readModule('import A\nx = 1\nimport B\n')).toMatchObject({
    imports: [{ name: 'A' }],
    syntaxErrors: [{ line: 3 }],
  });
  expect(readModule('import A\n{- open\nimport B\n')).toMatchObject({
    imports: [{ name: 'A' }],
    syntaxErrors: [{ line: 2 }],
  });
  expect(readModule('import lower\n')).toMatchObject({ imports: [], syntaxErrors: [{ line: 1 }] });
});
