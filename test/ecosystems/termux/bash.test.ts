import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { joinValue, readVariables } from '../../../src/ecosystems/termux/bash/variables.js';
import { parseDependencyList } from '../../../src/ecosystems/termux/tree/dependency-list.js';

const read = (text: string) => readVariables(text, new Set(['A', 'B']), new Map());
const PIECES = [...'"\'`\\\n$(){}#|,= a', 'A=', 'B+=', '$A', '${', '<<E\n', '\nE\n', '$(('];

const wordPart = fc.constantFrom(
  'bare',
  '"a, b"',
  "'$A # x'",
  '"two\nlines"',
  '"joined\\\nline"',
  '${A}',
  '"$B,"',
  '\\ ',
  '"\\"\'"',
  '""',
);
const assignment = fc
  .tuple(
    fc.constantFrom('A=', 'A+=', 'B=', 'B+='),
    fc.array(wordPart, { maxLength: 3 }),
    fc.constantFrom('', " # it's"),
  )
  .map(([start, parts, comment]) => start + parts.join('') + comment);
const noise = fc.constantFrom(
  "# A=no, it's",
  'C="\nA=no"',
  ': <<E\nA=no "\nE',
  'f() {\n\tA=no\n}',
  "C=$(echo ')')",
);

test.skipIf(process.platform === 'win32')(
  'generated assignments have the values that Bash gives them',
  () => {
    const script = fc
      .array(fc.oneof(assignment, assignment, noise), { maxLength: 8 })
      .map((lines) => `A=\nB=\n${lines.join('\n')}\n`);
    fc.assert(
      fc.property(script, (text) => {
        const printed = execFileSync('bash', ['-c', `${text}printf '%s\\0%s' "$A" "$B"`], {
          encoding: 'utf8',
        });
        const { values, unclosedLine } = read(text);
        expect([joinValue(values.get('A')), joinValue(values.get('B')), unclosedLine]).toEqual([
          ...printed.split('\0'),
          undefined,
        ]);
      }),
      { numRuns: 200 },
    );
  },
);

test('each name in a list has its own line, and constraints are dropped', () => {
  const items = parseDependencyList(read('\nA="a (>= 1), b | c (<< $V),\n  d,"').values.get('A'), 'build.sh');
  expect(items.map((item) => item.map(({ name, line }) => `${name}:${line}`))).toEqual([
    ['a:2'],
    ['b:2', 'c:2'],
    ['d:3'],
  ]);
});

test('any text is read without throwing, and every reported line exists', () => {
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...PIECES), { maxLength: 50, size: 'max' }), (pieces) => {
      const text = `A=${pieces.join('')}`;
      const { values, unclosedLine = 1 } = read(text);
      const lines = parseDependencyList(values.get('A'), '').flatMap((item) => item.map(({ line }) => line));
      expect(Math.max(unclosedLine, ...lines)).toBeLessThanOrEqual(text.split('\n').length);
    }),
    { numRuns: 2000 },
  );
});

test('half a megabyte of any repeated pieces ends, and no value outgrows the file by much', () => {
  fc.assert(
    fc.property(
      fc.array(fc.constantFrom(...PIECES, '\nA=$A$A'), { minLength: 1, maxLength: 4 }),
      (pieces) => {
        const unit = pieces.join('');
        const value = read(`A=a${unit.repeat(500_000 / unit.length)}`).values.get('A');
        parseDependencyList(value, '');
        expect(joinValue(value).length).toBeLessThan(2_000_000);
      },
    ),
    { numRuns: 60 },
  );
});
