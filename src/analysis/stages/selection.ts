import { isInside } from '../../common/paths.js';
import type { Reason } from '../affected/affected.js';
import { isFileViewOf } from '../affected/project-family.js';
import type { ProjectReview } from '../gates/review.js';
import type { Plan, PlannedUnit } from '../plan/plan.js';
import { pathOfUnit, type ScheduledUnit } from './matrix.js';
import { createDurationEstimator, type DurationSources } from './weights.js';

const ALL: Reason = { kind: 'all' };

/** The units to schedule, by project and then in build order, and how many there were to select from. */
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
      });
    }
  }
  return { units, total };
}

/** Files give way to a project of the same family that sees their folder as packages. */
export function unitsWithJobs(plan: Plan, all: readonly Plan[]): PlannedUnit[] {
  const rivals = all.filter((other) => isFileViewOf(other, plan) && other.units.size > 0);
  return [...plan.units.values()].filter((unit) => !rivals.some(({ folder }) => isInside(folder, unit.path)));
}
