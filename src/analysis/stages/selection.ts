// Chooses the units that get jobs, and attaches a duration and a reason to each.
import { isInside } from '../../common/paths.js';
import type { Reason } from '../affected/affected.js';
import { isFileViewOf } from '../affected/project-family.js';
import type { ProjectReview } from '../gates/review.js';
import type { Plan, PlannedUnit } from '../plan/plan.js';
import { createDurationEstimator, type DurationSources } from './durations.js';
import { IndependentJobs } from './independent-jobs.js';
import { type ScheduledUnit, showUnitPath } from './matrix.js';

const ALL: Reason = { kind: 'all' };

/** Returns the units to schedule, by project and then in build order, and how many there were to select from. */
export function selectUnits(
  projects: readonly Pick<ProjectReview, 'plan' | 'affected'>[],
  select: 'all' | 'affected',
  durations: DurationSources,
): { units: ScheduledUnit[]; total: number } {
  const plans = projects.map(({ plan }) => plan);
  const units: ScheduledUnit[] = [];
  let total = 0;
  for (const { plan, affected } of projects) {
    const estimateSeconds = createDurationEstimator(plan, durations);
    const independentJobs = plan.compiler && new IndependentJobs(plan, estimateSeconds);
    for (const unit of listUnitsWithJobs(plan, plans)) {
      total++;
      const reason = select === 'all' ? ALL : affected.get(unit.name);
      if (!reason) continue;
      units.push({
        plan,
        name: unit.name,
        path: showUnitPath(unit),
        level: unit.level,
        seconds: estimateSeconds(unit),
        reason,
        independentJobs,
      });
    }
  }
  return { units, total };
}

/** Leaves out the modules that are built as part of another project's packages, such as those of a workspace. */
export function listUnitsWithJobs(plan: Plan, all: readonly Plan[]): PlannedUnit[] {
  const packageProjects = all.filter((other) => isFileViewOf(other, plan) && other.units.size > 0);
  return [...plan.units.values()].filter(
    (unit) => !packageProjects.some(({ folder }) => isInside(folder, unit.path)),
  );
}
