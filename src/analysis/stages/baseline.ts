import { findLevels } from '../../graph/groups.js';
import { type Layout, layoutByStage, quickest } from './layout.js';
import type { Limits, Workload } from './workload.js';

/**
 * Cuts by level: a stage for each. With more levels than stages, the better of bands of equal depth
 * and of a last stage that takes all that is left.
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

/** Each kind whole in one stage, the heaviest together. It fits whenever the kinds do not outnumber all jobs. */
export function cutByKind(workload: Workload, limits: Limits): Layout {
  const totals = new Map<number, number>();
  for (const [node, kind] of workload.kinds.entries())
    totals.set(kind, (totals.get(kind) ?? 0) + (workload.seconds[node] as number));
  const heaviestFirst = [...totals].sort((left, right) => right[1] - left[1]);
  const stageOf = new Map(heaviestFirst.map(([kind], at) => [kind, Math.floor(at / limits.maxJobs)]));
  return layoutByStage(workload, limits, (node) => stageOf.get(workload.kinds[node] as number) as number);
}
