import { count } from '../../common/wording.js';
import type { Plan } from '../plan/plan.js';
import { splitByLevel } from './batches.js';
import { type Job, MAX_ENTRIES, type Schedule, type ScheduledUnit, type Stage } from './matrix.js';
import { findLayout } from './search.js';
import { type Limits, leastWorkSeconds, totalSeconds, workloadOf } from './workload.js';

// GitHub cuts a job's name at 100 characters, and the workflow puts the stage before it.
const NAME_LENGTH = 60;

/** Schedules the selected units, given by project and then in build order, out of `totalUnits`. */
export function makeSchedule(units: readonly ScheduledUnit[], totalUnits: number, limits: Limits): Schedule {
  const { startupSeconds } = limits;
  const places = new Map(units.map((unit, at) => [unit, at]));
  // By level first: an ecosystem's own order need not put a whole cycle before its users.
  const inOrder = (left: ScheduledUnit, right: ScheduledUnit): number =>
    left.level - right.level || (places.get(left) as number) - (places.get(right) as number);
  const jobOf = (own: ScheduledUnit[]): Omit<Job, 'id'> => {
    own.sort(inOrder);
    return { name: nameOf(own), units: own, seconds: startupSeconds + totalSeconds(own) };
  };
  // Where runners are scarce, the slowest job should get the first.
  const slowestFirst = (left: Omit<Job, 'id'>, right: Omit<Job, 'id'>): number =>
    right.seconds - left.seconds || inOrder(left.units[0] as ScheduledUnit, right.units[0] as ScheduledUnit);

  const workload = workloadOf(units, kindsWithin(units, limits.stages * limits.maxJobs));
  const unitsOf = (nodes: readonly number[]): ScheduledUnit[] =>
    nodes.flatMap((node) => workload.members[node] ?? []);
  const used = findLayout(workload, limits)
    .stages()
    .map((jobs) => jobs.map(unitsOf).filter((own) => own.length > 0))
    .filter((jobs) => jobs.length > 0);
  const stages = Array.from({ length: limits.stages }, (_, stage): Stage => {
    const jobs = numbered(`stage-${stage + 1}`, (used[stage] ?? []).map(jobOf).sort(slowestFirst));
    return { jobs, seconds: Math.max(0, ...jobs.map((job) => job.seconds)) };
  });
  const batches = splitByLevel(units, kindsWithin(units, MAX_ENTRIES), limits);
  return {
    batches: numbered('batch', batches.map(jobOf)),
    stages,
    units,
    totalUnits,
    startupSeconds,
    seconds: totalSeconds(stages),
    lowerBoundSeconds: units.length === 0 ? 0 : startupSeconds + leastWorkSeconds(workload, limits.maxJobs),
  };
}

function numbered(prefix: string, jobs: readonly Omit<Job, 'id'>[]): Job[] {
  return jobs.map((job, at) => ({ id: `${prefix}-${at + 1}`, ...job }));
}

/** What may share a job: one project, or if there are more projects than jobs one ecosystem, or else anything. */
function kindsWithin(units: readonly ScheduledUnit[], jobs: number): (plan: Plan) => number {
  const plans = [...new Set(units.map((unit) => unit.plan))];
  if (plans.length <= jobs) {
    const numbers = new Map(plans.map((plan, at) => [plan, at]));
    return (plan) => numbers.get(plan) as number;
  }
  const ecosystems = [...new Set(plans.map((plan) => plan.ecosystem))];
  return (plan) => (ecosystems.length <= jobs ? ecosystems.indexOf(plan.ecosystem) : 0);
}

/** After its slowest unit; of equals, the last built. */
function nameOf(units: readonly ScheduledUnit[]): string {
  const { name } = units.reduce((slowest, unit) => (unit.seconds >= slowest.seconds ? unit : slowest));
  const characters = [...name];
  const short = characters.length > NAME_LENGTH ? `...${characters.slice(3 - NAME_LENGTH).join('')}` : name;
  return units.length === 1 ? short : `${short} and ${count(units.length - 1, 'other')}`;
}
