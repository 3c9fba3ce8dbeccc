import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeErlang, parseTerms } from '../../../src/ecosystems/rebar3/terms/parse.js';

const plain = (term) => ({ [term.kind]: 'items' in term ? term.items.map(plain) : term.text });
const atom = (text) => ({ atom: text });

test.each([
  ['a_b@c', atom('a_b@c')],
  ['été', atom('été')],
  [String.raw`'it\'s % 1.'`, atom("it's % 1.")],
  ["'fun'", atom('fun')],
  ['(a)', atom('a')],
  [String.raw`"\b\d\e\s\101\x41\x{1F600}\^A\"" "joined"`, { string: '\b\x7f\x1b AA😀\x01"joined' }],
  ['"two\nlines"', { string: 'two\nlines' }],
  ['""""\n  a\\n"""\n   b\n  """"', { string: 'a\\n"""\n b' }],
  [String.raw`~s(a\))`, { string: 'a)' }],
  [String.raw`~B/a\/`, { binary: 'a\\' }],
  [String.raw`~"a\n"`, { binary: 'a\n' }],
  ['~"""\na\\n\n"""', { binary: 'a\\n' }],
  ['<<>>', { binary: '' }],
  ['<<"x"/utf8, 65:8/integer-unit:1>>', { binary: 'xA' }],
  ['-1_000', { number: '-1000' }],
  ['+16#fF', { number: '16#fF' }],
  ['1.5e-3', { number: '1.5e-3' }],
  ['#{k => v}', { map: [atom('k'), atom('v')] }],
  ['[a | [b]]', { list: [atom('a'), atom('b')] }],
  ['[a | b]', { 'improper list': [atom('a'), atom('b')] }],
  ['fun m:f/1', { fun: 'm:f/1' }],
  [
    String.raw`{$%, $", $', $], $., $\\, $\x{41}, $\^A, $\101, $ }`,
    { tuple: [37, 34, 39, 93, 46, 92, 65, 1, 65, 32].map((code) => ({ number: String(code) })) },
  ],
])('%s', (text, term) => {
  const { terms, error } = parseTerms(`${text}.% comment`);
  expect({ terms: terms.map(plain), error }).toEqual({ terms: [term] });
});

test.each([
  'X.',
  '1+2.',
  '[] ++ [].',
  '#{a := b}.',
  '[a,].',
  '{a,}.',
  'a',
  'a.b.',
  '"open.\n\n',
  '-a.',
  '<<[]>>.',
])('%j is an error on its line, and the terms before it are kept', (text) => {
  expect(parseTerms(`first.\n${text}`)).toMatchObject({ terms: [{ text: 'first' }], error: { line: 2 } });
});

test('a coding comment or invalid UTF-8 means Latin-1, and a byte order mark is skipped', () => {
  expect(decodeErlang(Buffer.from('\n%% coding: latin-1\né'))).toMatch(/\nÃ©$/);
  expect(decodeErlang(Buffer.from('\n\n%% coding: latin-1\né'))).toMatch(/\né$/);
  expect(decodeErlang(Buffer.from('é', 'latin1'))).toBe('é');
  expect(decodeErlang(Buffer.from('\ufeffé\r\n'))).toBe('é\n');
});

test('a term reads back as it was written, whatever lies between its tokens', () => {
  const text = fc.string({ unit: fc.constantFrom(...'a é%."\'\\$\n^'), maxLength: 5 });
  const { term } = fc.letrec((tie) => ({
    term: fc.oneof(
      { maxDepth: 4 },
      ...['atom', 'string', 'binary'].map((kind) => fc.record({ [kind]: text })),
      ...['tuple', 'list'].map((kind) => fc.record({ [kind]: fc.array(tie('term'), { maxLength: 3 }) })),
    ),
  }));
  const write = (value, gap) => {
    const [[kind, content]] = Object.entries(value);
    if (Array.isArray(content)) {
      const items = gap + content.map((item) => write(item, gap)).join(`${gap},`);
      return kind === 'list' ? `[${items}]` : `{${items}}`;
    }
    const escaped = content.replace(/["'\\]/g, '\\$&');
    return { atom: `'${escaped}'`, string: `"${escaped}"`, binary: `<<"${escaped}">>` }[kind];
  };
  fc.assert(
    fc.property(term, fc.constantFrom('', '\n', ' % "it\'s. ]\n'), (value, gap) => {
      expect(parseTerms(`${write(value, gap)}.`).terms.map(plain)).toEqual([value]);
    }),
    { numRuns: 500 },
  );
});

const PIECES = [
  ...[
    '<<',
    '>>',
    '#{',
    '=>',
    '"""\n',
    '~s',
    '~B(',
    'fun ',
    '\\x{',
    '\\^',
    'a',
    'X',
    '16#',
    '1.',
    'a.\n',
    '[a|',
    '"a" ',
  ],
  ...'{}[](),|."\'$%\\\n-/: ',
];

test('any text is read without throwing, and an error has a line in it', () => {
  const unit = fc.oneof(fc.constantFrom(...PIECES), fc.string({ unit: 'binary', maxLength: 2 }));
  fc.assert(
    fc.property(fc.string({ unit, maxLength: 30 }), (text) => {
      expect(parseTerms(text).error?.line ?? 1).toBeLessThanOrEqual(text.split('\n').length);
    }),
    { numRuns: 3000 },
  );
});

test('a megabyte of any repeated pieces ends, which a quadratic or recursive reader would not', () => {
  const run = fc.string({ unit: fc.constantFrom(...PIECES), minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(run, (piece) => {
      expect(parseTerms(`first. ${piece.repeat(1_000_000 / piece.length)}`).terms[0].text).toBe('first');
    }),
    {
      numRuns: 60,
      endOnFailure: true,
      examples: [['['], ['-'], ['"'], ['"""\n'], ['"a" '], ['a.\n'], ['%']],
    },
  );
});
