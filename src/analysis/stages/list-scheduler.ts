import { targetsOf } from '../../graph/digraph.js';
import { Heap } from '../../graph/heap.js';
import { Clusters } from './clusters.js';
import { type Layout, packClusters } from './layout.js';
import type { Limits, Workload } from './workload.js';

/** Makes a layout from caps. A cap is the most seconds that a stage may take. The last stage has none. */
export type ListScheduler = (caps: readonly number[]) => Layout;

/**
 * Creates a list scheduler that keeps clusters whole. A stage takes the nodes whose dependencies are placed, the
 * most urgent first, while the node's cluster stays within the cap and the stage's jobs have time left. A node that
 * does not fit waits for the next stage.
 */
export function createListScheduler(
  workload: Workload,
  limits: Limits,
  urgency: readonly number[],
): ListScheduler {
  const { seconds, kinds, deps, dependents } = workload;
  const byUrgency = [...seconds.keys()].sort(
    (left, right) => (urgency[right] as number) - (urgency[left] as number),
  );
  const ranks = new Int32Array(seconds.length);
  for (const [rank, node] of byUrgency.entries()) ranks[node] = rank;
  const depCounts = Int32Array.from(deps, (targets) => targets.length);
  const firstRanks = [...byUrgency.keys()].filter((rank) => depCounts[byUrgency[rank] as number] === 0);
  const lightest = seconds.reduce((least, own) => Math.min(least, own), Number.POSITIVE_INFINITY);

  return (caps: readonly number[]): Layout => {
    const clusters = new Clusters(workload);
    const unplacedDepCounts = depCounts.slice();
    const ready = new Heap<number>((left, right) => left - right);
    let postponed = firstRanks;
    for (const [stage, cap] of caps.entries()) {
      for (const rank of postponed) ready.push(rank);
      postponed = [];
      const kindsInStage = new Set<number>();
      let secondsLeft = cap * limits.maxJobs;
      while (ready.size > 0 && secondsLeft >= lightest) {
        const rank = ready.pop() as number;
        const node = byUrgency[rank] as number;
        const hasJob = kindsInStage.size < limits.maxJobs || kindsInStage.has(kinds[node] as number);
        if (!hasJob || (seconds[node] as number) > secondsLeft || !clusters.place(node, stage, cap)) {
          postponed.push(rank);
          continue;
        }
        kindsInStage.add(kinds[node] as number);
        secondsLeft -= seconds[node] as number;
        for (const dependent of targetsOf(dependents, node)) {
          if (--(unplacedDepCounts[dependent] as number) === 0) ready.push(ranks[dependent] as number);
        }
      }
    }
    for (let node = 0; node < seconds.length; node++) {
      if (clusters.stageOf[node] === -1) clusters.place(node, caps.length);
    }
    return packClusters(clusters, limits);
  };
}
