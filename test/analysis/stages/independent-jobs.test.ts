import { expect, test } from 'vitest';
import { makeSchedule } from '../../../src/analysis/stages/schedule.js';
import { selectUnits } from '../../../src/analysis/stages/selection.js';
import { makeTestPlan } from '../../support/graphs.js';

const compiler = { secondsPerUnit: 1, bytesPerSecond: 1, secondsPerExternalPackage: 1 };

function schedule(dependencies, seconds, selected = Object.keys(dependencies)) {
  const affected = new Map(selected.map((name) => [name, { kind: 'all' }]));
  const durations = {
    getConfiguredSeconds: ({ name }) => seconds[name],
    getRecordedSeconds: () => undefined,
    measureSize: () => 0,
  };
  const { units, total } = selectUnits(
    [{ plan: makeTestPlan(dependencies, { compiler }), affected }],
    'affected',
    durations,
  );
  const { stages, batches } = makeSchedule(units, total, { stages: 3, maxJobs: 4, startupSeconds: 20 });
  const describeJobs = (jobs) =>
    jobs.map((job) => `${job.units.map(({ name }) => name)} ${job.seconds}`).sort();
  expect(stages.slice(1).flatMap(({ jobs }) => jobs)).toEqual([]);
  expect(describeJobs(batches)).toEqual(describeJobs(stages[0].jobs));
  return describeJobs(batches);
}

test('slow units run side by side in the first stage, and each job counts the dependency that it compiles', () => {
  expect(schedule({ a: ['base'], b: ['base'], base: [] }, { a: 600, b: 600, base: 100 }, ['a', 'b'])).toEqual(
    ['a 670', 'b 670'],
  );
});

test('units stay in one job when compiling their common dependency takes most of the time', () => {
  expect(schedule({ a: ['base'], b: ['base'], base: [] }, { a: 40, b: 40, base: 2000 }, ['a', 'b'])).toEqual([
    'a,b 1100',
  ]);
});

test('little work is not worth a second job', () => {
  expect(schedule({ a: [], b: [], c: ['a'] }, { a: 5, b: 5, c: 5 })).toEqual(['a,b,c 35']);
});
