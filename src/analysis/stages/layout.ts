// A layout assigns each node of a workload to a stage and a job. This file builds layouts and compares them.
import { groupBy } from '../../common/collections.js';
import { Clusters } from './clusters.js';
import { pack } from './packing.js';
import type { Limits, Workload } from './workload.js';

/** A complete schedule of a workload. */
export interface Layout {
  /** The wall time in seconds. It is infinite when a stage has too many jobs. */
  readonly seconds: number;
  /** Returns the nodes by stage and then by job. Empty stages are left out. */
  listStages(): number[][][];
}

/** Packs each stage's clusters into jobs. */
export function packClusters(clusters: Clusters, limits: Limits): Layout {
  const packed = clusters.byStage().map((stageClusters) => pack(stageClusters, limits));
  let seconds = 0;
  for (const bins of packed) {
    if (bins.length > limits.maxJobs) seconds = Number.POSITIVE_INFINITY;
    else seconds += limits.startupSeconds + Math.max(...bins.map((bin) => bin.seconds));
  }
  return {
    seconds,
    listStages(): number[][][] {
      const nodesByRoot = groupBy(clusters.stageOf.keys(), (node) => clusters.findRoot(node));
      return packed.map((bins) =>
        bins.map((bin) => bin.pieces.flatMap(({ root }) => nodesByRoot.get(root) ?? [])),
      );
    },
  };
}

/** Puts each node in the given stage, which must not come before the stage of any of its dependencies. */
export function layOutByStage(workload: Workload, limits: Limits, stageOf: (node: number) => number): Layout {
  const clusters = new Clusters(workload);
  for (const node of workload.seconds.keys()) clusters.place(node, stageOf(node));
  return packClusters(clusters, limits);
}

/** Returns the fastest candidate, and the first one in a tie. */
export function pickQuickest<Candidate extends { readonly seconds: number }>(
  candidates: readonly Candidate[],
): Candidate {
  return candidates.reduce((best, candidate) => (isQuicker(candidate, best) ? candidate : best));
}

/** A difference as small as a rounding error does not count. */
export function isQuicker(left: { readonly seconds: number }, right: { readonly seconds: number }): boolean {
  return left.seconds < right.seconds * (1 - 1e-9);
}
