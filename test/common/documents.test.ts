import { describe, expect, test } from 'vitest';
import { parseJson } from '../../src/common/documents/json.js';
import { parseYaml } from '../../src/common/documents/yaml.js';

const CONFLICT = '<<<<<<< ours\n"a": 1\n=======\n"a": 2\n>>>>>>> theirs\n';

describe('JSON', () => {
  test('knows the line of each key, or of the nearest that exists', () => {
    const { lineOf } = parseJson('{\n"a": {\n"b": [\n1,\n2]},\n"c": 1,\n"c": 2}', 'x.json');
    expect([['a'], ['a', 'b', 1], ['a', 'absent'], ['c']].map(lineOf)).toEqual([2, 5, 2, 7]);
  });

  test('takes comments, trailing commas and emptiness only as JSONC', () => {
    expect(parseJson('// note\n{"a": "/*",}', 'x.json', 'jsonc').value).toEqual({ a: '/*' });
    expect(parseJson('', 'x.json', 'jsonc').value).toEqual({});
    expect(() => parseJson('{\n"a": 1,\n}', 'x.json')).toThrow(/^x.json:3: not valid JSON/);
    expect(() => parseJson('', 'x.json')).toThrow('x.json:1: the file is empty');
  });

  test('names an unfinished merge and deep nesting as the cause', () => {
    expect(() => parseJson(`{\n${CONFLICT}}`, 'x.json')).toThrow(
      'x.json:2: the file holds merge conflict markers',
    );
    expect(() => parseJson('['.repeat(100_000), 'x.json')).toThrow('x.json:1: nested more than 500 deep');
  });
});

describe('YAML', () => {
  test('knows the line of each key', () => {
    const { value, lineOf } = parseYaml('# note\na:\n  - x\n  - b: 1\n', 'x.yml');
    expect(value).toEqual({ a: ['x', { b: 1 }] });
    expect([['a'], ['a', 1, 'b'], ['a', 5]].map(lineOf)).toEqual([2, 4, 2]);
  });

  test('names the line and the cause of an error', () => {
    expect(() => parseYaml('a: 1\na: 2\n', 'x.yml')).toThrow(/^x.yml:2: not valid YAML/);
    expect(() => parseYaml(`b: 1\n${CONFLICT}`, 'x.yml')).toThrow(
      'x.yml:2: the file holds merge conflict markers',
    );
  });

  test('takes a closing bracket in the column of its key, and keeps the lines', () => {
    const { value, lineOf } = parseYaml('a:\n  b: [\n    1,\n  ]\nc: {\n  d: 2\n}\ne: |\n  ]\n', 'x.yml');
    expect(value).toEqual({ a: { b: [1] }, c: { d: 2 }, e: ']\n' });
    expect([['a', 'b', 0], ['c', 'd'], ['e']].map(lineOf)).toEqual([3, 6, 8]);
  });

  test('takes control characters and custom tags, but not a negated glob without quotes', () => {
    expect(parseYaml('# \u0093x\u0094\na: !Ref b\u001bc\n', 'x.yml').value).toEqual({ a: 'b\u001bc' });
    expect(() => parseYaml('a:\n  - !src/x\n', 'x.yml')).toThrow(/^x.yml:2: .* in quotes/);
  });

  test('refuses deep nesting and aliases that multiply', () => {
    const doubling = Array.from(
      { length: 40 },
      (_, index) => `k${index + 1}: &k${index + 1} [*k${index}, *k${index}]`,
    );
    expect(() => parseYaml(['k0: &k0 [x]', ...doubling].join('\n'), 'x.yml')).toThrow(/^x.yml:\d+: /);
    expect(() => parseYaml('['.repeat(20_000) + ']'.repeat(20_000), 'x.yml')).toThrow(/^x.yml:\d+: /);
  });
});
