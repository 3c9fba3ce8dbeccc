import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { MAX_FILE_BYTES, MAX_FILES } from '../src/common/limits.js';
import { refuseTooManyFiles } from '../src/snapshot/listing.js';
import { CLI } from './support/bundle.js';
import { cleanEnv } from './support/environment.js';
import { makeFolder } from './support/folder.js';

const DEEP = '['.repeat(1_000_000);

/** Plans with a heap of 200 MB and, on Linux, 4 GB of addresses. */
function planUnderCaps(files: Record<string, string | Buffer>) {
  const command = [process.execPath, '--max-old-space-size=200', CLI, 'plan', '--offline'];
  const [program, ...args] =
    process.platform === 'linux' ? ['sh', '-c', 'ulimit -v 4000000; exec "$@"', 'sh', ...command] : command;
  const { status, stdout, stderr } = spawnSync(program, args, {
    cwd: makeFolder(files),
    env: cleanEnv(),
    encoding: 'utf8',
  });
  return { status, said: (stdout + stderr).replace(/\s+/g, ' ') };
}

test.each([
  ['a.js', { 'a.js': Buffer.alloc(MAX_FILE_BYTES + 1, ' ') }, 'larger than the limit of 32 MiB'],
  ['a.js', { 'a.js': DEEP }, 'nested'],
  ['tsconfig.json', { 'tsconfig.json': `{"a":${DEEP}` }, 'Nested'],
  ['rebar.config', { 'rebar.config': DEEP, 'src/a.app.src': '{application, a, []}.' }, 'nest'],
  ['pubspec.yaml', { 'pubspec.yaml': `name: a\nx: ${DEEP}`, 'lib/a.dart': '' }, 'nest'],
])('%s past a limit is refused by name, and the rest is planned (%#)', (path, files, cause) => {
  const { status, said } = planUnderCaps({ 'package.json': '{}', 'other.js': '', ...files });
  expect(status, said).toBe(0);
  for (const words of [path, cause, 'other.js']) expect(said).toContain(words);
});

test.each(
  [
    [`exclude: ${DEEP}`, 'nest'],
    ['- '.repeat(1_000_000), 'nest'],
    ['- a\n'.repeat(1_000_000), 'limit of 2 MiB'],
  ].map(([config, cause]) => ({ config, cause })),
)('a buildplan.yml past a limit stops the run (%#)', ({ config, cause }) => {
  const { status, said } = planUnderCaps({ 'buildplan.yml': config });
  expect(status, said).toBe(2);
  expect(said).toContain('buildplan.yml');
  expect(said).toContain(cause);
});

test('a million declarations that shadow an import end, which a quadratic reader would not', () => {
  const code = `import { x } from './a';\nfunction f() { ${'var x; {}'.repeat(1_000_000)} x }`;
  expect(planUnderCaps({ 'package.json': '{}', 'a.ts': code }).said).toContain('no cycles');
});

test('a key that is repeated at the end of a long YAML map is found at its line', () => {
  const keys = Array.from({ length: 50_000 }, (_, index) => `  a${index}: 1\n`).join('');
  expect(planUnderCaps({ 'buildplan.yml': `durations:\n${keys}  a7: 2\n` }).said).toContain(
    'buildplan.yml:50002: not valid YAML (duplicated mapping key',
  );
});

test('too many files are refused with a remedy', () => {
  expect(() => refuseTooManyFiles(MAX_FILES)).not.toThrow();
  expect(() => refuseTooManyFiles(MAX_FILES + 1)).toThrow('.gitignore');
});
