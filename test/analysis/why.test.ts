import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { makePlan, type Plan } from '../../src/analysis/plan/plan.js';
import { findQueryTarget } from '../../src/analysis/query/query-targets.js';
import { explainLevel, findRoute } from '../../src/analysis/query/why.js';
import { renderLines } from '../../src/report/terminal/style.js';
import { formatAnswers } from '../../src/report/terminal/why.js';
import { makeTestPlan } from '../support/graphs.js';

const target = (plan: Plan, text: string, exists = true) =>
  findQueryTarget(plan, { text, path: text, exists });

function why(plan: Plan, ...texts: string[]) {
  const [from, to] = texts.map((text) => target(plan, text));
  const answer = to ? findRoute(plan, from, to) : explainLevel(plan, from);
  return `\n${renderLines(formatAnswers([answer], { scope: '', namesProjects: false }), false)}`;
}

const node = (name: string, targets: string[], more = {}) => ({
  name,
  path: `${name}.x`,
  sources: [`${name}.x`],
  edges: targets.map((to, index) => ({ to, kind: 'load', path: `${name}.x`, span: { line: index + 1 } })),
  ...more,
});
const planWith = (read) => makePlan(makeTestPlan({}), { problems: [], ...read });

describe('a path between two units', () => {
  test('is strong where it can be, though a weak one is shorter', () => {
    expect(why(makeTestPlan({ a: ['~c', 'b'], b: ['c'], c: [] }), 'a', 'c')).toBe(`
a depends on c through 2 imports:
  a
  → b  a.x:2
  → c  b.x:1`);
  });

  test('says when it is weak', () => {
    expect(why(makeTestPlan({ a: ['b'], b: ['~c'], c: [] }), 'a', 'c')).toBe(`
a depends on c only weakly, through 2 imports:
  a
  → b  a.x:1
  → c  b.x:1 (weak)
A weak import neither orders the build nor makes a cycle, but a change still travels along it.`);
  });

  test('is shown the other way round when only that exists', () => {
    expect(why(makeTestPlan({ a: ['b'], b: [] }), 'b', 'a')).toBe(`
b does not depend on a.

a depends on b directly:
  a
  → b  a.x:1`);
  });

  test('from a unit to itself is a loop', () => {
    expect(why(makeTestPlan({ a: ['a'] }), 'a', 'a')).toContain('a depends on itself directly');
    expect(why(makeTestPlan({ a: [] }), 'a', 'a')).toBe('\na does not depend on itself.');
  });
});

describe('members of a cycle that are not units', () => {
  // As in Dart: the libraries a and b import each other, so one unit builds both.
  const merged = planWith({
    units: [node('top', ['a']), node('a', [], { sources: ['a.x', 'b.x', 'part.x'] })],
    cycleNodes: [node('top', ['b']), node('a', ['b']), node('b', ['a'])],
  });
  // As in rebar3: the cycle runs through an external package.
  const throughPackage = planWith({
    units: [node('a', []), node('b', ['a', 'low']), node('low', [])],
    cycleNodes: [node('a', ['pkg']), node('pkg', ['b']), node('b', ['a', 'low']), node('low', [])],
  });

  test('take the level of the unit that builds them', () => {
    expect(why(merged, 'b.x')).toBe(`
b is built as part of a.
a is at level 0: nothing outside its cycle has to be built before it.

It is in a cycle of 2 members. A shortest loop:
  b
  → a  b.x:1
  → b  a.x:1

Needed by: top, a`);
  });

  test('have paths of their own', () => {
    expect(why(merged, 'top', 'b')).toBe('\ntop depends on b directly:\n  top\n  → b  top.x:1');
    expect(why(merged, 'b', 'a')).toContain('→ a  b.x:1');
    expect(why(throughPackage, 'a', 'b')).toContain('→ pkg  a.x:1\n  → b    pkg.x:1');
  });

  test('are on the chain, in place of an edge that nobody wrote', () => {
    const { chain } = explainLevel(throughPackage, target(throughPackage, 'a'));
    expect(chain.map(({ to }) => to)).toEqual(['pkg', 'b', 'low']);
    expect(why(throughPackage, 'pkg')).toContain(
      "pkg is not one of the project's modules, so it has no level.",
    );
  });
});

test('a file means the deepest package around it, unless it is missing or declares many units', () => {
  const plan = planWith({
    units: [
      node('outer', [], { folder: 'p' }),
      node('inner', [], { folder: 'p/q' }),
      node('lint', [], { path: 'tasks.yml' }),
      node('test', [], { path: 'tasks.yml' }),
    ],
  });
  const names = ['p/q/file', 'p/quiet', 'p/q', 'tasks.yml'].map((path) => target(plan, path)?.name);
  expect(names).toEqual(['inner', 'outer', 'inner', undefined]);
  expect(target(plan, 'p/q/flie', false)).toBeUndefined();
});

describe('in any graph', () => {
  const NAMES = [...'abcdefg'];
  const targets = fc.array(fc.constantFrom(...NAMES, ...NAMES.map((name) => `~${name}`)), { maxLength: 3 });
  const graphs = fc.record(Object.fromEntries(NAMES.map((name) => [name, targets])));

  function distance(graph, from: string, to: string, takesWeak: boolean) {
    let reached = [from];
    for (let steps = 1; steps <= NAMES.length; steps++) {
      const next = reached.flatMap((name) => graph[name]);
      reached = [...new Set(takesWeak ? next.map((name) => name.replace('~', '')) : next)].filter(
        (name) => name in graph,
      );
      if (reached.includes(to)) return steps;
    }
    return 0;
  }

  function expectWritten(graph, steps, start: string) {
    for (const [index, { from, to, line, weak }] of steps.entries()) {
      expect(from).toBe(steps[index - 1]?.to ?? start);
      expect(graph[from][line - 1]).toBe(weak ? `~${to}` : to);
    }
  }

  test('a path is a shortest one, and each edge is written where it says', () => {
    fc.assert(
      fc.property(graphs, fc.constantFrom(...NAMES), (graph, to) => {
        const plan = makeTestPlan(graph);
        const { steps } = findRoute(plan, target(plan, 'a'), target(plan, to));
        const strong = distance(graph, 'a', to, false);
        expect(steps.length).toBe(strong || distance(graph, 'a', to, true));
        expect(steps.some(({ weak }) => weak)).toBe(strong === 0 && steps.length > 0);
        expectWritten(graph, steps, 'a');
      }),
    );
  });

  test('the chain has no gap, and passes every level below the unit', () => {
    fc.assert(
      fc.property(graphs, (graph) => {
        const plan = makeTestPlan(graph);
        const { chain } = explainLevel(plan, target(plan, 'a'));
        expectWritten(graph, chain, 'a');
        const levels = new Set(['a', ...chain.map(({ to }) => to)].map((name) => plan.units.get(name).level));
        expect(levels.size).toBe(plan.units.get('a').level + 1);
      }),
    );
  });
});
