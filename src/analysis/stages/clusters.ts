import { targetsOf } from '../../graph/digraph.js';
import type { Piece } from './packing.js';
import type { Workload } from './workload.js';

export interface Cluster extends Piece {
  readonly root: number;
}

/**
 * Nodes placed in stages, dependencies first. Those that an edge joins within a stage must share a job:
 * they form a cluster, kept by union-find.
 */
export class Clusters {
  /** -1 until the node is placed. */
  readonly stageOf: Int32Array;
  private readonly parents: Int32Array;
  private readonly seconds: Float64Array;
  private readonly joined: number[] = [];

  constructor(private readonly workload: Workload) {
    const size = workload.seconds.length;
    this.stageOf = new Int32Array(size).fill(-1);
    this.parents = new Int32Array(size);
    this.seconds = new Float64Array(size);
  }

  /** Places the node, unless its cluster would then take longer than `cap`. */
  place(node: number, stage: number, cap: number = Number.POSITIVE_INFINITY): boolean {
    const { joined } = this;
    let seconds = this.workload.seconds[node] as number;
    joined.length = 0;
    for (const dependency of targetsOf(this.workload.deps, node)) {
      if (this.stageOf[dependency] !== stage) continue;
      const root = this.rootOf(dependency);
      const part = this.seconds[root] as number;
      if (part < 0) continue;
      seconds += part;
      // Marked as counted, in a way that can be undone exactly.
      joined.push(root, part);
      this.seconds[root] = -1;
    }
    const fits = seconds <= cap;
    const root = joined[0] ?? node;
    for (let at = 0; at < joined.length; at += 2) {
      if (fits) this.parents[joined[at] as number] = root;
      else this.seconds[joined[at] as number] = joined[at + 1] as number;
    }
    if (!fits) return false;
    this.stageOf[node] = stage;
    this.parents[node] = root;
    this.seconds[root] = seconds;
    return true;
  }

  rootOf(node: number): number {
    const { parents } = this;
    let at = node;
    while (parents[at] !== at) {
      parents[at] = parents[parents[at] as number] as number;
      at = parents[at] as number;
    }
    return at;
  }

  /** The clusters of each stage that has any, once every node is placed. */
  byStage(): Cluster[][] {
    const stages: Cluster[][] = [];
    for (let root = 0; root < this.parents.length; root++) {
      if (this.parents[root] !== root) continue;
      const stage = this.stageOf[root] as number;
      stages[stage] ??= [];
      stages[stage].push({
        root,
        seconds: this.seconds[root] as number,
        kind: this.workload.kinds[root] as number,
      });
    }
    return stages.filter((clusters) => clusters.length > 0);
  }
}
