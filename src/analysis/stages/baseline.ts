import { findLevels } from '../../graph/groups.js';
import { type Layout, layoutByStage, quickest } from './layout.js';
import type { Limits, Workload } from './workload.js';

/**
 * Gives each level a stage. With more levels than stages, it tries both an equal number of levels in each stage
 * and a last stage that takes all the remaining levels, and keeps the faster.
 */
export function cutByLevel(workload: Workload, limits: Limits): Layout {
  const levels = findLevels(workload.deps);
  const depth = levels.reduce((deepest, level) => Math.max(deepest, level + 1), 0);
  const cut = (stageOf: (level: number) => number): Layout =>
    layoutByStage(workload, limits, (node) => stageOf(levels[node] as number));
  const overflowing = cut((level) => Math.min(level, limits.stages - 1));
  if (depth <= limits.stages) return overflowing;
  return quickest([cut((level) => Math.floor((level * limits.stages) / depth)), overflowing]);
}

/** Puts all nodes of a kind in one stage, the slowest kinds together. This fits whenever there are enough jobs. */
export function cutByKind(workload: Workload, limits: Limits): Layout {
  const totals = new Map<number, number>();
  for (const [node, kind] of workload.kinds.entries())
    totals.set(kind, (totals.get(kind) ?? 0) + (workload.seconds[node] as number));
  const heaviestFirst = [...totals].sort((left, right) => right[1] - left[1]);
  const stageOf = new Map(heaviestFirst.map(([kind], index) => [kind, Math.floor(index / limits.maxJobs)]));
  return layoutByStage(workload, limits, (node) => stageOf.get(workload.kinds[node] as number) as number);
}
