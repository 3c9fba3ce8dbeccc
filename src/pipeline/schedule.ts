// This is the main path of `matrix`. It selects the units, estimates their times, and splits them into stages and jobs.
import type { Plan } from '../analysis/plan/plan.js';
import { describeReportOnly } from '../analysis/plan/report-only.js';
import { makeLinkedSchedule } from '../analysis/stages/linked-projects.js';
import {
  DEFAULT_MAX_JOBS,
  DEFAULT_STAGES,
  DEFAULT_STARTUP_SECONDS,
  type Schedule,
} from '../analysis/stages/matrix.js';
import { selectUnits } from '../analysis/stages/selection.js';
import type { PlanningContext } from '../projects/planning-context.js';
import { qualifyTaskName } from '../projects/task-names.js';
import type { ReviewWithTasks } from './affected.js';
import { openBaseAtRef } from './base.js';
import { measureUnit, readConfiguredDurations } from './durations.js';
import { listProblemWarnings } from './plan-warnings.js';
import { reviewChange } from './review.js';

/** Plans and schedules the projects. It compares with the base only when the selection needs that. */
export async function planAndSchedule(planning: PlanningContext): Promise<Schedule> {
  const { base, select } = planning.settings;
  const review = await reviewChange(
    planning,
    openBaseAtRef(planning, select === 'affected' ? base : undefined),
    { skipCrashes: true },
  );
  if (review.comparison.kind === 'unknown') {
    planning.host.warn(`Every unit is selected, as there is no base. ${review.comparison.reason}`);
  }
  const notice = describeReportOnly(review.projects.map(({ plan }) => plan));
  if (notice !== undefined) planning.host.warn(notice);
  const included = review.projects.filter(({ plan }) => !plan.isReportOnly);
  for (const warning of included.flatMap(({ plan }) => listProblemWarnings(plan)))
    planning.host.warn(warning);
  return scheduleReview(planning, review);
}

/** Makes one schedule for all projects. `remoteSeconds` holds how long each task took on other machines. */
export function scheduleReview(
  planning: PlanningContext,
  review: ReviewWithTasks,
  remoteSeconds: ReadonlyMap<string, number> = new Map(),
): Schedule {
  const { snapshot, settings, config, host } = planning;
  host.progress('Scheduling');
  const projects = review.tasks?.taskPlans ?? review.projects.filter(({ plan }) => !plan.isReportOnly);
  const findRemoteSeconds = (plan: Plan, unit: string): number | undefined => {
    if (remoteSeconds.size === 0) return undefined;
    return remoteSeconds.get(qualifyTaskName(planning, plan, unit)) ?? remoteSeconds.get(unit);
  };
  const { units, total } = selectUnits(projects, settings.select, {
    getConfiguredSeconds: readConfiguredDurations(
      planning,
      projects.map(({ plan }) => plan),
    ),
    getRecordedSeconds: (plan, unit) => plan.stored?.seconds.get(unit) ?? findRemoteSeconds(plan, unit),
    measureSize: (unit) => measureUnit(unit, snapshot),
  });
  const limits = {
    stages: settings.stages ?? DEFAULT_STAGES,
    maxJobs: settings.maxJobs ?? DEFAULT_MAX_JOBS,
    startupSeconds: config['startup-seconds'] ?? DEFAULT_STARTUP_SECONDS,
  };
  return makeLinkedSchedule(units, total, limits, review.tasks?.links ?? []);
}
