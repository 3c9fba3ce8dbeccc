// The JSON that `buildplan plan --json` prints and the library's `plan` returns.
import { resolve } from 'node:path';
import { type Cycle, isIncomplete, type Plan, unitsByLevel } from '../../analysis/plan/plan.js';
import { relativePath } from '../../common/paths.js';
import type { ExternalPackage, ForeignModule, ImportCounts, Problem } from '../../model/graph.js';

export interface UnitJson {
  readonly name: string;
  readonly path: string;
  readonly sources: readonly string[];
  readonly deps: readonly string[];
  readonly weakDeps: readonly string[];
  readonly hasMain: boolean;
  readonly cached: boolean;
}

/** Says how far the result for a project can be relied on. */
export interface CoverageJson {
  /** The project fails no gate and gets no jobs, because the `ecosystem` setting does not name it. */
  readonly reportOnly?: true | undefined;
  /** Set where the ecosystem counts its imports. */
  readonly imports?: ImportCounts | undefined;
  /** So many imports are unresolved that cycles and affected units may be missing. */
  readonly incomplete?: true | undefined;
}

export interface BatchJson {
  readonly level: number;
  readonly count: number;
  readonly units: readonly string[];
  /** An older name for `units`. */
  readonly modules: readonly string[];
}

/** Relative paths are relative to `root`. */
export interface ProjectPlanJson extends CoverageJson {
  readonly ecosystem: string;
  readonly root: string;
  readonly srcDirs: readonly string[];
  readonly useCached: boolean;
  readonly roots: readonly string[];
  readonly foreignModules: readonly ForeignModule[];
  readonly packageBuildOrder: readonly ExternalPackage[];
  readonly buildOrder: readonly UnitJson[];
  readonly parallelBatches: readonly BatchJson[];
  readonly cycles: readonly Cycle[];
  readonly problems: readonly Problem[];
  readonly totalUnits: number;
  readonly unitsToBuild: number;
  /** The number of external packages. */
  readonly totalPackages: number;
  /** An older name for `totalUnits`. */
  readonly totalModules: number;
  /** An older name for `unitsToBuild`. */
  readonly modulesToBuild: number;
  readonly parallelLevels: number;
}

export interface PlanJson {
  readonly version: 1;
  readonly projects: readonly ProjectPlanJson[];
}

/** `root` is the absolute folder that the plans' paths are relative to. */
export function toPlanJson(root: string, plans: readonly Plan[]): PlanJson {
  return { version: 1, projects: plans.map((plan) => toProjectJson(root, plan)) };
}

export function toProblemsJson(plan: Plan): Problem[] {
  return plan.problems.map(({ severity, code, message, path, line }) => ({
    severity,
    code,
    message,
    path: path && relativePath(plan.folder, path),
    line,
  }));
}

export function toCoverageJson(plan: Plan): CoverageJson {
  return {
    reportOnly: plan.isReportOnly || undefined,
    imports: plan.importCounts,
    incomplete: isIncomplete(plan) || undefined,
  };
}

function toProjectJson(root: string, plan: Plan): ProjectPlanJson {
  const toProjectPath = (path: string): string => relativePath(plan.folder, path);
  const buildOrder = [...plan.units.values()].map(
    (unit): UnitJson => ({
      name: unit.name,
      path: toProjectPath(unit.path),
      sources: plan.folder === '' ? unit.sources : unit.sources.map(toProjectPath),
      deps: unit.deps,
      weakDeps: unit.weakDeps,
      hasMain: unit.hasMain ?? false,
      cached: plan.stored?.cached.has(unit.name) ?? false,
    }),
  );
  const unitsToBuild = buildOrder.filter((unit) => !unit.cached).length;
  return {
    ecosystem: plan.ecosystem,
    root: resolve(root, plan.folder),
    srcDirs: plan.sourceFolders.map((folder) => resolve(root, folder)),
    useCached: plan.stored !== undefined,
    roots: plan.roots,
    foreignModules: plan.foreignModules,
    packageBuildOrder: plan.packages,
    buildOrder,
    parallelBatches: unitsByLevel(plan).map((batch, level) => {
      const units = batch.map((unit) => unit.name);
      return { level, count: units.length, units, modules: units };
    }),
    cycles: plan.cycles.map(({ members, path }) => ({ members, path })),
    problems: toProblemsJson(plan),
    ...toCoverageJson(plan),
    totalUnits: buildOrder.length,
    unitsToBuild,
    totalPackages: plan.packages.length,
    totalModules: buildOrder.length,
    modulesToBuild: unitsToBuild,
    parallelLevels: plan.depth,
  };
}
