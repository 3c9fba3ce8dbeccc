import type { Review } from '../analysis/gates/review.js';
import type { PlannedUnit } from '../analysis/plan/plan.js';
import { describeReportOnly } from '../analysis/plan/report-only.js';
import {
  DEFAULT_MAX_JOBS,
  DEFAULT_STAGES,
  DEFAULT_STARTUP_SECONDS,
  type Schedule,
} from '../analysis/stages/matrix.js';
import { makeSchedule } from '../analysis/stages/schedule.js';
import { selectUnits } from '../analysis/stages/selection.js';
import { matchGlobs } from '../common/globs/globs.js';
import { relativePath } from '../common/paths.js';
import type { PlanningContext } from '../projects/planning-context.js';
import { longTaskName } from '../projects/projects.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { baseFromRef } from './base.js';
import { reviewChange } from './review.js';

/** Compares with the base only when the selection needs it. */
export async function planAndSchedule(planning: PlanningContext): Promise<Schedule> {
  const { base, select } = planning.settings;
  const review = await reviewChange(
    planning,
    baseFromRef(planning, select === 'affected' ? base : undefined),
  );
  if (review.comparison.kind === 'unknown') {
    planning.host.warn(`Every unit is selected, as there is no base. ${review.comparison.reason}`);
  }
  const notice = describeReportOnly(review.projects.map(({ plan }) => plan));
  if (notice !== undefined) planning.host.warn(notice);
  return scheduleReview(planning, review);
}

/** One schedule for the selected units of all projects. `timed` gives seconds by task, from other machines. */
export function scheduleReview(
  planning: PlanningContext,
  review: Review,
  timed: ReadonlyMap<string, number> = new Map(),
): Schedule {
  const { snapshot, settings, config, host } = planning;
  host.progress('Scheduling');
  const included = review.projects.filter(({ plan }) => !plan.isReportOnly);
  const { units, total } = selectUnits(included, settings.select, {
    configuredSeconds: configuredDurations(planning, review),
    recordedSeconds: (plan, unit) =>
      plan.stored?.seconds.get(unit) ??
      (timed.size > 0 ? (timed.get(longTaskName(planning, plan, unit)) ?? timed.get(unit)) : undefined),
    sizeOf: (unit) => sizeOf(unit, snapshot),
  });
  return makeSchedule(units, total, {
    stages: settings.stages ?? DEFAULT_STAGES,
    maxJobs: settings.maxJobs ?? DEFAULT_MAX_JOBS,
    startupSeconds: config['startup-seconds'] ?? DEFAULT_STARTUP_SECONDS,
  });
}

/** A unit's exact name wins, and then the last glob that matches its name or path. */
function configuredDurations(
  { config, scope, host }: PlanningContext,
  review: Review,
): (unit: PlannedUnit) => number | undefined {
  const durations = new Map(Object.entries(config.durations ?? {}));
  if (durations.size === 0) return () => undefined;
  const units = review.projects.flatMap(({ plan }) => [...plan.units.values()]);
  const names = new Set(units.map((unit) => unit.name));
  const byGlob = new Map<PlannedUnit, number>();
  for (const [key, seconds] of durations) {
    if (names.has(key)) continue;
    const matches = matchGlobs([key]);
    const matched = units.filter(
      (unit) => matches(unit.name) || matches(relativePath(scope, unit.folder ?? unit.path)),
    );
    for (const unit of matched) byGlob.set(unit, seconds);
    if (matched.length === 0)
      host.warn(`"${key}" under "durations" matches no unit. Correct it or remove it.`);
  }
  return (unit) => durations.get(unit.name) ?? byGlob.get(unit);
}

/** A package that lists only its manifest is measured by its folder. */
function sizeOf({ sources, folder }: PlannedUnit, snapshot: Snapshot): number {
  const files = folder && sources.length <= 1 ? snapshot.filesUnder(folder) : sources;
  return files.reduce((sum, path) => sum + snapshot.size(path), 0);
}
