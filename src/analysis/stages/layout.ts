import { groupBy } from '../../common/collections.js';
import { Clusters } from './clusters.js';
import { pack } from './packing.js';
import type { Limits, Workload } from './workload.js';

/** A complete schedule of a workload. */
export interface Layout {
  /** The wall time. Infinite when a stage has too many jobs. */
  readonly seconds: number;
  /** The nodes of each job of each stage that is used. */
  stages(): number[][][];
}

/** Packs each stage's clusters into jobs. */
export function layoutOf(clusters: Clusters, limits: Limits): Layout {
  const packed = clusters.byStage().map((own) => pack(own, limits));
  let seconds = 0;
  for (const bins of packed) {
    if (bins.length > limits.maxJobs) seconds = Number.POSITIVE_INFINITY;
    else seconds += limits.startupSeconds + Math.max(...bins.map((bin) => bin.seconds));
  }
  return {
    seconds,
    stages(): number[][][] {
      const nodesOf = groupBy(clusters.stageOf.keys(), (node) => clusters.rootOf(node));
      return packed.map((bins) =>
        bins.map((bin) => bin.pieces.flatMap(({ root }) => nodesOf.get(root) ?? [])),
      );
    },
  };
}

/** The layout with each node in the stage given, which must not be before that of any dependency. */
export function layoutByStage(workload: Workload, limits: Limits, stageOf: (node: number) => number): Layout {
  const clusters = new Clusters(workload);
  for (const node of workload.seconds.keys()) clusters.place(node, stageOf(node));
  return layoutOf(clusters, limits);
}

/** The first of the quickest. */
export function quickest<Candidate extends { readonly seconds: number }>(
  candidates: readonly Candidate[],
): Candidate {
  return candidates.reduce((best, candidate) => (isQuicker(candidate, best) ? candidate : best));
}

/** By more than a rounding error. */
export function isQuicker(left: { readonly seconds: number }, right: { readonly seconds: number }): boolean {
  return left.seconds < right.seconds * (1 - 1e-9);
}
