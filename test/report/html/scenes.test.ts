// The scenes and their layout use no DOM, so these tests need no browser.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { layOutScene } from '../../../src/report/html/browser/drawing/layout.js';
import { isRegression, Project } from '../../../src/report/html/browser/model/project.js';
import { buildChangeScene } from '../../../src/report/html/browser/scenes/change.js';
import { buildCrashScene, buildCycleScene } from '../../../src/report/html/browser/scenes/cycle.js';
import { buildNeighbourScene } from '../../../src/report/html/browser/scenes/neighbours.js';
import { buildPlanScene } from '../../../src/report/html/browser/scenes/plan.js';
import type { Scene } from '../../../src/report/html/browser/scenes/scene.js';
import { buildPageData } from '../../../src/report/html/page-data.js';
import { makeTestPlan } from '../../support/graphs.js';
import { CONTEXT, generateGraph, reviewGraphs, reviewPlans } from '../../support/reports/reviews.js';

const openReview = (review, start?) => new Project(buildPageData(review, { ...CONTEXT, start }), 0);
const openGraphs = (base, head = base) => openReview(reviewGraphs(base, head));
const listNames = ({ boxes }: Scene) => boxes.flatMap(({ names }) => names).sort();
const listArrows = ({ boxes, arrows }: Scene) =>
  arrows.map(({ from, to, kind }) => `${boxes[from].title} → ${boxes[to].title}: ${kind}`).sort();

describe('the plan', () => {
  test('has a row for each level, one box for a cycle, and no weak edge', () => {
    const scene = buildPlanScene(
      openGraphs({ app: ['a', '~util'], a: ['b'], b: ['a', 'util'], util: [] }),
      '',
    );
    expect(scene.boxes.map(({ title, row }) => [scene.rows[row], title])).toEqual([
      ['2', 'app'],
      ['1', 'Cycle of 2'],
      ['0', 'util'],
    ]);
    expect(listArrows(scene)).toEqual(['Cycle of 2 → util: plain', 'app → Cycle of 2: plain']);
  });

  test('keeps an added unit in sight when its folder collapses', () => {
    const base = generateGraph(50, (index) => [[`lib/old${index}`, []]]);
    const { boxes } = buildPlanScene(openGraphs(base, { ...base, 'lib/new': [] }), '');
    expect(boxes.map(({ title, detail }) => `${title} ${detail}`)).toEqual(['new lib/', 'lib/ 50 more']);
  });

  test('puts several levels into each row of a very deep plan', () => {
    const chain = generateGraph(640, (index) => [
      [`part${index % 9}/u${index}`, index > 0 ? [`part${(index - 1) % 9}/u${index - 1}`] : []],
    ]);
    const { rows, boxes } = buildPlanScene(openGraphs(chain), '');
    expect([rows.length, rows[0], rows.at(-1), boxes.length]).toEqual([32, '620–639', '0–19', 160]);
  });
});

describe('a cycle', () => {
  test('is closed by the edge that the change added, which alone points up', () => {
    const project = openGraphs({ a: ['b'], b: [], c: ['a'] }, { a: ['b'], b: ['c'], c: ['a'] });
    const scene = buildCycleScene(project, project.cycles[0]);
    expect(listArrows(scene)).toEqual(['a → b: loop', 'b → c: closing', 'c → a: loop']);
    const upward = layOutScene(scene).arrows.filter(({ points }) => points[0].y > points.at(-1).y);
    expect(upward.map(({ arrow }) => arrow.edges[0].label)).toEqual(['b.x:1']);
  });

  test('of hundreds of files collapses, and marks the edge whose removal frees the most', () => {
    const leaves = generateGraph(400, (index) => [[`part${index % 20}/u${index}`, ['core']]]);
    const project = openGraphs({ ...leaves, barrel: Object.keys(leaves), core: ['barrel'] });
    const scene = buildCycleScene(project, project.cycles[0]);
    expect(scene.cut).toMatchObject({ edges: [{ from: 'core', to: 'barrel' }], frees: 402 });
    expect(scene.boxes).toHaveLength(7);
    expect(listNames(scene)).toHaveLength(402);
  });

  test('that is legal does not count as a regression', () => {
    const sides = [
      { a: ['b'], b: [] },
      { a: ['b'], b: ['a'] },
    ];
    const [base, head] = sides.map((graph) =>
      makeTestPlan(graph, { cycleSeverity: 'legal', whyCyclesAreLegal: 'It loads.' }),
    );
    const project = openReview(reviewPlans(base, head));
    expect(project.cycles).toMatchObject([{ kind: 'new', whyLegal: 'It loads.' }]);
    expect([isRegression(project.cycles[0]), project.getTone(0)]).toEqual([false, 'warn']);
  });
});

test('a neighbour with an edge each way is drawn once, on the side of the strong edge', () => {
  const project = openGraphs({ app: ['core'], core: ['~app', 'util', 'core'], util: ['~core'] });
  const { boxes, rows, arrows } = buildNeighbourScene(project, project.ids.get('core'));
  expect(boxes.map(({ title, row }) => [rows[row], title])).toEqual([
    ['Needed by', 'app'],
    ['', 'core'],
    ['Depends on', 'util'],
  ]);
  expect(arrows).toHaveLength(5);
});

