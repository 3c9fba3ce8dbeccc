import type { Plan, PlannedUnit } from '../plan/plan.js';
import type { Reason } from './affected.js';

/** For each unit of the head that the base also has, its name in the base. */
type BaseNames = ReadonlyMap<string, string>;

/**
 * Finds the units that are new, have moved or have other dependencies, whether or not one of their files changed.
 * The base's graph need not be walked: a unit that lost an edge is found here, unless it was deleted.
 */
export function findGraphChanges(base: Plan, head: Plan, baseNames: BaseNames): Map<string, Reason> {
  const reasons = new Map<string, Reason>();
  const keptNames = new Set(baseNames.values());
  for (const unit of head.units.values()) {
    const baseName = baseNames.get(unit.name);
    const before = baseName === undefined ? undefined : base.units.get(baseName);
    if (!before) {
      reasons.set(unit.name, { kind: 'added' });
    } else if (before.name !== unit.name || before.path !== unit.path) {
      reasons.set(unit.name, { kind: 'renamed' });
    } else if (!hasSameDependencies(unit, before, baseNames)) {
      const deleted = [...before.deps, ...before.weakDeps].find((name) => !keptNames.has(name));
      reasons.set(
        unit.name,
        deleted === undefined ? { kind: 'edges' } : { kind: 'removed-dependency', unit: deleted },
      );
    }
  }
  return reasons;
}

function hasSameDependencies(now: PlannedUnit, before: PlannedUnit, baseNames: BaseNames): boolean {
  return (
    areSameUnits(now.deps, before.deps, baseNames) && areSameUnits(now.weakDeps, before.weakDeps, baseNames)
  );
}

function areSameUnits(now: readonly string[], before: readonly string[], baseNames: BaseNames): boolean {
  // `makePlan` lets two plans share a list only when they have the same units, so nothing was renamed.
  if (now === before) return true;
  if (now.length !== before.length) return false;
  // Both lists are sorted, so they are in the same order unless a unit was renamed.
  if (now.every((name, index) => baseNames.get(name) === before[index])) return true;
  const namesBefore = new Set<string | undefined>(before);
  return now.every((name) => namesBefore.has(baseNames.get(name)));
}
