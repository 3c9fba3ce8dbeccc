import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Plan } from '../../../src/analysis/plan/plan.js';
import { layOutByLevel } from '../../../src/analysis/stages/baseline.js';
import { DEFAULT_MAX_JOBS, DEFAULT_STAGES } from '../../../src/analysis/stages/matrix.js';
import { createSeededRandom } from '../../../src/analysis/stages/random.js';
import { buildWorkload } from '../../../src/analysis/stages/workload.js';
import { groupBy } from '../../../src/common/collections.js';
import { makeTestPlan } from '../../support/graphs.js';
import { anyGraph, layeredGraph, listStageJobs, makeTestSchedule } from '../../support/schedules.js';

/** The baseline, written apart from the scheduler: a stage a level, each longest piece to the emptiest job. */
function levelByLevel(plan: Plan, jobs: number, startup: number, secondsOf: (name: string) => number) {
  const cycleOf = (name: string) => plan.cycles.find(({ members }) => members.includes(name)) ?? name;
  let total = 0;
  for (const units of groupBy(plan.units.values(), (unit) => unit.level).values()) {
    const pieces = [...groupBy(units, ({ name }) => cycleOf(name)).values()].map((piece) =>
      piece.reduce((sum, { name }) => sum + secondsOf(name), 0),
    );
    const loads = new Array(jobs).fill(0);
    for (const piece of pieces.sort((left, right) => right - left))
      loads[loads.indexOf(Math.min(...loads))] += piece;
    total += startup + Math.max(...loads);
  }
  return total;
}

const anyTimes = fc
  .array(fc.integer({ min: 20, max: 600 }), { minLength: 40, maxLength: 40 })
  .map((times) => (name: string) => times[Number(name.slice(1))] as number);
const anyJobs = fc.integer({ min: 1, max: 8 });

test('it is never slower than a stage for each level', () => {
  fc.assert(
    fc.property(
      anyGraph(40),
      anyTimes,
      anyJobs,
      fc.constantFrom(0, 20),
      (graph, secondsOf, maxJobs, startupSeconds) => {
        const plan = makeTestPlan(graph);
        const { seconds } = makeTestSchedule(
          plan,
          { stages: plan.depth, maxJobs, startupSeconds },
          secondsOf,
        );
        expect(seconds).toBeLessThanOrEqual(levelByLevel(plan, maxJobs, startupSeconds, secondsOf));
      },
    ),
  );
});

test('with fewer stages than levels, it is never slower than bands of levels', () => {
  fc.assert(
    fc.property(
      anyGraph(40),
      anyTimes,
      anyJobs,
      fc.integer({ min: 1, max: 4 }),
      (graph, secondsOf, maxJobs, stages) => {
        const limits = { stages, maxJobs, startupSeconds: 20 };
        const { seconds, units } = makeTestSchedule(makeTestPlan(graph), limits, secondsOf);
        expect(seconds).toBeLessThanOrEqual(
          layOutByLevel(
            buildWorkload(units, () => 0, limits),
            limits,
          ).seconds,
        );
      },
    ),
  );
});

test.each([DEFAULT_STAGES, 16])(
  '600 equal packages in 16 levels come within 1.1 of the bound in %i stages',
  (stages) => {
    const random = createSeededRandom();
    for (const extra of [0, 1, 2, 2, 3, 3]) {
      const plan = makeTestPlan(layeredGraph(600, 16, extra, random));
      const longestJobs = listStageJobs(makeTestSchedule(plan, { stages, maxJobs: DEFAULT_MAX_JOBS })).map(
        (jobs) => Math.max(...jobs.map((names) => names.length)),
      );
      expect(plan.depth).toBe(16);
      expect(
        longestJobs.reduce((sum, length) => sum + length) / (600 / DEFAULT_MAX_JOBS),
      ).toBeLessThanOrEqual(1.1);
    }
  },
);

test('a chain stays in one job, as another stage would only add a start-up', () => {
  expect(listStageJobs(makeTestSchedule(makeTestPlan({ a: [], b: ['a'], c: ['b'] })))).toEqual([
    [['a', 'b', 'c']],
  ]);
});

test('a diamond fans out only when its sides outweigh two more start-ups', () => {
  const plan = makeTestPlan({ base: [], left: ['base'], right: ['base'], top: ['left', 'right'] });
  expect(listStageJobs(makeTestSchedule(plan, {}, () => 60))).toEqual([
    [['base']],
    [['left'], ['right']],
    [['top']],
  ]);
  expect(listStageJobs(makeTestSchedule(plan, {}, () => 30))).toEqual([[['base', 'left', 'right', 'top']]]);
});

test('a weak edge does not order the build', () => {
  expect(listStageJobs(makeTestSchedule(makeTestPlan({ a: ['~b'], b: ['~a'] })))).toEqual([[['a'], ['b']]]);
});

test('a chain of 50,000 units needs no deep stack', () => {
  const { stages, batches } = makeTestSchedule(makeTestPlan(layeredGraph(50_000, 50_000, 0)));
  expect(stages.flatMap(({ jobs }) => jobs.map((job) => job.units.length))).toEqual([50_000]);
  expect(batches).toHaveLength(256);
});
