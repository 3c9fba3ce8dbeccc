// Cargo and Go compile whatever a unit needs. Their jobs therefore need no order, but every job compiles the
// dependencies of its units again. This file splits such units into jobs, as far as that saves time.
import { getOrCreate } from '../../common/collections.js';
import { idsOf } from '../../graph/digraph.js';
import { findReachable } from '../../graph/paths.js';
import type { Plan, PlannedUnit } from '../plan/plan.js';

/** A unit's duration covers compiling and testing it. This share of it is assumed to be compiling. */
const COMPILE_SHARE = 0.5;
/** More jobs are used only when they cut the wall time by this fraction, and by at least one job's start-up. */
const MIN_SAVING = 0.1;

interface TimedUnit {
  readonly name: string;
  readonly seconds: number;
}

interface JobLimits {
  readonly maxJobs: number;
  readonly startupSeconds: number;
}

interface Job<Unit> {
  readonly units: Unit[];
  /** For each node, 1 if the job compiles it already. */
  readonly compiled: Uint8Array;
  seconds: number;
}

export class IndependentJobs {
  /** The nodes are the plan's units, in the order of their ids, and then the external packages. */
  private readonly compileSeconds: number[];
  private readonly dependencies: number[][];
  private readonly neededNodes = new Map<string, Int32Array>();

  constructor(
    private readonly plan: Plan,
    estimateSeconds: (unit: PlannedUnit) => number,
  ) {
    const units = plan.graph.names.map((name) => plan.units.get(name) as PlannedUnit);
    this.compileSeconds = units.map((unit) => COMPILE_SHARE * estimateSeconds(unit));
    this.dependencies = plan.graph.next.map((targets) => [...targets]);
    const externalIds = new Map<string, number>();
    for (const [id, { externalPackages = [] }] of units.entries()) {
      for (const name of externalPackages) {
        const externalId = getOrCreate(externalIds, name, () => {
          this.dependencies.push([]);
          return this.compileSeconds.push(plan.compiler?.secondsPerExternalPackage ?? 0) - 1;
        });
        this.dependencies[id]?.push(externalId);
      }
    }
  }

  /** Returns how long one job takes for these units, with everything that it must compile for them. */
  estimateJobSeconds(units: readonly TimedUnit[]): number {
    const job = this.createJob<TimedUnit>();
    for (const unit of units) this.addToJob(job, unit);
    return job.seconds;
  }

  /** Returns the units of each job. */
  split<Unit extends TimedUnit>(units: readonly Unit[], { maxJobs, startupSeconds }: JobLimits): Unit[][] {
    const alone = new Map(units.map((unit) => [unit, this.estimateJobSeconds([unit])]));
    const slowestFirst = units.toSorted(
      (left, right) => (alone.get(right) as number) - (alone.get(left) as number),
    );
    const findWallTime = (jobs: readonly Job<Unit>[]): number =>
      Math.max(...jobs.map(({ seconds }) => seconds));
    let best = this.fillJobs(slowestFirst, 1);
    for (const count of listJobCounts(Math.min(maxJobs, units.length))) {
      const jobs = this.fillJobs(slowestFirst, count);
      const saving = findWallTime(best) - findWallTime(jobs);
      if (saving >= Math.max(startupSeconds, MIN_SAVING * findWallTime(best))) best = jobs;
    }
    return best.map((job) => job.units).filter((jobUnits) => jobUnits.length > 0);
  }

  /** Assigns each unit to the job that would then end first. That favours a job which has its dependencies already. */
  private fillJobs<Unit extends TimedUnit>(units: readonly Unit[], count: number): Job<Unit>[] {
    const jobs = Array.from({ length: count }, () => this.createJob<Unit>());
    for (const unit of units) {
      const endTimes = jobs.map((job) => job.seconds + this.estimateAddedSeconds(job, unit));
      this.addToJob(jobs[endTimes.indexOf(Math.min(...endTimes))] as Job<Unit>, unit);
    }
    return jobs;
  }

  private createJob<Unit>(): Job<Unit> {
    return { units: [], compiled: new Uint8Array(this.compileSeconds.length), seconds: 0 };
  }

  private addToJob<Unit extends TimedUnit>(job: Job<Unit>, unit: Unit): void {
    job.seconds += this.estimateAddedSeconds(job, unit);
    job.units.push(unit);
    for (const node of this.listNeededNodes(unit.name)) job.compiled[node] = 1;
  }

  private estimateAddedSeconds({ compiled }: Job<unknown>, unit: TimedUnit): number {
    let seconds = (1 - COMPILE_SHARE) * unit.seconds;
    for (const node of this.listNeededNodes(unit.name)) {
      if (!compiled[node]) seconds += this.compileSeconds[node] as number;
    }
    return seconds;
  }

  /** Returns the unit itself and everything that its tests need compiled. */
  private listNeededNodes(name: string): Int32Array {
    return getOrCreate(this.neededNodes, name, () => {
      const { edges } = this.plan.units.get(name) as PlannedUnit;
      const testDependencies = edges.filter(({ kind }) => kind === 'test').map(({ to }) => to);
      return Int32Array.from(
        findReachable(this.dependencies, idsOf(this.plan.graph, [name, ...testDependencies])),
      );
    });
  }
}

/** Returns 2, 3, 4, 6, 9 and so on up to the limit, because trying every count would take too long. */
function listJobCounts(limit: number): number[] {
  const counts: number[] = [];
  for (let count = 2; count < limit; count = Math.floor(count * 1.5)) counts.push(count);
  return limit > 1 ? [...counts, limit] : [];
}
