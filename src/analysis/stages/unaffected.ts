// Lists the dependencies that a job needs but that no job builds, because the change did not affect them.
import { groupBy } from '../../common/collections.js';
import type { Plan, PlannedUnit } from '../plan/plan.js';
import type { Job, Schedule, ScheduledUnit } from './matrix.js';

/** The units that selected ones use, at any distance and by any edge, and that no job builds. */
export interface Unaffected {
  /** These are sorted by project, and then with dependencies first. */
  readonly units: readonly { readonly plan: Plan; readonly unit: PlannedUnit }[];
  /** Returns the indexes into `units` of those that the job uses, in ascending order. */
  listIndexesUsedBy(job: Job): number[];
}

export function findUnaffected(schedule: Schedule): Unaffected {
  const units: { plan: Plan; unit: PlannedUnit }[] = [];
  const indexes = new Map<PlannedUnit, number>();
  for (const [plan, selected] of groupBy(schedule.units, (unit) => unit.plan)) {
    if (selected.length === plan.units.size) continue;
    const used = collectWithDependencies(plan, selected);
    for (const { name } of selected) used.delete(plan.units.get(name) as PlannedUnit);
    const inBuildOrder = [...plan.units.values()].filter((unit) => used.has(unit));
    for (const unit of inBuildOrder.sort((left, right) => left.level - right.level)) {
      indexes.set(unit, units.length);
      units.push({ plan, unit });
    }
  }
  if (units.length === 0) return { units, listIndexesUsedBy: () => [] };
  const listIndexesUsedBy = (job: Job): number[] =>
    [...groupBy(job.units, (unit) => unit.plan)]
      .flatMap(([plan, selected]) =>
        [...collectWithDependencies(plan, selected)].flatMap((unit) => indexes.get(unit) ?? []),
      )
      .sort((left, right) => left - right);
  return { units, listIndexesUsedBy };
}

function collectWithDependencies(plan: Plan, starts: readonly ScheduledUnit[]): Set<PlannedUnit> {
  const getUnit = (name: string): PlannedUnit => plan.units.get(name) as PlannedUnit;
  const reached = new Set(starts.map(({ name }) => getUnit(name)));
  for (const { deps, weakDeps } of reached) {
    for (const name of deps) reached.add(getUnit(name));
    for (const name of weakDeps) reached.add(getUnit(name));
  }
  return reached;
}
