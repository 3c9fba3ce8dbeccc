import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { addTo } from '../src/common/collections.js';
import { buildGraph, namesOf } from '../src/graph/digraph.js';
import { findCycles } from '../src/graph/groups.js';
import { PROJECT_ROOT } from './support/cli.js';
import { listPlans } from './support/pipeline.js';

const topFolder = (path: string) => path.split('/')[0];

// Imports of types count too.
let imports: { from: string; to: string }[];
beforeAll(async () => {
  const [{ units }] = await listPlans(join(PROJECT_ROOT, 'src'));
  imports = [...units.values()].flatMap(({ name, edges }) => edges.map(({ to }) => ({ from: name, to })));
  expect(imports.length).toBeGreaterThan(500);
});

test('docs/architecture.md lists every folder, and each imports only from those listed before it', () => {
  const page = readFileSync(join(PROJECT_ROOT, 'docs/architecture.md'), 'utf8');
  const layers = [...page.matchAll(/^\| `(\w+)\/` +\|/gm)].map(([, folder]) => folder);
  const inFolders = imports.filter(({ from }) => from.includes('/'));
  expect(new Set(inFolders.flatMap(({ from, to }) => [from, to].map(topFolder)))).toEqual(new Set(layers));

  const layerOf = (path: string) => layers.indexOf(topFolder(path));
  expect(inFolders.filter(({ from, to }) => layerOf(to) > layerOf(from))).toEqual([]);
});

test('no folders import each other, at any depth', () => {
  const siblingImports = new Map<string, string[]>();
  for (const { from, to } of imports) {
    const fromFolders = from.split('/').slice(0, -1);
    const toFolders = to.split('/').slice(0, -1);
    const depth = fromFolders.findIndex((name, index) => name !== toFolders[index]);
    if (depth === -1 || depth >= toFolders.length) continue;
    addTo(siblingImports, fromFolders.slice(0, depth + 1).join('/'), toFolders.slice(0, depth + 1).join('/'));
  }
  const graph = buildGraph(siblingImports);
  expect(findCycles(graph.next).map((members) => namesOf(graph, members))).toEqual([]);
});

test('only the list of ecosystems imports from an ecosystem', () => {
  const ecosystemFolder = (path: string) => /^ecosystems\/(?!shared\/)\w+\//.exec(path)?.[0];
  const entering = imports.filter(
    ({ from, to }) => ecosystemFolder(to) && !from.startsWith(ecosystemFolder(to)),
  );
  expect(new Set(entering.map(({ from }) => from))).toEqual(new Set(['ecosystems/list.ts']));
});

test("only the action imports GitHub's toolkit", () => {
  const usesToolkit = (path: string) =>
    /(?:from |import\()'@actions\//.test(readFileSync(join(PROJECT_ROOT, 'src', path), 'utf8'));
  const files = [...new Set(imports.flatMap(({ from, to }) => [from, to]))];
  expect(new Set(files.filter(usesToolkit).map(topFolder))).toEqual(new Set(['action']));
});
