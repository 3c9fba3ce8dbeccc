import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { diffPlans } from '../../src/analysis/diff/diff.js';
import { makeTestPlan } from '../support/graphs.js';

/** `a>b b>c d` */
function graph(text: string) {
  const dependencies = {};
  for (const [from, to] of text.split(' ').map((edge) => edge.split('>'))) {
    dependencies[from] ??= [];
    if (to) {
      dependencies[from].push(to);
      dependencies[to.replace('~', '')] ??= [];
    }
  }
  return makeTestPlan(dependencies);
}

const edgesOf = (edges) => edges.map(({ from, to }) => `${from}>${to}`).join(' ');
const describeCycles = (diff) =>
  diff.cycles.map(({ kind, members, causes }) => `${kind} ${members.join('')} ${edgesOf(causes)}`.trim());

describe('cycle kinds', () => {
  test.each([
    ['closed by one edge', 'a>b b>c', 'a>b b>c c>a', ['new abc c>a']],
    ['a unit that imports itself', 'a', 'a>a', ['new a a>a']],
    ['a weak edge made strong', 'a>b b>~a', 'a>b b>a', ['new ab b>a']],
    ['a member joins', 'a>b b>a b>c', 'a>b b>a b>c c>a', ['grown abc c>a']],
    ['two cycles merge', 'a>b b>a c>d d>c b>c', 'a>b b>a c>d d>c b>c d>a', ['grown abcd d>a']],
    [
      'an edge within the old cycle is no cause of its growth',
      'a>b b>c c>a c>d',
      'a>b b>c c>a c>d b>a d>a',
      ['grown abcd d>a'],
    ],
    ['one joins while another leaves', 'a>b b>a', 'a>c c>a b', ['grown ac a>c c>a']],
    ['an edge inside', 'a>b b>c c>a', 'a>b b>c c>a b>a', ['tightened abc b>a']],
    ['a member leaves', 'a>b b>a b>c c>a', 'a>b b>a b>c', ['shrunk ab']],
    ['a member is deleted, and the gap closed', 'a>b b>c c>a', 'a>b b>a', ['tightened ab b>a']],
    ['it splits', 'a>b b>a b>c c>d d>c d>a', 'a>b b>a b>c c>d d>c', ['shrunk ab', 'shrunk cd']],
    ['it is gone', 'a>b b>a', 'a>b', ['resolved ab']],
    ['an edge goes but the cycle stays', 'a>b b>c c>a b>a', 'a>b b>c c>a', ['unchanged abc']],
    ['a new one beside an old one', 'a>b b>a c>d', 'a>b b>a c>d d>c', ['new cd d>c', 'unchanged ab']],
  ])('%s', (_, base, head, expected) => {
    expect(describeCycles(diffPlans(graph(base), graph(head)))).toEqual(expected);
  });

  test('a cause has its file, line and shortest loop', () => {
    const [cycle] = diffPlans(graph('a>b b>c c>d a>d d>x'), graph('a>b b>c c>d a>d d>x d>a')).cycles;
    expect(cycle.causes).toEqual([{ from: 'd', to: 'a', path: 'd.x', line: 2, loop: ['d', 'a', 'd'] }]);
    expect(cycle.path).toEqual(['d', 'a', 'd']);
  });

  test('causes in edited files come first', () => {
    const diff = diffPlans(graph('a b'), graph('a>b b>a'), [{ before: 'b.x', after: 'b.x' }]);
    expect(edgesOf(diff.cycles[0].causes)).toBe('b>a a>b');
  });
});

describe('depth', () => {
  test('an increase gives the chain and only the added edges on it', () => {
    const { depth } = diffPlans(graph('a>b c>d x'), graph('a>b c>d b>c x>d'));
    expect(depth).toMatchObject({ base: 2, head: 4, chain: ['a', 'b', 'c', 'd'] });
    expect(edgesOf(depth.causes)).toBe('b>c');
  });

  test('a cycle that joins two chains is a cause, though its edge lies within one level', () => {
    const { depth } = diffPlans(
      graph('top>up up>low high>low high>x x>y'),
      graph('top>up up>low high>low high>x x>y low>high'),
    );
    expect(depth).toMatchObject({ base: 3, head: 5, chain: ['top', 'up', 'low', 'x', 'y'] });
    expect(edgesOf(depth.links)).toBe('top>up up>low low>high high>x x>y');
    expect(edgesOf(depth.causes)).toBe('low>high');
  });

  test('taking a cycle apart deepens the plan, though no edge is the cause', () => {
    const { depth } = diffPlans(graph('b>c c>d d>b a'), graph('b>c c>d a>c'));
    expect(depth).toMatchObject({ base: 1, head: 3, chain: ['b', 'c', 'd'], causes: [] });
  });
});

describe('on random graphs', () => {
  const name = fc.constantFrom(...'abcdef');
  const graphs = fc.dictionary(name, fc.array(name, { maxLength: 3 }), { noNullPrototype: true });

  test('renaming every file changes nothing', () =>
    fc.assert(
      fc.property(graphs, (dependencies) => {
        const renamed = (unit) => String(200 - unit.charCodeAt(0));
        const head = Object.entries(dependencies).map(([unit, targets]) => [
          renamed(unit),
          targets.map(renamed),
        ]);
        const changes = Object.keys(dependencies).map((unit) => ({
          before: `${unit}.x`,
          after: `${renamed(unit)}.x`,
        }));
        const diff = diffPlans(makeTestPlan(dependencies), makeTestPlan(Object.fromEntries(head)), changes);
        expect(diff).toMatchObject({ added: [], removed: [], depth: { base: diff.depth.head } });
        expect(diff.cycles.filter(({ kind }) => kind !== 'unchanged')).toEqual([]);
      }),
    ));

  test('when the base had no cycle, a deeper plan has an added edge on an unbroken chain', () =>
    fc.assert(
      fc.property(graphs, graphs, (before, after) => {
        const downhill = Object.entries(before).map(([unit, targets]) => [
          unit,
          targets.filter((to) => to > unit),
        ]);
        const { depth } = diffPlans(
          makeTestPlan({ ...Object.fromEntries(downhill), z: [] }),
          makeTestPlan(after),
        );
        expect(depth.causes.length > 0).toBe(depth.head > depth.base);
        expect(depth.links.slice(1).map(({ from }) => from)).toEqual(
          depth.links.slice(0, -1).map(({ to }) => to),
        );
      }),
      { numRuns: 1000 },
    ));

  test('a cycle is new or grown exactly when no one base cycle held it, and then an added edge is named', () =>
    fc.assert(
      fc.property(graphs, graphs, (before, after) => {
        const base = makeTestPlan(before);
        for (const { kind, members, causes } of diffPlans(base, makeTestPlan(after)).cycles) {
          const wasHeld = base.cycles.some((old) => members.every((member) => old.members.includes(member)));
          expect(['new', 'grown'].includes(kind)).toBe(!wasHeld);
          if (!wasHeld) expect(causes).not.toEqual([]);
          for (const { from, to } of causes) expect(base.units.get(from)?.deps ?? []).not.toContain(to);
        }
      }),
      { numRuns: 1000 },
    ));
});
