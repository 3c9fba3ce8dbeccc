// Builds two simple layouts. The search starts from them, so its result is never slower than they are.
import { findLevels } from '../../graph/groups.js';
import { type Layout, layOutByStage, pickQuickest } from './layout.js';
import type { Limits, Workload } from './workload.js';

/**
 * Puts each level in its own stage. With more levels than stages, it tries both an equal number of levels in each stage
 * and a last stage that takes all the remaining levels, and keeps the faster.
 */
export function layOutByLevel(workload: Workload, limits: Limits): Layout {
  const levels = findLevels(workload.deps);
  const depth = levels.reduce((deepest, level) => Math.max(deepest, level + 1), 0);
  const layOut = (chooseStage: (level: number) => number): Layout =>
    layOutByStage(workload, limits, (node) => chooseStage(levels[node] as number));
  const overflowing = layOut((level) => Math.min(level, limits.stages - 1));
  if (depth <= limits.stages) return overflowing;
  return pickQuickest([layOut((level) => Math.floor((level * limits.stages) / depth)), overflowing]);
}

/** Puts all nodes of a kind in one stage, the slowest kinds together. This fits whenever there are enough jobs. */
export function layOutByKind(workload: Workload, limits: Limits): Layout {
  const totals = new Map<number, number>();
  for (const [node, kind] of workload.kinds.entries())
    totals.set(kind, (totals.get(kind) ?? 0) + (workload.seconds[node] as number));
  const heaviestFirst = [...totals].sort((left, right) => right[1] - left[1]);
  const stagesByKind = new Map(
    heaviestFirst.map(([kind], index) => [kind, Math.floor(index / limits.maxJobs)]),
  );
  return layOutByStage(
    workload,
    limits,
    (node) => stagesByKind.get(workload.kinds[node] as number) as number,
  );
}
