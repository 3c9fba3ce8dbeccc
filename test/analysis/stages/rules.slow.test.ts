import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildMatrix, type Job } from '../../../src/analysis/stages/matrix.js';
import { groupBy } from '../../../src/common/collections.js';
import { makeTestPlan } from '../../support/graphs.js';
import { anyGraph, listStageJobs, makeTestSchedule, namesIn, reachedFrom } from '../../support/schedules.js';

const anyLimits = fc.record({
  stages: fc.integer({ min: 1, max: 7 }),
  maxJobs: fc.integer({ min: 1, max: 6 }),
  startupSeconds: fc.constantFrom(0, 20, 200),
});
const anyTime = fc.constantFrom(0, 0.1, 30, 60, 61.5, 900, undefined);

/** Up to three projects with the same unit names, where some units are not selected. */
const anyCase = fc
  .record({
    graphs: fc.array(anyGraph(), { minLength: 1, maxLength: 3 }),
    limits: anyLimits,
    times: fc.array(anyTime, { minLength: 24, maxLength: 24 }),
  })
  .map(({ graphs, limits, times }) => ({
    graphs,
    limits,
    secondsOf: (name: string) => times[Number(name.slice(1))],
  }));

type Case = typeof anyCase extends fc.Arbitrary<infer Value> ? Value : never;

function run({ graphs, limits, secondsOf }: Case) {
  return makeTestSchedule(
    graphs.map((graph, index) => makeTestPlan(graph, { folder: String(index) })),
    limits,
    secondsOf,
  );
}

function holds(rule: (schedule: ReturnType<typeof run>, given: Case) => void, numRuns = 100) {
  fc.assert(
    fc.property(anyCase, (given) => rule(run(given), given)),
    { numRuns },
  );
}

const keysIn = (jobs: readonly Job[]) =>
  jobs.flatMap((job) => job.units.map(({ plan, name }) => `${plan.folder} ${name}`));
const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

test('every selected unit is built once in the stages and once in the batches', () => {
  holds(({ stages, batches }, { graphs, secondsOf }) => {
    const selected = graphs.flatMap((graph, index) =>
      Object.keys(graph).flatMap((name) => (secondsOf(name) === undefined ? [] : `${index} ${name}`)),
    );
    expect(keysIn(stages.flatMap(({ jobs }) => jobs)).sort()).toEqual(selected.sort());
    expect(keysIn(batches).sort()).toEqual(selected);
  });
});

test('there are K stages of at most J jobs, the unused ones last, and ids are unique', () => {
  holds(({ stages, batches }, { limits }) => {
    const widths = stages.map(({ jobs }) => jobs.length);
    expect(widths).toHaveLength(limits.stages);
    expect(Math.max(...widths)).toBeLessThanOrEqual(limits.maxJobs);
    expect(widths.join(' ')).not.toMatch(/\b0 [1-9]/);
    const jobs = [...batches, ...stages.flatMap((stage) => stage.jobs)];
    expect(new Set(jobs.map((job) => job.id)).size).toBe(jobs.length);
    expect(jobs.filter((job) => job.units.length === 0)).toEqual([]);
  });
});

test('dependencies come first, also through unselected units, and a cycle stays in one job', () => {
  holds(({ stages, batches }, { graphs }) => {
    const places = stages.flatMap(({ jobs }, stage) =>
      jobs.flatMap((job) => job.units.map((unit, index) => ({ unit, stage, job, index }))),
    );
    const batchOf = new Map(batches.flatMap((job) => job.units.map((unit) => [unit, job.id])));
    const violations = [...groupBy(places, ({ unit }) => unit.plan)].flatMap(([plan, own]) => {
      const graph = graphs[Number(plan.folder)] ?? {};
      const needs = new Map(own.map((place) => [place, reachedFrom(graph, place.unit.name, 'strong')]));
      return own.flatMap((user) =>
        own
          .filter((used) => used !== user && needs.get(user)?.has(used.unit.name))
          .filter((used) =>
            needs.get(used)?.has(user.unit.name)
              ? used.job !== user.job || batchOf.get(used.unit) !== batchOf.get(user.unit)
              : !(used.stage < user.stage || (used.job === user.job && used.index < user.index)),
          )
          .map((used) => `${user.unit.name} -> ${used.unit.name}`),
      );
    });
    expect(violations).toEqual([]);
  }, 300);
});

