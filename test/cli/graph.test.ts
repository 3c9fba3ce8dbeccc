import { describe, expect, test } from 'vitest';
import { cliJson, runCli } from '../support/cli.js';
import { ELM_APP, elmJson, elmModule } from '../support/elm.js';
import { makeFolder } from '../support/folder.js';
import { makeRepository } from '../support/repository.js';

const CYCLE = { 'src/Api.elm': elmModule('Api', ['Util', 'Page']) };
const graph = (folder: string, ...args: string[]) => runCli(folder, ['graph', '--offline', ...args]);

async function edgesOf(folder: string, ...args: string[]) {
  const { projects } = await cliJson(folder, ['graph', ...args]);
  return projects.flatMap(({ edges }) =>
    edges.map(({ from, to, change }) => `${from}>${to}${change ? ` ${change}` : ''}`),
  );
}

test('draws Mermaid by default', async () => {
  const { stdout } = await graph(makeFolder(ELM_APP));
  expect(stdout.split(/\n */)).toEqual([
    'flowchart LR',
    ...['n0["Api"]', 'n1["Main"]', 'n2["Page"]', 'n3["Util"]'],
    ...['n0 --> n3', 'n1 --> n2', 'n2 --> n0', ''],
  ]);
});

test('marks a new cycle in DOT, and still exits 0', async () => {
  const { status, stdout } = await graph(makeRepository(ELM_APP, CYCLE), '--format', 'dot', '--base', 'main');
  expect(status).toBe(0);
  expect(stdout).toMatch(/subgraph "cluster_cycle_0" \{[^}]*"Api"\s+"Page"\s+\}/);
  expect(stdout).toMatch(/"Api" -> "Page" \[.*label="added"\]/);
});

test.each([
  ['--focus Main', ['Main>Page']],
  ['--focus src/Main.elm --radius 2', ['Api>Page', 'Main>Page', 'Page>Api']],
  ['--focus Main --focus Util', ['Api>Util', 'Main>Page']],
  ['--cycle Page', ['Api>Page', 'Page>Api']],
  ['--cycles', ['Api>Page', 'Page>Api']],
])('%s draws only that', async (args, edges) => {
  expect(await edgesOf(makeFolder({ ...ELM_APP, ...CYCLE }), ...args.split(' '))).toEqual(edges);
});

test('--diff draws what came and went, and the loop that it closed', async () => {
  const folder = makeRepository(ELM_APP, { 'src/Api.elm': elmModule('Api', ['Page']) });
  expect(await edgesOf(folder, '--diff', '--base', 'main')).toEqual([
    'Api>Page added',
    'Api>Util removed',
    'Page>Api',
  ]);
});

test('the page names a command that works from the root, quoted for a shell', async () => {
  const folder = makeRepository({ 'my app/elm.json': elmJson(), 'my app/src/A.elm': elmModule('A') });
  const { stdout } = await graph(`${folder}/my app`, '--format', 'html', '--exclude', '**/x');
  expect(stdout).toContain(`"buildplan graph --format html --path 'my app' --exclude '**/x' --offline"`);
});

describe('warns, and still prints a diagram', () => {
  test.each([
    ['--cycles', 'There is nothing to draw.'],
    ['--base main', 'Changes are not marked. Comparing needs git'],
  ])('for %s', async (args, warning) => {
    expect(await graph(makeFolder(ELM_APP), ...args.split(' '))).toEqual({
      status: 0,
      stdout: expect.stringMatching(/^flowchart LR/),
      stderr: expect.stringContaining(`warning: ${warning}`),
    });
  });

  test('for more than Mermaid can draw, with the cycle kept', async () => {
    const fillers = Array.from({ length: 250 }, (_, index) => [`src/A${index}.elm`, elmModule(`A${index}`)]);
    const loop = { 'src/Z.elm': elmModule('Z', ['Z']) };
    const folder = makeFolder({ 'elm.json': elmJson(), ...Object.fromEntries(fillers), ...loop });
    const { stdout, stderr } = await graph(folder);
    expect(stdout).toMatch(/n0\["Z"\].*51 nodes not drawn/s);
    expect(stderr).toContain('more than Mermaid can draw');
  });
});

test.each([
  ['--format svg', /--format.*mermaid, dot, html/],
  ['--format dot --json', /--json or --format dot, not both/],
  ['--focus Mian', /Mian.*Did you mean "Main"/],
  ['--focus Main --cycles', /--focus or --cycles, not both/],
  ['--radius 2', /--radius goes with --focus/],
  ['--focus Main --radius far', /--radius.*whole number/],
  ['--cycle Main', /"Main" is in no cycle/],
  ['--diff', /--diff needs something to compare with/],
  ['--diff --base main', /Comparing needs git/],
])('refuses %s', async (args, message) => {
  expect(await graph(makeFolder(ELM_APP), ...args.split(' '))).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});
