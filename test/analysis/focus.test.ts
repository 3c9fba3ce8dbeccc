import { expect, test } from 'vitest';
import { diffPlans } from '../../src/analysis/diff/diff.js';
import { buildView } from '../../src/analysis/query/focus.js';
import { findQueryTarget } from '../../src/analysis/query/query-targets.js';
import { makeTestPlan } from '../support/graphs.js';

function drawn(project, focus) {
  const { nodes, edges } = buildView(project, focus);
  const sign = ({ change }) => ({ added: '+', removed: '-' })[change] ?? '';
  return {
    nodes: nodes.map((node) => sign(node) + node.name).join(' '),
    edges: edges.map((edge) => `${sign(edge)}${edge.from}${edge.weak ? '~' : '>'}${edge.to}`).join(' '),
  };
}

function changed(before, after, changes = []) {
  const base = makeTestPlan(before);
  const plan = makeTestPlan(after);
  return drawn({ plan, base, status: 'kept', diff: diffPlans(base, plan, changes) }, { kind: 'diff' });
}

const plan = makeTestPlan({
  a: ['b', 'side'],
  b: ['c'],
  c: ['~d'],
  d: ['e'],
  e: ['d', 'f'],
  f: ['f'],
  side: [],
});
const project = { plan, status: 'uncompared' };
const named = (text: string) => [findQueryTarget(plan, { text, path: text, exists: false })];

test('a unit is drawn with what lies within the radius above and below it, but not beside it', () => {
  const around = (radius: number) => drawn(project, { kind: 'unit', targets: named('c'), radius });
  expect(around(0)).toEqual({ nodes: 'c', edges: '' });
  expect(around(1)).toEqual({ nodes: 'b c d', edges: 'b>c c~d' });
  expect(around(2)).toEqual({ nodes: 'a b c d e', edges: 'a>b b>c c~d d>e e>d' });
});

test('cycles are drawn without the edges that leave them', () => {
  expect(drawn(project, { kind: 'cycle', targets: named('e') })).toEqual({ nodes: 'd e', edges: 'd>e e>d' });
  expect(drawn(project, { kind: 'cycles' })).toEqual({ nodes: 'd e f', edges: 'd>e e>d f>f' });
});

test('a diff holds what came and went, and the loop that was closed', () => {
  const before = { a: ['b'], b: ['c'], c: [], old: ['a'], same: ['c'] };
  const after = { a: ['b'], b: ['c'], c: ['a'], fresh: [], same: ['c'] };
  expect(changed(before, after)).toEqual({ nodes: 'a b c +fresh -old', edges: 'a>b b>c +c>a -old>a' });
});

test('a rename is no change', () => {
  const rename = [{ before: 'b.x', after: 'z.x' }];
  expect(changed({ a: ['b'], b: ['c'], c: [] }, { a: ['z'], z: ['c'], c: [] }, rename).nodes).toBe('');
});

test('an edge that became strong is added, and one that became weak is removed', () => {
  expect(changed({ a: ['~b'], b: [] }, { a: ['b'], b: [] }).edges).toBe('+a>b');
  expect(changed({ a: ['b'], b: [] }, { a: ['~b'], b: [] }).edges).toBe('-a>b');
});
