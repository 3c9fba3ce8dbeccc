// Applies the gates to the compared projects, and adds each ecosystem's advice to the cycles.
import type { Comparison } from '../analysis/diff/comparison.js';
import { isNewOrGrown } from '../analysis/diff/cycle-changes.js';
import type { CheckedCycle } from '../analysis/gates/cycle-gates.js';
import { checkGates, type GateResults } from '../analysis/gates/gates.js';
import { buildPolicy } from '../analysis/gates/policy.js';
import { findRelaxedRules, type RelaxedRule } from '../analysis/gates/relaxed-rules.js';
import { selectsProject, type Waiver } from '../analysis/gates/waivers.js';
import { edgeBetween, type PlacedEdge } from '../analysis/plan/plan.js';
import type { GraphNode } from '../model/graph.js';
import type { PlanningContext } from '../projects/planning-context.js';
import type { PlannedProject } from '../projects/projects.js';
import type { BaseContext, ComparedProject } from './compare.js';

// A report shows only the first few edges of a list, and a remedy can cost a read of the file.
const EDGES_WITH_REMEDY = 10;

export function applyGates<Project extends ComparedProject>(
  planning: PlanningContext,
  base: BaseContext | undefined,
  comparison: Comparison,
  projects: readonly Project[],
): GateResults<Project> & { readonly relaxedRules: readonly RelaxedRule[] } {
  const { config, overrides, scope } = planning;
  const baseConfig = base && {
    config: base.ownConfig ?? {},
    scope: base.scope,
    gatedEcosystems: base.gatedEcosystems,
  };
  const basePolicy = baseConfig && buildPolicy(baseConfig.config, overrides, baseConfig.scope);
  const results = checkGates(comparison, projects, buildPolicy(config, overrides, scope), basePolicy);
  return {
    ...results,
    projects: results.projects.map((project) => ({
      ...project,
      cycles: project.cycles.map((cycle) => addRemediesToCycle(cycle, project.sides.head)),
    })),
    staleWaivers: results.staleWaivers.filter((waiver) => !mayBeHiddenByFlags(waiver, planning, projects)),
    relaxedRules: baseConfig ? findRelaxedRules(planning, baseConfig, overrides, projects) : [],
  };
}

function addRemediesToCycle(cycle: CheckedCycle, head: PlannedProject | undefined): CheckedCycle {
  if (!head?.ecosystem.suggestRemedy) return cycle;
  return {
    ...cycle,
    causes: isNewOrGrown(cycle) ? addRemedies(cycle.causes, head) : cycle.causes,
    fix: addRemedies(cycle.fix, head),
    addedFix: cycle.addedFix && addRemedies(cycle.addedFix, head),
  };
}

/** Adds the ecosystem's advice to the first few edges: how each could be taken out of its cycle. */
function addRemedies<Placed extends PlacedEdge>(
  edges: readonly Placed[],
  { ecosystem, context, graph, plan }: PlannedProject,
): Placed[] {
  return edges.map((placed, index) => {
    if (index >= EDGES_WITH_REMEDY) return placed;
    const edge = edgeBetween(plan.cycleNodes.get(placed.from) as GraphNode, placed.to);
    return edge ? { ...placed, remedy: ecosystem.suggestRemedy?.(edge, context, graph) } : placed;
  });
}

/** A flag or input can leave out the very cycle that a waiver is for. The waiver is not stale then. */
function mayBeHiddenByFlags(
  waiver: Waiver,
  { overrides, scope }: PlanningContext,
  projects: readonly ComparedProject[],
): boolean {
  if (overrides.entries || overrides.exclude) return true;
  return (
    overrides.ecosystems !== undefined && !projects.some(({ plan }) => selectsProject(waiver, plan, scope))
  );
}
