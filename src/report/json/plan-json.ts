import { resolve } from 'node:path';
import { type Cycle, type Plan, unitsByLevel } from '../../analysis/plan/plan.js';
import { relativePath } from '../../common/paths.js';
import type { ExternalPackage, ForeignModule, Problem } from '../../model/graph.js';

export interface UnitJson {
  readonly name: string;
  readonly path: string;
  readonly sources: readonly string[];
  readonly deps: readonly string[];
  readonly weakDeps: readonly string[];
  readonly hasMain: boolean;
  readonly cached: boolean;
}

/** Relative paths are relative to `root`. */
export interface ProjectPlanJson {
  readonly ecosystem: string;
  readonly root: string;
  readonly srcDirs: readonly string[];
  readonly useCached: boolean;
  readonly roots: readonly string[];
  readonly foreignModules: readonly ForeignModule[];
  readonly packageBuildOrder: readonly ExternalPackage[];
  readonly buildOrder: readonly UnitJson[];
  readonly parallelBatches: readonly { level: number; count: number; modules: readonly string[] }[];
  readonly cycles: readonly Cycle[];
  readonly problems: readonly Problem[];
  readonly totalPackages: number;
  readonly totalModules: number;
  readonly modulesToBuild: number;
  readonly parallelLevels: number;
}

export interface PlanJson {
  readonly version: 1;
  readonly projects: readonly ProjectPlanJson[];
}

/** `root` is the absolute folder that the plans' paths are relative to. */
export function planJson(root: string, plans: readonly Plan[]): PlanJson {
  return { version: 1, projects: plans.map((plan) => projectJson(root, plan)) };
}

export function problemsJson(plan: Plan): Problem[] {
  return plan.problems.map(({ severity, code, message, path, line }) => ({
    severity,
    code,
    message,
    path: path && relativePath(plan.folder, path),
    line,
  }));
}

function projectJson(root: string, plan: Plan): ProjectPlanJson {
  const local = (path: string): string => relativePath(plan.folder, path);
  const buildOrder = [...plan.units.values()].map(
    (unit): UnitJson => ({
      name: unit.name,
      path: local(unit.path),
      sources: plan.folder === '' ? unit.sources : unit.sources.map(local),
      deps: unit.deps,
      weakDeps: unit.weakDeps,
      hasMain: unit.hasMain ?? false,
      cached: plan.stored?.cached.has(unit.name) ?? false,
    }),
  );
  return {
    ecosystem: plan.ecosystem,
    root: resolve(root, plan.folder),
    srcDirs: plan.sourceFolders.map((folder) => resolve(root, folder)),
    useCached: plan.stored !== undefined,
    roots: plan.roots,
    foreignModules: plan.foreignModules,
    packageBuildOrder: plan.packages,
    buildOrder,
    parallelBatches: unitsByLevel(plan).map((units, level) => ({
      level,
      count: units.length,
      modules: units.map((unit) => unit.name),
    })),
    cycles: plan.cycles.map(({ members, path }) => ({ members, path })),
    problems: problemsJson(plan),
    totalPackages: plan.packages.length,
    totalModules: buildOrder.length,
    modulesToBuild: buildOrder.filter((unit) => !unit.cached).length,
    parallelLevels: plan.depth,
  };
}
