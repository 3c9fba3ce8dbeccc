// Builds the JSON that `buildplan why --json` prints.
import { resolve } from 'node:path';
import type { Cycle, Plan } from '../../analysis/plan/plan.js';
import type { Answer, GraphEdge, LevelExplanation, Route } from '../../analysis/query/why.js';
import { relativePath } from '../../common/paths.js';
import { toStepJson } from './graph-json.js';

export interface RouteJson {
  readonly from: string;
  readonly to: string;
  /** `weak`: every path has a weak edge. */
  readonly dependency: 'strong' | 'weak' | 'none';
  readonly path: readonly string[];
  readonly edges: readonly GraphEdge[];
  /** When there is no path, a shortest one from `to` to `from`. */
  readonly reverse: readonly GraphEdge[];
}

export interface LevelExplanationJson {
  readonly name: string;
  readonly path: string;
  /** The unit that builds it, and that unit's level. */
  readonly unit: string | null;
  readonly level: number | null;
  readonly chain: readonly GraphEdge[];
  readonly cycles: readonly (Cycle & { readonly edges: readonly GraphEdge[] })[];
  readonly dependents: readonly GraphEdge[];
}

/** Relative paths are relative to their project's `root`. */
export interface WhyJson {
  readonly version: 1;
  readonly projects: readonly ({ ecosystem: string; root: string } & (RouteJson | LevelExplanationJson))[];
}

export function toWhyJson(root: string, answers: readonly Answer[]): WhyJson {
  const projects = answers.map((answer) => ({
    ecosystem: answer.plan.ecosystem,
    root: resolve(root, answer.plan.folder),
    ...('target' in answer ? toLevelJson(answer) : toRouteJson(answer)),
  }));
  return { version: 1, projects };
}

function toRouteJson({ plan, from, to, steps, reverse }: Route): RouteJson {
  const strength = steps.some(({ weak }) => weak) ? 'weak' : 'strong';
  return {
    from: from.name,
    to: to.name,
    dependency: steps.length > 0 ? strength : 'none',
    path: steps.flatMap((step, index) => (index === 0 ? [step.from, step.to] : step.to)),
    edges: toStepsJson(plan, steps),
    reverse: toStepsJson(plan, reverse),
  };
}

function toLevelJson({ plan, target, chain, cycles, dependents }: LevelExplanation): LevelExplanationJson {
  return {
    name: target.name,
    path: relativePath(plan.folder, target.path),
    unit: target.unit?.name ?? null,
    level: target.unit?.level ?? null,
    chain: toStepsJson(plan, chain),
    cycles: cycles.map(({ members, path, steps }) => ({ members, path, edges: toStepsJson(plan, steps) })),
    dependents: toStepsJson(plan, dependents),
  };
}

function toStepsJson(plan: Plan, steps: readonly GraphEdge[]): GraphEdge[] {
  return steps.map((step) => toStepJson(plan, step));
}
