import fc from 'fast-check';
import type { Plan } from '../../src/analysis/plan/plan.js';
import { DEFAULT_STARTUP_SECONDS, type Job, type Schedule } from '../../src/analysis/stages/matrix.js';
import { createSeededRandom } from '../../src/analysis/stages/random.js';
import { makeSchedule } from '../../src/analysis/stages/schedule.js';
import type { Limits } from '../../src/analysis/stages/workload.js';

export type Dependencies = Record<string, string[]>;

/** Graphs for `makeTestPlan`. Most edges lead down; some lead back and make cycles, and some are weak. */
export function anyGraph(mostUnits = 24): fc.Arbitrary<Dependencies> {
  const edge = fc.record({ to: fc.nat(999), sort: fc.nat(11) });
  return fc
    .array(fc.array(edge, { maxLength: 3 }), { minLength: 1, maxLength: mostUnits, size: 'max' })
    .map((lists) =>
      Object.fromEntries(
        lists.map((edges, index) => [
          `u${index}`,
          edges.flatMap(({ to, sort }) => {
            if (sort > 9) return `${sort === 10 ? '~' : ''}u${to % lists.length}`;
            return index > 0 ? `u${to % index}` : [];
          }),
        ]),
      ),
    );
}

/** Levels of even width. Each unit needs one of the level below, and up to `extra` more from any lower level. */
export function layeredGraph(units: number, levels: number, extra: number, random = createSeededRandom()) {
  const start = (level: number) => Math.floor((level * units) / levels);
  const between = (low: number, high: number) => low + Math.floor(random() * (high - low));
  const graph: Dependencies = {};
  for (let level = 0; level < levels; level++) {
    const dependency = (index: number) => `u${between(index === 0 ? start(level - 1) : 0, start(level))}`;
    for (let unit = start(level); unit < start(level + 1); unit++) {
      const length = level === 0 ? 0 : 1 + between(0, extra + 1);
      graph[`u${unit}`] = Array.from({ length }, (_, index) => dependency(index));
    }
  }
  return graph;
}

/** The names that `start` reaches by one or more edges, found without the code under test. */
export function reachedFrom(graph: Dependencies, start: string, edges: 'strong' | 'all') {
  const targetsOf = (name: string) =>
    (graph[name] ?? [])
      .filter((to) => edges === 'all' || !to.startsWith('~'))
      .map((to) => to.replace('~', ''));
  const reached = new Set(targetsOf(start));
  for (const name of reached) for (const target of targetsOf(name)) reached.add(target);
  return reached;
}

/** `secondsOf` returns a unit's time, or `undefined` to leave it unselected. */
export function makeTestSchedule(
  plans: Plan | Plan[],
  limits: Partial<Limits> = {},
  secondsOf: (name: string) => number | undefined = () => 60,
) {
  const all = [plans].flat().flatMap((plan) => [...plan.units.values()].map((unit) => ({ plan, unit })));
  const units = all.flatMap(({ plan, unit: { name, path, level } }) => {
    const seconds = secondsOf(name);
    return seconds === undefined
      ? []
      : { plan, name, path, level, seconds, reason: { kind: 'all' } as const };
  });
  return makeSchedule(units, all.length, {
    stages: 6,
    maxJobs: 8,
    startupSeconds: DEFAULT_STARTUP_SECONDS,
    ...limits,
  });
}

export const namesIn = (job: Job) => job.units.map((unit) => unit.name);

/** The names in each job of each stage that is used. */
export const listStageJobs = ({ stages }: Schedule) =>
  stages.filter(({ jobs }) => jobs.length > 0).map(({ jobs }) => jobs.map(namesIn));
