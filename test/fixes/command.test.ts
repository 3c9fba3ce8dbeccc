import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { chooseFixes } from '../../src/fixes/choose.js';
import { editBytes } from '../../src/fixes/file-bytes.js';
import { formatPatch } from '../../src/fixes/patch.js';
import { buildGraph } from '../../src/graph/digraph.js';
import { cliJson, runCli } from '../support/cli.js';
import { cleanEnv } from '../support/environment.js';
import { makeFolder, writeFiles } from '../support/folder.js';
import { renderAsGitHub } from '../support/reports/markdown.js';
import { git, makeRepository } from '../support/repository.js';
import { findSchemaErrors } from '../support/schemas.js';

const importing = (from: string) => `import { a } from '${from}';\nexport const b = () => a;\n`;
const library = (folder: string, from: string) => ({
  [`${folder}/index.js`]: "export * from './a.js';\nexport * from './b.js';\n",
  [`${folder}/a.js`]: 'export const a = 1;\n',
  [`${folder}/b.js`]: importing(from),
});
const BASE = { 'package.json': '{}', ...library('old', './index.js'), ...library('new', './a.js') };

function applyPatch(folder: string, patch: string | Buffer) {
  execFileSync('git', ['apply'], { cwd: folder, input: patch, env: cleanEnv(), stdio: 'pipe' });
}

describe('buildplan fix', () => {
  it('fixes only what the change did, and prints the same edit as a patch', async () => {
    const folder = makeRepository(BASE, library('new', './index.js'));
    const dryRun = await runCli(folder, ['fix', '--base', 'main', '--dry-run']);
    expect(dryRun.stderr).toContain('new/b.js:1: import a from ./a.js');
    expect(git(folder, 'status', '--porcelain')).toBe('');
    applyPatch(folder, dryRun.stdout);
    expect(git(folder, 'diff', 'main')).toBe('');

    git(folder, 'checkout', '.');
    const result = await cliJson(folder, ['fix', '--base', 'main']);
    expect(findSchemaErrors('fix', result)).toEqual([]);
    expect(result.patch).toBe(dryRun.stdout);
    expect(result.projects[0].freed).toEqual(['new/b.js', 'new/index.js']);
    expect(git(folder, 'diff', 'main')).toBe('');
    expect(await runCli(folder, ['fix', '--base', 'missing'])).toMatchObject({ status: 2, stdout: '' });
  });

  it.skipIf(process.platform === 'win32')("keeps a file's mode", async () => {
    const folder = makeFolder(BASE);
    chmodSync(join(folder, 'old/b.js'), 0o750);
    expect((await runCli(folder, ['fix'])).stdout).toContain(
      'Edited 1 file, which takes 2 files out of cycles.',
    );
    expect(statSync(join(folder, 'old/b.js')).mode & 0o777).toBe(0o750);
  });

  it('is offered by the comment and the terminal, with text from the repository escaped', async () => {
    const folder = makeRepository(BASE, library('new', './index.js'));
    const diff = ['diff', '--base', 'main', '--fail-on', 'new-cycle'];
    const comment = (await runCli(folder, [...diff, '--format', 'markdown'])).stdout;
    expect(comment).toContain('**To fix it,** import `a` from `./a.js` at `new/b.js:1`.');
    expect(comment).toContain('```sh\nbuildplan fix --base main\n```');
    expect(comment).toContain("\n+import { a } from './a.js';\n");
    expect((await runCli(folder, diff)).stdout).toContain('  buildplan fix --base main\n');

    writeFiles(folder, { 'new/b.js': `/*\n\`\`\`\n<img src=x> */\n${importing('./index.js')}` });
    const hostile = (await runCli(folder, [...diff, '--format', 'markdown'])).stdout;
    expect(hostile).toContain('Add `--dry-run` to see the patch first.');
    expect(renderAsGitHub(hostile)).not.toContain('<img');
  });
});

describe("the comment's patch", () => {
  const renderComment = async (folder: string) =>
    (await runCli(folder, ['diff', '--base', 'main', '--format', 'markdown'])).stdout;

  it.each([
    ['plain text', ''],
    ['a byte order mark', '\ufeff'],
  ])('applies as it is shown, for %s', async (_, mark) => {
    const folder = makeRepository(BASE, { 'new/b.js': mark + importing('./index.js') });
    applyPatch(folder, /```diff\n([^`]*)```/.exec(await renderComment(folder))?.[1] ?? '');
    expect(readFileSync(join(folder, 'new/b.js'), 'utf8')).toBe(mark + importing('./a.js'));
  });

  it('is left out for CRLF, which a copy would lose', async () => {
    const folder = makeRepository(BASE, { 'new/b.js': importing('./index.js').replaceAll('\n', '\r\n') });
    const comment = await renderComment(folder);
    expect(comment).toContain('Add `--dry-run` to see the patch first.');
    expect(comment).not.toContain('```diff');
  });

  it('does not claim to fix a project that is only reported', async () => {
    const base = { ...BASE, 'pyproject.toml': '', 'a.py': 'import b\n', 'b.py': '' };
    const folder = makeRepository(base, { ...library('new', './index.js'), 'b.py': 'import a\n' });
    expect(await renderComment(folder)).toContain('Some of this must be fixed by hand.');
  });
});

it('the choice among many edits can be stopped, as the time limit of a comment needs', () => {
  const files = ['a', 'b', 'c'];
  const graph = buildGraph(
    new Map([['index', files], ...files.map((name): [string, string[]] => [name, ['index']])]),
  );
  const fixes = files.map((from) => ({ from, to: 'index', path: from, edits: [], loads: [], changes: [] }));
  const choose = (steps: number) =>
    chooseFixes(
      graph,
      graph.names,
      fixes,
      ({ length }) => length,
      () => {
        if (steps-- === 0) throw new Error('too long');
      },
    );
  expect(choose(100)).toEqual({ fixes, score: 0 });
  expect(() => choose(4)).toThrow('too long');
});

describe('a file keeps its form', () => {
  const utf16 = (text: string) => Buffer.from(text, 'utf16le');
  it.each<[string, (text: string) => Buffer]>([
    ['CRLF', (text) => Buffer.from(text.replaceAll('\n', '\r\n'))],
    ['CR', (text) => Buffer.from(text.replaceAll('\n', '\r'))],
    ['mixed line ends', (text) => Buffer.from(text.replace('\n', '\r\n'))],
    ['a byte order mark', (text) => Buffer.from(`\ufeff${text}`)],
    ['Latin-1', (text) => Buffer.from(text, 'latin1')],
    ['UTF-16', (text) => utf16(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
    ['big-endian UTF-16 without a mark', (text) => utf16(text).swap16()],
  ])('with %s', (_, save) => {
    const before = save('// café\none\nlast');
    const after = save('// café\ntwo\nthree\nlast');
    expect(editBytes(before, [{ start: 8, end: 11, text: 'two\nthree' }])).toEqual(after);

    const path = 'a földer/b.js';
    const folder = makeFolder({ [path]: before });
    applyPatch(folder, formatPatch([{ path, before, after }]));
    expect(readFileSync(join(folder, path))).toEqual(after);
  });

  it('unless its encoding cannot hold the edit', () => {
    expect(editBytes(Buffer.from('é x', 'latin1'), [{ start: 2, end: 3, text: 'ж' }])).toBeUndefined();
  });
});
