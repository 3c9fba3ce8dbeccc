// Decides whether a project's added depth counts for the gate `depth-increase`.
import { namesOf } from '../../graph/digraph.js';
import type { ProjectComparison } from '../diff/comparison.js';
import { type DepthChange, explainLongestChain } from '../diff/diff.js';
import type { ProjectWaivers, Waiver } from './waivers.js';

export interface CheckedDepth {
  /** This is set when added edges that no waiver allows made the plan deeper. */
  readonly growth: DepthChange | undefined;
  /** The waivers that allow an added edge of the longest chain. */
  readonly waivers: readonly Waiver[];
}

/** The depth of a new project does not count as growth. Neither does depth that comes from breaking a cycle. */
export function checkDepth({ plan, status, diff }: ProjectComparison, waivers: ProjectWaivers): CheckedDepth {
  if (status === 'added' || !diff?.depth.causes.length) return { growth: undefined, waivers: [] };
  const { graph } = plan;
  const isAddedAndUnwaived = (from: number, to: number): boolean =>
    diff.unitMapping.isAdded(from, to) &&
    waivers.matchEdge(...(namesOf(graph, [from, to]) as [string, string])).length === 0;
  const chain = explainLongestChain(plan, isAddedAndUnwaived);
  const usedWaivers = chain.links
    .filter(({ from, to }) => diff.unitMapping.isAdded(graph.ids.get(from) ?? -1, graph.ids.get(to) ?? -1))
    .flatMap(({ from, to }) => waivers.matchEdge(from, to));
  return {
    growth: chain.causes.length > 0 ? { ...diff.depth, ...chain } : undefined,
    waivers: [...new Set(usedWaivers)],
  };
}
