import { namesOf } from '../../graph/digraph.js';
import type { ProjectComparison } from '../diff/comparison.js';
import { type DepthChange, explainLongestChain } from '../diff/diff.js';
import type { ProjectWaivers, Waiver } from './waivers.js';

export interface JudgedDepth {
  /** Set when added edges that no waiver allows made the plan deeper. */
  readonly growth: DepthChange | undefined;
  /** Those that allow an added edge of the longest chain. */
  readonly waivers: readonly Waiver[];
}

/** The depth of a new project, or of a cycle that came apart, is nobody's fault. */
export function judgeDepth({ plan, status, diff }: ProjectComparison, waivers: ProjectWaivers): JudgedDepth {
  if (status === 'added' || !diff?.depth.causes.length) return { growth: undefined, waivers: [] };
  const sides = diff.unitMapping;
  const isBlamed = (from: number, to: number): boolean =>
    sides.isAdded(from, to) &&
    waivers.ofEdge(...(namesOf(plan.graph, [from, to]) as [string, string])).length === 0;
  const chain = explainLongestChain(plan, isBlamed);
  const used = chain.links
    .filter(({ from, to }) => sides.isAdded(plan.graph.ids.get(from) ?? -1, plan.graph.ids.get(to) ?? -1))
    .flatMap(({ from, to }) => waivers.ofEdge(from, to));
  return {
    growth: chain.causes.length > 0 ? { ...diff.depth, ...chain } : undefined,
    waivers: [...new Set(used)],
  };
}
