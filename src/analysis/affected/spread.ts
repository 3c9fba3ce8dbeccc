// Spreads a change from the units that it touched to all the units that depend on them.
import { addTo } from '../../common/collections.js';
import { reversed, targetsOf } from '../../graph/digraph.js';
import type { ProjectScan } from '../../model/scanned-inputs.js';
import type { Plan, PlannedUnit } from '../plan/plan.js';
import type { Affected, Reason } from './affected.js';

/** The affected units of one project, as they are being found. A unit keeps the first reason that it is given. */
export class AffectedUnits {
  private readonly reasons = new Map<string, Reason>();
  /** The affected units whose dependents are affected too. The others were reached only by a `test` edge. */
  private readonly spreading = new Set<string>();
  private scan: ProjectScan = new Map();
  /** Spreading again finds nothing new until more units are marked or more dependencies are known. */
  private countWhenLastSpread = 0;

  constructor(readonly plan: Plan) {}

  get isEveryUnitAffected(): boolean {
    return this.spreading.size === this.plan.units.size;
  }

  /** The affected units whose change reaches their dependents. */
  get spreadingUnits(): ReadonlySet<string> {
    return this.spreading;
  }

  isReachedOnlyByTests(unit: string): boolean {
    return this.reasons.has(unit) && !this.spreading.has(unit);
  }

  findReason(unit: string): Reason | undefined {
    return this.reasons.get(unit);
  }

  /** Names that are not in the plan, such as those of deleted units, are ignored. */
  markAffected(units: Iterable<string>, reason: Reason): void {
    for (const unit of units) {
      if (this.plan.units.has(unit)) this.markSpreading(unit, reason);
    }
  }

  /** Marks units whose tests alone are affected, so that the change does not reach their dependents. */
  markTestsAffected(units: Iterable<string>, reason: Reason): void {
    for (const unit of units) {
      if (this.plan.units.has(unit) && !this.reasons.has(unit)) this.reasons.set(unit, reason);
    }
  }

  /** From now on, a change also spreads along the undeclared dependencies that the scan found. */
  addUndeclaredDependencies(scan: ProjectScan): void {
    this.scan = scan;
    if (scan.size > 0) this.countWhenLastSpread = 0;
  }

  /** Marks every unit that depends on an affected one, each by a shortest path. */
  spread(): void {
    if (this.spreading.size === this.countWhenLastSpread || this.isEveryUnitAffected) return;
    const { names, ids, next } = this.plan.graph;
    const strongDependents = reversed(next);
    const { weakDependents, testDependents } = this.indexOtherDependents();
    // A set's iterator also visits what is added on the way, which makes this a breadth-first search.
    for (const unit of this.spreading) {
      const reason: Reason = { kind: 'dependency', unit };
      targetsOf(strongDependents, ids.get(unit) as number).forEach((id) => {
        this.markSpreading(names[id] as string, reason);
      });
      weakDependents.get(unit)?.forEach((dependent) => {
        this.markSpreading(dependent, reason);
      });
      if (testDependents.size > 0) this.markTestsAffected(testDependents.get(unit) ?? [], reason);
    }
    this.countWhenLastSpread = this.spreading.size;
  }

  listInBuildOrder(): Affected {
    const affected = new Map<string, Reason>();
    for (const name of this.plan.units.keys()) {
      const reason = this.reasons.get(name);
      if (reason) affected.set(name, reason);
    }
    return affected;
  }

  private markSpreading(unit: string, reason: Reason): void {
    if (this.spreading.has(unit)) return;
    this.spreading.add(unit);
    if (!this.reasons.has(unit)) this.reasons.set(unit, reason);
  }

  private indexOtherDependents(): Record<'weakDependents' | 'testDependents', Map<string, string[]>> {
    const weakDependents = new Map<string, string[]>();
    const testDependents = new Map<string, string[]>();
    this.plan.units.forEach(({ name, edges }) => {
      edges.forEach(({ to, kind }) => {
        if (kind !== 'load') addTo(kind === 'test' ? testDependents : weakDependents, to, name);
      });
      for (const used of this.scan.get(name)?.undeclaredDependencies ?? []) addTo(weakDependents, used, name);
    });
    return { weakDependents, testDependents };
  }
}

/** Spreads within each project, and from a module to the units of other projects that have its file as an input. */
export function spreadAcrossProjects(projects: readonly AffectedUnits[]): void {
  for (const project of projects) project.spread();
  let isGrowing = projects.length > 1;
  while (isGrowing) {
    const modules = indexAffectedModules(projects);
    isGrowing = false;
    for (const project of projects) {
      if (markImporters(project, modules)) isGrowing = true;
    }
  }
}

type ModulesByPath = ReadonlyMap<string, { readonly plan: Plan; readonly unit: string }>;

function indexAffectedModules(projects: readonly AffectedUnits[]): ModulesByPath {
  const modules = new Map<string, { plan: Plan; unit: string }>();
  for (const { plan, spreadingUnits } of projects) {
    if (plan.grain !== 'file') continue;
    for (const unit of spreadingUnits)
      modules.set((plan.units.get(unit) as PlannedUnit).path, { plan, unit });
  }
  return modules;
}

/** Returns true when it marked a unit that was not affected before. */
function markImporters(project: AffectedUnits, modules: ModulesByPath): boolean {
  if (modules.size === 0) return false;
  const countBefore = project.spreadingUnits.size;
  for (const { name, inputs = [] } of project.plan.units.values()) {
    const used = inputs
      .map((input) => modules.get(input))
      .find((found) => found && found.plan !== project.plan);
    if (used) project.markAffected([name], { kind: 'dependency', unit: used.unit });
  }
  if (project.spreadingUnits.size === countBefore) return false;
  project.spread();
  return true;
}
