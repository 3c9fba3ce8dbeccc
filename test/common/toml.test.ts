import { expect, test } from 'vitest';
import { parseToml } from '../../src/common/documents/toml.js';

const TEXT = `# [not.a.table]
title = """
fake = 1
"" \\""""""
[workspace]
members = [
  "a",  # a comment with ] and "
  'b',
]
when = 1979-05-27 07:32:00.5
[target.'cfg(unix)'.dependencies]
serde.workspace = true
"a\\u002eb" = { version = "1", features = [
  "x"] }
[[bin]]
name = "first"
[[bin]]
name = "second"
[bin.extra]
size = 9007199254740993
`;

test.each([
  [['title'], 2],
  [['fake'], 1],
  [['workspace'], 5],
  [['workspace', 'members', 1], 8],
  [['workspace', 'members', 7], 6],
  [['workspace', 'when'], 10],
  [['target', 'cfg(unix)', 'dependencies', 'serde', 'workspace'], 12],
  [['target', 'cfg(unix)', 'dependencies', 'a.b', 'features', 0], 14],
  [['bin', 0, 'name'], 16],
  [['bin', 1], 17],
  [['bin', 1, 'extra', 'size'], 20],
])('the key %j is on line %i', (keys, line) => {
  expect(parseToml(TEXT, 'Cargo.toml').lineOf(keys)).toBe(line);
});

test('an error names the file, the line and the remedy', () => {
  expect(() => parseToml('a = 1\nb = \n', 'x.toml')).toThrow(
    /^x\.toml:2: not valid TOML \([^\n]+\)\. Correct the syntax here\.$/,
  );
  expect(() => parseToml('a = 1\n<<<<<<< HEAD\n=======\n>>>>>>> topic\n', 'x.toml')).toThrow(
    /^x\.toml:2: .*merge conflict/,
  );
  expect(() => parseToml(`a = ${'['.repeat(100_000)}`, 'x.toml')).toThrow(/^x\.toml:1: not valid TOML/);
});

test('an error in TOML names the non-breaking space on its line', () => {
  expect(() => parseToml('[package]\nname =\u00a0"x"\n', 'Cargo.toml')).toThrow(/:2: .*non-breaking space/);
});