test('the time is the sum of the slowest jobs, and never beats the lower bound', () => {
  holds(({ stages, seconds, lowerBoundSeconds }, { limits }) => {
    const timeOf = (job: Job) => limits.startupSeconds + sum(job.units.map((unit) => unit.seconds));
    expect(seconds).toBeCloseTo(sum(stages.map(({ jobs }) => Math.max(0, ...jobs.map(timeOf)))));
    expect(seconds).toBeGreaterThanOrEqual(lowerBoundSeconds - 1e-6);
  });
});

test('a job holds one project unless the projects outnumber all jobs', () => {
  holds(({ stages, batches, units }, { limits }) => {
    const projectsIn = (own: typeof units) => new Set(own.map(({ plan }) => plan)).size;
    const hasRoom = projectsIn(units) <= limits.stages * limits.maxJobs;
    const stageJobs = hasRoom ? stages.flatMap(({ jobs }) => jobs) : [];
    for (const job of [...batches, ...stageJobs]) expect(projectsIn(job.units)).toBe(1);
  });
});

test('no job is started for less work than starting costs, unless it is alone with its project', () => {
  holds(({ stages }, { limits, graphs, secondsOf }) => {
    fc.pre(graphs.length <= limits.stages * limits.maxJobs && secondsOf('u0') !== undefined);
    for (const { jobs } of stages) {
      const shared = [...groupBy(jobs, (job) => job.units[0]?.plan).values()].filter((own) => own.length > 1);
      for (const job of shared.flat()) expect(job.seconds).toBeGreaterThan(2 * limits.startupSeconds - 1e-6);
    }
  });
});

test('the order in which units and edges are read changes nothing', () => {
  holds((schedule, given) => {
    const graphs = given.graphs.map((graph) =>
      Object.fromEntries(
        Object.entries(graph)
          .map(([name, targets]) => [name, targets.toReversed()])
          .reverse(),
      ),
    );
    const again = run({ ...given, graphs });
    expect(listStageJobs(again)).toEqual(listStageJobs(schedule));
    expect(buildMatrix(again.batches)).toEqual(buildMatrix(schedule.batches));
  }, 50);
});

test('a batch holds one level, and batches rise by level', () => {
  holds(({ batches }) => {
    const levels = batches.map((job) => [...new Set(job.units.map((unit) => unit.level))]);
    expect(levels.flat()).toHaveLength(batches.length);
    expect(levels.flat()).toEqual(levels.flat().sort((left, right) => left - right));
  });
});

test('with more than 256 levels, neighbours share a batch', () => {
  const names = Array.from({ length: 700 }, (_, index) => `u${index}`);
  const { batches } = makeTestSchedule(
    makeTestPlan(Object.fromEntries(names.map((name, index) => [name, [`u${index - 1}`]]))),
  );
  expect(batches).toHaveLength(256);
  expect(batches.flatMap(namesIn)).toEqual(names);
});

test('more projects than jobs share jobs by ecosystem, and then freely', () => {
  const plans = Array.from({ length: 300 }, (_, index) =>
    makeTestPlan({ a: [] }, { folder: `apps/${index}`, ecosystem: index % 2 ? 'odd' : 'even' }),
  );
  const entriesWith = (maxJobs: number) =>
    buildMatrix(makeTestSchedule(plans, { stages: 1, maxJobs }).stages[0]?.jobs ?? []).include.map(
      ({ project, ecosystem, units }) => [project, ecosystem, units.length],
    );
  expect(entriesWith(2)).toEqual([
    ['apps', 'even', 150],
    ['apps', 'odd', 150],
  ]);
  expect(entriesWith(1)).toEqual([['apps', 'mixed', 300]]);
  expect(makeTestSchedule(plans).batches.length).toBeLessThanOrEqual(256);
});

test('a job is named after its slowest unit, within the length that GitHub shows', () => {
  const long = `${'deep/'.repeat(30)}slow`;
  const { stages } = makeTestSchedule(
    makeTestPlan({ a: [], [long]: ['a'], z: [long] }),
    {},
    (name) => name.length,
  );
  expect(stages[0]?.jobs[0]?.name).toMatch(/^\.\.\..{53}slow and 2 others$/);
});
