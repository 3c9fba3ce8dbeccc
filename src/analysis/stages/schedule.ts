// Makes the schedule: builds the workload, searches for its layout, and turns that into named jobs and stages.
import { count } from '../../common/wording.js';
import type { Plan } from '../plan/plan.js';
import { splitByLevel } from './batches.js';
import { type Job, MAX_ENTRIES, type Schedule, type ScheduledUnit, type Stage } from './matrix.js';
import { findLayout } from './search.js';
import {
  buildWorkload,
  computeLowerBoundSeconds,
  estimateWorkSeconds,
  type Limits,
  sumSeconds,
  type Workload,
} from './workload.js';

// GitHub cuts a job's name at 100 characters, and the workflow puts the stage before it.
const NAME_LENGTH = 60;

/** Schedules the selected units, given by project and then in build order, out of `totalUnits`. */
export function makeSchedule(units: readonly ScheduledUnit[], totalUnits: number, limits: Limits): Schedule {
  const { startupSeconds } = limits;
  const positions = new Map(units.map((unit, index) => [unit, index]));
  // Levels come first, because an ecosystem's own order need not put a whole cycle before its dependents.
  const sortInBuildOrder = (left: ScheduledUnit, right: ScheduledUnit): number =>
    left.level - right.level || (positions.get(left) as number) - (positions.get(right) as number);
  const makeJob = (jobUnits: ScheduledUnit[]): Omit<Job, 'id'> => {
    jobUnits.sort(sortInBuildOrder);
    return {
      name: nameJob(jobUnits),
      units: jobUnits,
      seconds: startupSeconds + estimateWorkSeconds(jobUnits),
    };
  };
  // When runners are scarce, the slowest job should start first.
  const sortSlowestFirst = (left: Omit<Job, 'id'>, right: Omit<Job, 'id'>): number =>
    right.seconds - left.seconds ||
    sortInBuildOrder(left.units[0] as ScheduledUnit, right.units[0] as ScheduledUnit);

  const workload = buildWorkload(units, assignKinds(units, limits.stages * limits.maxJobs), limits);
  const listUnits = (nodes: readonly number[]): ScheduledUnit[] =>
    nodes.flatMap((node) => workload.members[node] ?? []);
  const used = findLayout(workload, limits)
    .listStages()
    .map((jobs) => jobs.map(listUnits).filter((jobUnits) => jobUnits.length > 0))
    .filter((jobs) => jobs.length > 0);
  const stages = Array.from({ length: limits.stages }, (_, stage): Stage => {
    const jobs = numberJobs(`stage-${stage + 1}`, (used[stage] ?? []).map(makeJob).sort(sortSlowestFirst));
    return { jobs, seconds: Math.max(0, ...jobs.map((job) => job.seconds)) };
  });
  const independentJobs = workload.members.filter((jobUnits) => jobUnits[0]?.independentJobs);
  const batches = splitByLevel(units, independentJobs, assignKinds(units, MAX_ENTRIES), limits);
  return {
    batches: numberJobs('batch', batches.map(makeJob)),
    stages,
    units,
    totalUnits,
    startupSeconds,
    seconds: sumSeconds(stages),
    lowerBoundSeconds: units.length === 0 ? 0 : startupSeconds + estimateLowerBound(workload, units, limits),
  };
}

/** The workload's bound would count what independent jobs compile twice, which another split might avoid. */
function estimateLowerBound(
  workload: Workload,
  units: readonly ScheduledUnit[],
  { maxJobs }: Limits,
): number {
  if (!units.some((unit) => unit.independentJobs)) return computeLowerBoundSeconds(workload, maxJobs);
  const even = estimateWorkSeconds(units) / maxJobs;
  return units.reduce((slowest, unit) => Math.max(slowest, estimateWorkSeconds([unit])), even);
}

function numberJobs(prefix: string, jobs: readonly Omit<Job, 'id'>[]): Job[] {
  return jobs.map((job, index) => ({ id: `${prefix}-${index + 1}`, ...job }));
}

/** Decides which units may share a job: those of one project, or with too few jobs one ecosystem, or else any. */
function assignKinds(units: readonly ScheduledUnit[], jobs: number): (plan: Plan) => number {
  const plans = [...new Set(units.map((unit) => unit.plan))];
  if (plans.length <= jobs) {
    const numbers = new Map(plans.map((plan, index) => [plan, index]));
    return (plan) => numbers.get(plan) as number;
  }
  const ecosystems = [...new Set(plans.map((plan) => plan.ecosystem))];
  return (plan) => (ecosystems.length <= jobs ? ecosystems.indexOf(plan.ecosystem) : 0);
}

/** Names a job after its slowest unit. In a tie, the unit that is built last wins. */
function nameJob(units: readonly ScheduledUnit[]): string {
  const { name } = units.reduce((slowest, unit) => (unit.seconds >= slowest.seconds ? unit : slowest));
  const characters = [...name];
  const short = characters.length > NAME_LENGTH ? `...${characters.slice(3 - NAME_LENGTH).join('')}` : name;
  return units.length === 1 ? short : `${short} and ${count(units.length - 1, 'other')}`;
}
