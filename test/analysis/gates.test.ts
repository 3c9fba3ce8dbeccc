import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { diffPlans } from '../../src/analysis/diff/diff.js';
import { checkGates } from '../../src/analysis/gates/gates.js';
import { formatHeadline, hasNews } from '../../src/report/findings/headline.js';
import { diffJson } from '../../src/report/json/diff-json.js';
import { renderMarkdown } from '../../src/report/markdown/comment.js';
import { formatReview } from '../../src/report/terminal/diff.js';
import { formatPlans } from '../../src/report/terminal/plan.js';
import { makeTestPlan } from '../support/graphs.js';
import { CONTEXT, makeWaiver, reviewPlans } from '../support/reports/reviews.js';

const NAMES = [...'abcde'];

/** Makes a plan from edges such as `ab bc`. A cycle whose members are all in `legal` is legal. */
function makePlan(edges: string | string[], legal = '') {
  const list = typeof edges === 'string' ? edges.split(' ').filter(Boolean) : edges;
  const targetsFrom = (name) => list.filter(([from]) => from === name).map(([, to]) => to);
  const plan = makeTestPlan(Object.fromEntries(NAMES.map((name) => [name, targetsFrom(name)])));
  const classifyCycle = (members) =>
    members.every((member) => legal.includes(member)) ? 'legal' : undefined;
  return { ...plan, classifyCycle };
}

const waiveEdge = ([from, to]: string) => makeWaiver({ from: [from], to: [to] });
const review = (base: string, head: string, policy = {}) =>
  reviewPlans(makePlan(base), makePlan(head), policy);

describe('a waiver covers only its own loop', () => {
  test('another loop among the same units fails, and the report names it', () => {
    const result = review('ab bc ca', 'ab bc ca ba', { waivers: [waiveEdge('ca')] });
    expect(result.verdict).toBe('fail');
    expect(result.projects[0].cycles).toMatchObject([
      { kind: 'new', path: ['b', 'a', 'b'], fix: [{ from: 'b', to: 'a' }] },
    ]);
    expect(formatReview(result, false)).toContain('New loop that no waiver allows');
  });

  test.each([
    ['ab bc ba', 'fail'],
    ['ab bc ca', 'pass'],
  ])('when the change also deletes the waiver, %s gives %s', (edges, verdict) => {
    const base = makePlan('ab bc ca');
    const plan = makePlan(edges);
    const projects = [{ plan, base, status: 'kept', diff: diffPlans(base, plan) }];
    const policy = { scope: '', projectGates: [], waivers: [] };
    const basePolicy = { ...policy, waivers: [waiveEdge('ca')] };
    expect(checkGates({ kind: 'compared' }, projects, policy, basePolicy).verdict).toBe(verdict);
  });

  test.each([
    [['*', '!a', 'a'], 'pass'],
    [['*', 'a', '!a'], 'fail'],
    [['!a', '*'], 'fail'],
  ])('the globs %j give %s', (cycle, verdict) => {
    expect(review('ab', 'ab ba', { waivers: [makeWaiver({ cycle })] }).verdict).toBe(verdict);
  });
});

test.each([
  ['ab bc cd da', 'ab bc cd ba dc', 'This change adds 2 imports inside 2 old cycles'],
  ['ab ba bc cd da', 'ab ba bc cd dc', 'This change adds 1 import inside an old cycle'],
  ['ab ba bc cd dc da', 'ab ba bc cd dc', 'This change shrinks a cycle'],
])('from %s to %s, the headline is "%s"', (base, head, headline) => {
  expect(formatHeadline(review(base, head))).toBe(headline);
});

describe('a legal cycle', () => {
  test('is reported, and fails only any-cycle', () => {
    const plans = [makePlan('ab', 'ab'), makePlan('ab ba', 'ab')];
    const result = reviewPlans(...plans);
    expect(result).toMatchObject({ verdict: 'pass', newCycles: 0 });
    expect(diffJson(result).projects[0].cycles).toMatchObject([{ kind: 'new', legal: true, waived: false }]);
    expect(renderMarkdown(result, CONTEXT, 65_000)).toMatch(/adds a legal cycle.*This cycle passes/s);
    expect(reviewPlans(...plans, { failOn: ['any-cycle'] }).verdict).toBe('fail');
  });

  test('fails when it is no longer legal, even without an added edge', () => {
    const result = reviewPlans(makePlan('ab ba', 'ab'), makePlan('ab ba'));
    expect(result.verdict).toBe('fail');
    expect(formatReview(result, false)).toMatch(
      /was legal, and no longer is.*To fix it, remove that import/s,
    );
  });
});

test("an ecosystem's default gates apply only when fail-on is not set", () => {
  const plans = [makePlan('ab'), { ...makePlan('ab bc'), defaultGates: ['depth-increase'] }];
  expect(reviewPlans(...plans, { failOn: undefined }).verdict).toBe('fail');
  expect(reviewPlans(...plans, { failOn: ['new-cycle'] }).verdict).toBe('pass');
});

