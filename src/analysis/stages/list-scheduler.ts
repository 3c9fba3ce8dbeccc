import { targetsOf } from '../../graph/digraph.js';
import { Heap } from '../../graph/heap.js';
import { Clusters } from './clusters.js';
import { type Layout, packClusters } from './layout.js';
import type { Limits, Workload } from './workload.js';

/** Makes a layout from caps: the seconds that each stage but the last may take. The last takes what is left. */
export type ListScheduler = (caps: readonly number[]) => Layout;

/**
 * Creates a list scheduler that keeps clusters whole. A stage takes ready nodes, the most urgent first, while the node's cluster stays
 * within the cap and the stage's jobs have room. A node that is refused waits for the next stage.
 */
export function createListScheduler(
  workload: Workload,
  limits: Limits,
  urgency: readonly number[],
): ListScheduler {
  const { seconds, kinds, deps, users } = workload;
  const byUrgency = [...seconds.keys()].sort(
    (left, right) => (urgency[right] as number) - (urgency[left] as number),
  );
  const rankOf = new Int32Array(seconds.length);
  for (const [rank, node] of byUrgency.entries()) rankOf[node] = rank;
  const depCounts = Int32Array.from(deps, (targets) => targets.length);
  const firstRanks = [...byUrgency.keys()].filter((rank) => depCounts[byUrgency[rank] as number] === 0);
  const lightest = seconds.reduce((least, own) => Math.min(least, own), Number.POSITIVE_INFINITY);

  return (caps: readonly number[]): Layout => {
    const clusters = new Clusters(workload);
    const waiting = depCounts.slice();
    const ready = new Heap<number>((left, right) => left - right);
    let refused = firstRanks;
    for (const [stage, cap] of caps.entries()) {
      for (const rank of refused) ready.push(rank);
      refused = [];
      const present = new Set<number>();
      let room = cap * limits.maxJobs;
      while (ready.size > 0 && room >= lightest) {
        const rank = ready.pop() as number;
        const node = byUrgency[rank] as number;
        const hasJob = present.size < limits.maxJobs || present.has(kinds[node] as number);
        if (!hasJob || (seconds[node] as number) > room || !clusters.place(node, stage, cap)) {
          refused.push(rank);
          continue;
        }
        present.add(kinds[node] as number);
        room -= seconds[node] as number;
        for (const user of targetsOf(users, node)) {
          if (--(waiting[user] as number) === 0) ready.push(rankOf[user] as number);
        }
      }
    }
    for (let node = 0; node < seconds.length; node++) {
      if (clusters.stageOf[node] === -1) clusters.place(node, caps.length);
    }
    return packClusters(clusters, limits);
  };
}
