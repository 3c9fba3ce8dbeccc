import { describe, expect, it } from 'vitest';
import { CHANGES, CYCLE, elmHome, makeChangeRepository } from '../support/changes.js';
import { runCli } from '../support/cli.js';
import { ELM_APP } from '../support/elm.js';
import { makeFolder } from '../support/folder.js';

const diff = (name: keyof typeof CHANGES, flags: string[] = [], env = {}) =>
  runCli(makeChangeRepository(CHANGES[name]), ['diff', '--base', 'main', '--offline', ...flags], {
    ...elmHome(),
    ...env,
  });

describe('diff', () => {
  it.each([
    ['quiet', 0],
    ['several-projects', 1],
    ['old-edge-is-the-fix', 1],
    ['long-cycle', 1],
    ['waiver-added', 0],
  ] as const)('prints the change "%s" as text', async (name, status) => {
    const result = await diff(name);
    expect(result).toMatchObject({ status, stderr: '' });
    await expect(result.stdout).toMatchFileSnapshot(`snapshots/diff-${name}.txt`);
  });

  it('colours its text on request', async () => {
    expect((await diff('new-cycle', [], { FORCE_COLOR: '1' })).stdout).toContain(
      '\u001b[31m✗ This change adds a cycle.',
    );
  });

  it('prints Markdown that ends with its own command, and links files on request', async () => {
    const flags = ['--format', 'markdown', '--exclude', 'x/**', '--blob-url', 'http://127.0.0.1/blob/1/'];
    const { status, stdout } = await diff('new-cycle', flags);
    expect(status).toBe(1);
    expect(stdout).toContain('[`src/Util.elm:3`](http://127.0.0.1/blob/1/src/Util.elm#L3)');
    expect(stdout).toMatch(/\nbuildplan diff --base main --exclude 'x\/\*\*' --offline\n```\n$/);
  });

  it('prints SARIF, and still fails', async () => {
    const { status, stdout } = await diff('new-cycle', ['--format', 'sarif']);
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject({
      version: '2.1.0',
      runs: [{ results: [{ ruleId: 'new-cycle' }] }],
    });
  });
});

it('plan prints packages, levels, cycles and problems, and passes', async () => {
  const folder = makeFolder({ ...ELM_APP, ...CYCLE, ...CHANGES['new-error'].change });
  const { status, stdout } = await runCli(folder, ['plan', '--offline'], elmHome());
  expect(status).toBe(0);
  await expect(stdout).toMatchFileSnapshot('snapshots/plan.txt');
});