test('a change shows what it added and removed, and leaves out the rest', () => {
  const project = openGraphs({ app: ['old'], old: [], other: [] }, { app: ['new'], new: [], other: [] });
  const scene = buildChangeScene(project, project.data.change);
  expect(listArrows(scene)).toEqual(['app → new: added', 'app → old: removed']);
  expect(scene.boxes.filter(({ isRemoved }) => isRemoved)).toMatchObject([{ title: 'old' }]);
  expect(listNames(scene)).toEqual(['app', 'new', 'old']);
});

test('the page holds a bounded number of crashes, and counts them all', () => {
  const ring = generateGraph(300, (index) => [[`u${index}`, [`u${(index + 1) % 300}`]]]);
  const chain = Object.entries(ring)
    .slice(0, -1)
    .map(([from, [to]]) => ({ from, to, path: `${from}.x`, line: 1 }));
  const read = {
    path: 'u299.x',
    name: 'X',
    module: 'u299',
    entry: 'u0',
    declaration: { path: 'u0.x', line: 2 },
    chain,
  };
  const review = reviewGraphs(ring, ring);
  const crashes = Array.from({ length: 500 }, (_, index) => ({ ...read, line: index + 2, live: index < 3 }));
  const project = openReview({ ...review, projects: [{ ...review.projects[0], crashes }] });
  expect(project.data.crashCounts).toEqual({ all: 500, live: 3 });
  expect(project.data.crashes).toHaveLength(34);
  const scene = buildCrashScene(project, project.data.crashes[0]);
  expect(scene.boxes).toHaveLength(12);
  expect(listArrows(scene)).toContain('u299 → u0: closing');
});

test('the page opens where the focus points, and tells of a project that is incomplete or only reported', () => {
  const graph = { a: ['b'], b: ['a'], c: ['d'], d: ['c'] };
  const plan = {
    ...makeTestPlan(graph, { isReportOnly: true }),
    importCounts: { resolved: 4, unresolved: 400 },
  };
  const review = reviewPlans(plan, plan);
  const findView = (focus, name) => openReview(review, { plan, focus, name }).page.start.view;
  expect(findView('cycle', 'd')).toEqual({ kind: 'cycle', index: 1 });
  expect(findView('cycles', undefined)).toEqual({ kind: 'cycle', index: 0 });
  expect(findView('unit', 'd')).toEqual({ kind: 'unit', index: [...plan.units.keys()].indexOf('d') });
  expect(openReview(review).page.notes.map(({ label }) => label)).toEqual(['incomplete', 'report only']);
});

const FOLDERS = ['', 'a/', 'a/b/', 'a/b/c/', 'a/d/', 'ab/', 'e/', 'f/', 'g/', 'h/i/'];
const nameUnit = (index: number) => `${FOLDERS[(index * index + (index >> 2)) % FOLDERS.length]}u${index}`;

/** Most edges lead to a lower number, so that a graph has many levels as well as cycles. */
const anyGraph = fc
  .array(fc.array(fc.nat(999), { maxLength: 3 }), { minLength: 1, maxLength: 70, size: 'max' })
  .map((lists) =>
    generateGraph(lists.length, (index) => {
      const targets = lists[index].map((pick) => nameUnit(pick % (pick > 900 ? lists.length : index || 1)));
      return [[nameUnit(index), targets]];
    }),
  );

test('every drawing holds each of its units once, in boxes that stay inside it and apart', () => {
  const check = (base, head) => {
    const project = openGraphs(base, head);
    const plans = ['', 'a/'].map((folder) => {
      const scene = buildPlanScene(project, folder);
      expect(listNames(scene)).toEqual(
        Object.keys(head)
          .filter((name) => name.startsWith(folder))
          .sort(),
      );
      // A click on a folder must lead somewhere new.
      expect(scene.boxes.filter(({ opens }) => opens?.folder === folder)).toEqual([]);
      return scene;
    });
    const cycles = project.cycles.slice(0, 2).map((cycle) => {
      const scene = buildCycleScene(project, cycle);
      expect(listNames(scene)).toEqual(cycle.members.toSorted());
      expect(scene.arrows.map(({ kind }) => kind)).toContain('closing');
      return scene;
    });
    const others = [buildChangeScene(project, project.data.change), buildNeighbourScene(project, 0)];
    for (const scene of [...plans, ...cycles, ...others]) expect(listLayoutErrors(scene)).toEqual([]);
  };
  fc.assert(fc.property(anyGraph, anyGraph, check), {
    numRuns: Number(process.env.RUNS ?? 6),
    endOnFailure: true,
  });
});

function listLayoutErrors(scene: Scene) {
  const { boxes, arrows, width, height } = layOutScene(scene);
  const overlap = (left, right) =>
    Math.abs(left.x - right.x) < (left.width + right.width) / 2 &&
    Math.abs(left.y - right.y) < (left.height + right.height) / 2;
  const isInside = ({ x, y }, halfWidth = 0) =>
    x >= halfWidth && x + halfWidth <= width && y > 0 && y < height;
  return [
    ...boxes.filter((box) => !isInside(box, box.width / 2)),
    ...boxes.filter((box) => boxes.some((other) => other !== box && overlap(box, other))),
    ...arrows.filter(({ points }) => !points.every((point) => isInside(point))),
  ];
}
