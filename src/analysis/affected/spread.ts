import { addTo } from '../../common/collections.js';
import { reversed, targetsOf } from '../../graph/digraph.js';
import type { Plan, PlannedUnit } from '../plan/plan.js';
import type { Affected, Reason } from './affected.js';

/** The reasons found so far in one project, by unit. The first one found stands. */
export type Reasons = Map<string, Reason>;

export function blame(reasons: Reasons, units: Iterable<string>, reason: Reason): void {
  for (const unit of units) if (!reasons.has(unit)) reasons.set(unit, reason);
}

/**
 * Units that stand otherwise in the graph than they did, whether or not a file of theirs changed. This also covers
 * the base's graph: an edge that only the base has starts at one of these units, or at one that is gone.
 */
export function reshapedUnits(base: Plan, head: Plan, baseNames: ReadonlyMap<string, string>): Reasons {
  const reasons: Reasons = new Map();
  const kept = new Set(baseNames.values());
  const isSame = (now: readonly string[], before: readonly string[]): boolean => {
    if (now.length !== before.length) return false;
    if (now.every((name, at) => baseNames.get(name) === before[at])) return true;
    const former = new Set<string | undefined>(before);
    return now.every((name) => former.has(baseNames.get(name)));
  };
  for (const unit of head.units.values()) {
    const formerName = baseNames.get(unit.name);
    const former = formerName === undefined ? undefined : base.units.get(formerName);
    if (!former) reasons.set(unit.name, { kind: 'added' });
    else if (former.name !== unit.name || former.path !== unit.path)
      reasons.set(unit.name, { kind: 'renamed' });
    else if (!isSame(unit.deps, former.deps) || !isSame(unit.weakDeps, former.weakDeps)) {
      const gone = [...former.deps, ...former.weakDeps].find((name) => !kept.has(name));
      const isDeleted = gone !== undefined;
      reasons.set(unit.name, isDeleted ? { kind: 'removed-dependency', unit: gone } : { kind: 'edges' });
    }
  }
  return reasons;
}

/** Adds all that depend on the units in `reasons`, by strong or weak edges, each by a shortest way. */
export function spread(plan: Plan, reasons: Reasons): void {
  if (reasons.size === 0 || reasons.size === plan.units.size) return;
  const { names, ids, next } = plan.graph;
  const users = reversed(next);
  const weakUsers = new Map<string, string[]>();
  for (const unit of plan.units.values())
    for (const target of unit.weakDeps) addTo(weakUsers, target, unit.name);
  // A map's iterator also visits what is added on the way, which makes this a breadth-first search.
  for (const unit of reasons.keys()) {
    const strongUsers = targetsOf(users, ids.get(unit) as number).map((user) => names[user] as string);
    blame(reasons, strongUsers.concat(weakUsers.get(unit) ?? []), { kind: 'dependency', unit });
  }
}

/** Spreads within each project, and from a unit to those of other projects that have one of its files as an input. */
export function spreadAcross(projects: readonly { plan: Plan; reasons: Reasons }[]): Affected[] {
  for (const { plan, reasons } of projects) spread(plan, reasons);
  for (let isGrowing = projects.length > 1; isGrowing; ) {
    isGrowing = false;
    const stale = new Map<string, { plan: Plan; unit: string }>();
    for (const { plan, reasons } of projects.filter(({ plan }) => plan.grain === 'file')) {
      for (const unit of reasons.keys())
        stale.set((plan.units.get(unit) as PlannedUnit).path, { plan, unit });
    }
    for (const { plan, reasons } of stale.size > 0 ? projects : []) {
      const known = reasons.size;
      for (const { name, inputs } of plan.units.values()) {
        const used = inputs?.map((input) => stale.get(input)).find((found) => found && found.plan !== plan);
        if (used) blame(reasons, [name], { kind: 'dependency', unit: used.unit });
      }
      if (reasons.size === known) continue;
      spread(plan, reasons);
      isGrowing = true;
    }
  }
  return projects.map(({ plan, reasons }) => inBuildOrder(plan, reasons));
}

function inBuildOrder(plan: Plan, reasons: Reasons): Affected {
  const affected: Reasons = new Map();
  for (const name of plan.units.keys()) {
    const reason = reasons.get(name);
    if (reason) affected.set(name, reason);
  }
  return affected;
}