describe('unresolved imports', () => {
  const withUnresolved = (unresolved: number) => ({
    ...makePlan('ab'),
    importCounts: { resolved: 100, unresolved },
  });

  test('keep every format from claiming a clean pass when they are many', () => {
    const result = reviewPlans(withUnresolved(30), withUnresolved(30));
    for (const text of [formatReview(result, false), renderMarkdown(result, CONTEXT, 65_000)]) {
      expect(text).toContain('30 of 130 imports could not be resolved');
      expect(text).not.toMatch(/✓|✅|buildplan passes|adds no cycle/);
    }
    expect(formatPlans([withUnresolved(30)], false)).toContain('30 of 130 imports could not be resolved');
    expect(diffJson(result)).toMatchObject({
      incomplete: true,
      failures: [],
      projects: [{ incomplete: true }],
    });
  });

  test('are news when they are few only if the change adds one', () => {
    expect(hasNews(reviewPlans(withUnresolved(2), withUnresolved(2)))).toBe(false);
    expect(formatHeadline(reviewPlans(withUnresolved(2), withUnresolved(3)))).toBe(
      'This change adds an unresolved import',
    );
  });
});

describe('against a brute-force model', () => {
  /** Returns each group of units that reach each other as one string, by trying every path. */
  function findGroups(edges: string[]) {
    const reaches = (from, to, seen = '') =>
      edges.some(
        ([start, end]) =>
          start === from && (end === to || (!seen.includes(end) && reaches(end, to, seen + end))),
      );
    const groups = NAMES.map((name) =>
      NAMES.filter((other) => reaches(name, other) && reaches(other, name)).join(''),
    );
    return [...new Set(groups)].filter(Boolean);
  }
  const isWithin = (inner: string, outer: string) => [...inner].every((name) => outer.includes(name));

  const name = fc.constantFrom(...NAMES);
  const edge = fc.tuple(name, name).map((ends) => ends.join(''));
  const names = fc.subarray(NAMES).map((some) => some.join(''));
  const changes = fc
    .record({
      kept: fc.uniqueArray(edge, { minLength: 3, maxLength: 8 }),
      removed: fc.array(edge, { maxLength: 2 }),
      added: fc.array(edge, { maxLength: 2 }),
      waivedEdges: fc.array(edge, { maxLength: 4 }),
      waivedGroup: names,
      baseLegal: names,
      headLegal: names,
    })
    .map((change) => ({
      ...change,
      base: [...change.kept, ...change.removed],
      head: [...change.kept, ...change.added],
    }));
  const numRuns = Number(process.env.RUNS ?? 400);

  function check({ base, head, waivedEdges, waivedGroup, baseLegal, headLegal }, gate: string) {
    const waivers = [
      ...waivedEdges.map(waiveEdge),
      ...(waivedGroup ? [makeWaiver({ cycle: [...waivedGroup] })] : []),
    ];
    return reviewPlans(makePlan(base, baseLegal), makePlan(head, headLegal), { waivers, failOn: [gate] });
  }

  test('new-cycle fails exactly on an unwaived, illegal group that the base did not have, and the fix passes', () =>
    fc.assert(
      fc.property(changes, (change) => {
        const findUnwaived = (edges) =>
          findGroups(edges.filter((each) => !change.waivedEdges.includes(each)));
        const oldGroups = findUnwaived(change.base).filter((group) => !isWithin(group, change.baseLegal));
        const groups = findUnwaived(change.head).filter((group) => !isWithin(group, change.waivedGroup));
        const fails = groups.some(
          (group) => !isWithin(group, change.headLegal) && !oldGroups.some((old) => isWithin(group, old)),
        );
        const result = check(change, 'new-cycle');
        expect(result.verdict).toBe(fails ? 'fail' : 'pass');
        expect(check(change, 'any-cycle').verdict).toBe(groups.length > 0 ? 'fail' : 'pass');
        expect(formatReview(result, false).includes('✗')).toBe(fails);

        const fix = result.projects[0].cycles.flatMap((cycle) => cycle.fix).map(({ from, to }) => from + to);
        expect(fix.filter((each) => change.waivedEdges.includes(each))).toEqual([]);
        if (change.baseLegal !== change.headLegal) return;
        const fixed = change.head.filter((each) => !fix.includes(each));
        expect(check({ ...change, head: fixed }, 'new-cycle').verdict).toBe('pass');
      }),
      { numRuns },
    ));

  test('each cycle has the kind that its members and added edges give it', () =>
    fc.assert(
      fc.property(changes, ({ base, head }) => {
        const oldGroups = findGroups(base);
        const classify = (group: string) => {
          const old = oldGroups.find((other) => isWithin(group, other));
          if (!old) return [...group].some((member) => oldGroups.join().includes(member)) ? 'grown' : 'new';
          if (head.some((each) => isWithin(each, group) && !base.includes(each))) return 'tightened';
          return old === group ? 'unchanged' : 'shrunk';
        };
        const groups = findGroups(head);
        const resolved = oldGroups.filter(
          (old) => ![...old].some((member) => groups.join().includes(member)),
        );
        const { cycles } = reviewPlans(makePlan(base), makePlan(head)).projects[0];
        expect(cycles.map(({ kind, members }) => `${kind} ${members.join('')}`).sort()).toEqual(
          [
            ...groups.map((group) => `${classify(group)} ${group}`),
            ...resolved.map((old) => `resolved ${old}`),
          ].sort(),
        );
      }),
      { numRuns },
    ));
});
