import fc from 'fast-check';
import { expect, test } from 'vitest';
import { edgeBetween, makePlan, unitsByLevel } from '../../src/analysis/plan/plan.js';
import { makeTestPlan } from '../support/graphs.js';

const levelsOf = (plan) => unitsByLevel(plan).map((units) => units.map((unit) => unit.name));

test('a cycle shares a level and does not stop the plan', () => {
  const plan = makeTestPlan({ top: ['a'], a: ['b'], b: ['a', 'leaf'], leaf: [] });
  expect(levelsOf(plan)).toEqual([['leaf'], ['b', 'a'], ['top']]);
  expect(plan.cycles).toEqual([{ members: ['a', 'b'], path: ['a', 'b', 'a'], severity: 'risk' }]);
  expect(plan.roots).toEqual(['top']);
});

test('a weak edge neither orders nor closes a cycle, and yields to a strong one', () => {
  const plan = makeTestPlan({ a: ['~b', 'b'], b: ['~a', '~absent'] });
  expect(plan.cycles).toEqual([]);
  expect(plan.units.get('a')).toMatchObject({ deps: ['b'], weakDeps: [], level: 1 });
  expect(plan.units.get('b')).toMatchObject({ deps: [], weakDeps: ['a'], level: 0 });
});

test('units on a cycle that runs through other nodes share a level', () => {
  const node = (name, ...targets) => ({
    name,
    path: name,
    sources: [],
    edges: targets.map((to) => ({ to, kind: 'load', path: name, span: { line: 1 } })),
  });
  const plan = makePlan(makeTestPlan({}), {
    units: [node('a'), node('b', 'a')],
    cycleNodes: [node('a', 'outside'), node('outside', 'b'), node('b', 'a')],
    problems: [],
  });
  expect(plan.cycles[0].members).toEqual(['a', 'b', 'outside']);
  expect(levelsOf(plan)).toEqual([['a', 'b']]);
  expect(plan.units.get('a').deps).toEqual([]);
});

test('an empty project has no levels', () => {
  expect(makeTestPlan({})).toMatchObject({ depth: 0, cycles: [], roots: [] });
});

test.each([3, 3000])("a node's %i edges are looked up without reading the list for each", (size) => {
  let reads = 0;
  const edgeTo = (to: string, line: number, weak: boolean) => ({
    get to() {
      reads++;
      return to;
    },
    path: 'barrel',
    span: { line },
    kind: weak ? 'deferred' : 'load',
  });
  const targets = Array.from({ length: size }, (_, index) => `u${index}`);
  const edges = targets.flatMap((to) => [
    edgeTo(to, 1, true),
    edgeTo(to, 2, to === 'u0'),
    edgeTo(to, 3, true),
  ]);
  const barrel = { name: 'barrel', path: 'barrel', edges };
  const lines = [...targets, 'unknown'].map((to) => edgeBetween(barrel, to)?.span.line);
  expect(lines).toEqual([1, ...Array(size - 1).fill(2), undefined]);
  expect(reads).toBeLessThan(10 * edges.length);
});

test('a plan is the same with or without a similar plan to start from', () => {
  const anyTargets = fc.array(fc.constantFrom('a', 'b', 'c', 'd', '~a', '~c', 'missing'), { maxLength: 4 });
  const anyUnits = fc.dictionary(fc.constantFrom('a', 'b', 'c', 'd'), anyTargets, {
    size: 'max',
    maxKeys: 8,
  });
  fc.assert(
    fc.property(anyUnits, anyUnits, (before, edited) => {
      const similar = makeTestPlan(before);
      const units = [...new Map([...similar.units, ...makeTestPlan(edited).units]).values()];
      const graph = { units, problems: [] };
      expect(makePlan(similar, graph, similar)).toEqual(makePlan(similar, graph));
    }),
    { numRuns: 300 },
  );
});
