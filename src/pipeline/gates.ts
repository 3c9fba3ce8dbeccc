import type { Comparison } from '../analysis/diff/comparison.js';
import { type Judgement, judge } from '../analysis/gates/gates.js';
import { policyOf } from '../analysis/gates/policy.js';
import { findRelaxedRules } from '../analysis/gates/relaxed-rules.js';
import { selectsProject, type Waiver } from '../analysis/gates/waivers.js';
import { edgeBetween, type PlacedEdge } from '../analysis/plan/plan.js';
import type { GraphNode } from '../model/graph.js';
import type { PlanningContext } from '../projects/planning-context.js';
import type { BaseContext, ComparedProject } from './compare.js';

// A report shows only the first few edges of a list, and a remedy can cost a read of the file.
const EDGES_WITH_REMEDY = 10;

export function judgeProjects(
  planning: PlanningContext,
  former: BaseContext | undefined,
  comparison: Comparison,
  projects: readonly ComparedProject[],
): Judgement {
  const { config, overrides, scope } = planning;
  const { rulings, staleWaivers, ...judgement } = judge(
    comparison,
    projects,
    policyOf(config, overrides, scope),
  );
  const before = former && { config: former.ownConfig ?? {}, scope: former.scope };
  return {
    ...judgement,
    rulings: rulings.map((ruling, at) => ({
      ...ruling,
      cycles: ruling.cycles.map((cycle) => ({
        ...cycle,
        fix: withRemedies(cycle.fix, projects[at] as ComparedProject),
        addedFix: cycle.addedFix && withRemedies(cycle.addedFix, projects[at] as ComparedProject),
      })),
    })),
    staleWaivers: staleWaivers.filter((waiver) => isInView(waiver, planning, projects)),
    loosenings: before ? findRelaxedRules(planning, before, overrides, projects) : [],
  };
}

/** Edges of a cycle, the first few with the ecosystem's advice on how each could leave it. */
export function withRemedies<Placed extends PlacedEdge>(
  edges: readonly Placed[],
  { sides: { head } }: ComparedProject,
): readonly (Placed & { readonly remedy?: string | undefined })[] {
  if (!head?.ecosystem.remedyFor) return edges;
  return edges.map((placed, at) => {
    const from = head.plan.cycleNodes.get(placed.from) as GraphNode;
    const edge = at < EDGES_WITH_REMEDY && edgeBetween(from, placed.to);
    return edge ? { ...placed, remedy: head.ecosystem.remedyFor?.(edge, head.context, head.graph) } : placed;
  });
}

/** A flag or input can leave out the very cycle that a waiver is for. */
function isInView(
  waiver: Waiver,
  { overrides, scope }: PlanningContext,
  projects: readonly ComparedProject[],
): boolean {
  if (overrides.entries || overrides.exclude) return false;
  return !overrides.ecosystems || projects.some(({ plan }) => selectsProject(waiver, plan, scope));
}
