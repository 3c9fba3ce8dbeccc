import type { Review } from '../../analysis/gates/review.js';
import type { Schedule } from '../../analysis/stages/matrix.js';
import { isRecord } from '../../common/collections.js';
import { InputError } from '../../common/errors.js';
import { type JobJson, type JobUnitJson, type MatrixJson, toMatrixJson } from './matrix-json.js';
import { type PlanJson, toPlanJson } from './plan-json.js';

/** Workflows find the file under this name in the artifact that carries it. */
export const PLAN_FILE_NAME = 'plan.json';

/** What `plan --json` and `matrix --json` print, in one object. */
export type PlanFile = PlanJson & MatrixJson;

export function buildPlanFile(review: Review, schedule: Schedule): PlanFile {
  const plans = review.projects.filter(({ status }) => status !== 'removed').map(({ plan }) => plan);
  return { ...toPlanJson(review.root, plans), ...toMatrixJson(schedule) };
}

/** A job with its unaffected dependencies written out. */
export interface PlannedJob extends Omit<JobJson, 'unaffected'> {
  readonly unaffected: readonly JobUnitJson[];
}

/** Reads one job from the parsed content of a plan file. `path` is used in errors. */
export function findJobInPlanFile(content: unknown, id: string, path: string): PlannedJob {
  if (!isRecord(content) || content.version !== 1 || !isRecord(content.jobs)) {
    throw new InputError('this is not a plan file of version 1. Plan and build with the same buildplan.', {
      path,
    });
  }
  const { jobs, unaffected } = content as unknown as MatrixJson;
  const job = Object.hasOwn(jobs, id) ? jobs[id] : undefined;
  if (!Array.isArray(job?.units) || !Array.isArray(job.unaffected) || !Array.isArray(unaffected)) {
    const advice = 'Use the plan file of the run that made the matrix.';
    throw new InputError(`there is no job "${id}". ${advice}`, { path });
  }
  return { ...job, unaffected: job.unaffected.flatMap((index) => unaffected[index] ?? []) };
}
