import { groupBy } from '../../../../common/collections.js';
import { buildGraph, type Digraph, idsOf, namesOf } from '../../../../graph/digraph.js';
import { findShortestPath } from '../../../../graph/paths.js';
import { findBestCuts } from '../../../../graph/untangle.js';
import type { CycleData, EdgeData } from '../../data.js';
import type { Project } from './project.js';

/** The `cycles` command uses the same limit, so that both name the same edges. */
const MAX_CUT_EDGES = 5;

/** Removing these edges takes `frees` members out of the cycle. */
export interface Cut {
  readonly edges: readonly EdgeData[];
  readonly frees: number;
}

/** The members of one cycle and the strong edges between them. */
export class CycleGraph {
  readonly edges: readonly EdgeData[];
  private readonly edgesBySource: ReadonlyMap<string, readonly EdgeData[]>;
  private readonly graph: Digraph;

  constructor(project: Project, { edges, members }: CycleData) {
    const names = new Set(members);
    // A cycle brings its own edges when its members are not units, as with the libraries inside a Dart module.
    this.edges =
      edges ??
      members
        .flatMap((name) => project.listEdgesFrom(project.ids.get(name) as number))
        .filter(({ to, weak }) => !weak && names.has(to));
    this.edgesBySource = groupBy(this.edges, ({ from }) => from);
    const listTargets = (name: string): string[] => (this.edgesBySource.get(name) ?? []).map(({ to }) => to);
    this.graph = buildGraph(new Map(members.map((name) => [name, listTargets(name)])));
  }

  /** Returns the edges of a shortest path. There are none when the ends are the same, or one is no member. */
  findPath(from: string, to: string): EdgeData[] {
    const [start, goal] = idsOf(this.graph, [from, to]);
    if (start === undefined || goal === undefined || start === goal) return [];
    return this.listEdgesAlong(findShortestPath(this.graph.next, start, goal) ?? []);
  }

  /** Finds the few edges whose removal frees the most members. */
  findBestCut(): Cut | undefined {
    const [cut] = findBestCuts(this.graph.next, MAX_CUT_EDGES);
    return cut && { edges: cut.links.flatMap((link) => this.listEdgesAlong(link)), frees: cut.freed };
  }

  private listEdgesAlong(ids: readonly number[]): EdgeData[] {
    const names = namesOf(this.graph, ids);
    return names.flatMap(
      (from, index) => this.edgesBySource.get(from)?.find(({ to }) => to === names[index + 1]) ?? [],
    );
  }
}
