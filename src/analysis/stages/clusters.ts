import { targetsOf } from '../../graph/digraph.js';
import type { Piece } from './packing.js';
import type { Workload } from './workload.js';

export interface Cluster extends Piece {
  readonly root: number;
}

/**
 * Records the stage of each node. Nodes must be placed after their dependencies. Nodes that an edge joins within
 * one stage must share a job, so they form a cluster. Clusters are tracked with union-find.
 */
export class Clusters {
  /** A node's stage is -1 until it is placed. */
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
      const root = this.findRoot(dependency);
      const part = this.seconds[root] as number;
      if (part < 0) continue;
      seconds += part;
      // A negative time marks the cluster as counted. `joined` keeps the root and its time, to undo that.
      joined.push(root, part);
      this.seconds[root] = -1;
    }
    const fits = seconds <= cap;
    const root = joined[0] ?? node;
    for (let index = 0; index < joined.length; index += 2) {
      if (fits) this.parents[joined[index] as number] = root;
      else this.seconds[joined[index] as number] = joined[index + 1] as number;
    }
    if (!fits) return false;
    this.stageOf[node] = stage;
    this.parents[node] = root;
    this.seconds[root] = seconds;
    return true;
  }

  findRoot(node: number): number {
    const { parents } = this;
    let current = node;
    while (parents[current] !== current) {
      parents[current] = parents[parents[current] as number] as number;
      current = parents[current] as number;
    }
    return current;
  }

  /** Returns the clusters of each stage that has any. Every node must be placed first. */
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
