// Builds the JSON that `buildplan matrix --json` prints and the library's `matrix` returns.
import { describeReason, type Reason } from '../../analysis/affected/affected.js';
import type { Plan } from '../../analysis/plan/plan.js';
import {
  buildMatrix,
  type Job,
  type Matrix,
  type Schedule,
  showUnitPath,
} from '../../analysis/stages/matrix.js';
import { findUnaffected } from '../../analysis/stages/unaffected.js';
import { showFolder } from '../../common/paths.js';

export interface JobUnitJson {
  readonly name: string;
  /** Its folder or file, relative to the repository's root. */
  readonly path: string;
  /** The project's folder; `.` for the root. */
  readonly project: string;
  readonly ecosystem: string;
}

export interface JobJson {
  readonly seconds: number;
  /** In build order. */
  readonly units: readonly (JobUnitJson & { seconds: number; reason: Reason & { message: string } })[];
  /** Which of the plan's `unaffected` must be in place, as indexes, in build order. Many jobs need the same ones. */
  readonly unaffected: readonly number[];
}

export interface MatrixJson {
  readonly version: 1;
  readonly matrix: Matrix;
  readonly stages: readonly Matrix[];
  readonly estimate: { seconds: number; lowerBoundSeconds: number; startupSeconds: number };
  /** Every entry of `matrix` and `stages`, by id. */
  readonly jobs: Readonly<Record<string, JobJson>>;
  /** The units that a job depends on and no job builds. */
  readonly unaffected: readonly JobUnitJson[];
}

export function toMatrixJson(schedule: Schedule): MatrixJson {
  const jobs = [...schedule.batches, ...schedule.stages.flatMap((stage) => stage.jobs)];
  const unaffected = findUnaffected(schedule);
  return {
    version: 1,
    matrix: buildMatrix(schedule.batches),
    stages: schedule.stages.map((stage) => buildMatrix(stage.jobs)),
    estimate: {
      seconds: roundSeconds(schedule.seconds),
      lowerBoundSeconds: roundSeconds(schedule.lowerBoundSeconds),
      startupSeconds: schedule.startupSeconds,
    },
    jobs: Object.fromEntries(jobs.map((job) => [job.id, toJobJson(job, unaffected.listIndexesUsedBy(job))])),
    unaffected: unaffected.units.map(({ plan, unit }) => toUnitJson(plan, unit.name, showUnitPath(unit))),
  };
}

function toJobJson(job: Job, unaffected: readonly number[]): JobJson {
  return {
    seconds: roundSeconds(job.seconds),
    units: job.units.map(({ plan, name, path, seconds, reason }) => ({
      ...toUnitJson(plan, name, path),
      seconds: roundSeconds(seconds),
      reason: { ...reason, message: describeReason(reason) },
    })),
    unaffected,
  };
}

function toUnitJson(plan: Plan, name: string, path: string): JobUnitJson {
  return { name, path, project: showFolder(plan.folder), ecosystem: plan.ecosystem };
}

function roundSeconds(seconds: number): number {
  return Math.round(seconds * 1000) / 1000;
}
