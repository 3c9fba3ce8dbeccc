import { isInside } from '../../common/paths.js';
import type { Reason } from '../affected/affected.js';
import { isFileViewOf } from '../affected/project-family.js';
import type { ProjectReview } from '../gates/review.js';
import type { Plan, PlannedUnit } from '../plan/plan.js';
import { IndependentJobs } from './independent-jobs.js';
import { pathOfUnit, type ScheduledUnit } from './matrix.js';
import { createDurationEstimator, type DurationSources } from './weights.js';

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
    const secondsOf = createDurationEstimator(plan, durations);
    const independentJobs = plan.compiler && new IndependentJobs(plan, secondsOf);
    for (const unit of unitsWithJobs(plan, plans)) {
      total++;
      const reason = select === 'all' ? ALL : affected.get(unit.name);
      if (!reason) continue;
      units.push({
        plan,
        name: unit.name,
        path: pathOfUnit(unit),
        level: unit.level,
        seconds: secondsOf(unit),
        reason,
        independentJobs,
      });
    }
  }
  return { units, total };
}

/** A module gets no job when a project of the same family, such as a workspace, has its folder as packages. */
export function unitsWithJobs(plan: Plan, all: readonly Plan[]): PlannedUnit[] {
  const packageProjects = all.filter((other) => isFileViewOf(other, plan) && other.units.size > 0);
  return [...plan.units.values()].filter(
    (unit) => !packageProjects.some(({ folder }) => isInside(folder, unit.path)),
  );
}
