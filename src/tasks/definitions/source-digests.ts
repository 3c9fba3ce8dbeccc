import { buildGraph, type Digraph, targetsOf } from '../../graph/digraph.js';
import { findGroups, type Groups } from '../../graph/groups.js';
import type { VersionOf } from '../engine/task.js';
import { hashText } from '../store/hashes.js';

/**
 * Some dependencies are not built first, such as a type-only import or one that closes a cycle. A task then depends
 * on the sources of that unit and of all that it reaches. This class hashes those, in linear time for all units.
 */
export class SourceDigests {
  private readonly graph: Digraph;
  private readonly groups: Groups;
  private readonly digestsByGroup = new Map<number, string>();

  /** `describeUnit` returns the versions of one unit's own sources, as any JSON value. */
  constructor(
    dependencies: ReadonlyMap<string, readonly string[]>,
    private readonly describeUnit: (unit: string, versionOf: VersionOf) => unknown,
  ) {
    this.graph = buildGraph(dependencies);
    this.groups = findGroups(this.graph.next);
  }

  computeDigest(unit: string, versionOf: VersionOf): string {
    const { digestsByGroup, graph, groups } = this;
    const topGroup = groups.groupOf[graph.ids.get(unit) as number] as number;
    const missing = new Set(digestsByGroup.has(topGroup) ? [] : [topGroup]);
    for (const group of missing) {
      for (const dependency of this.listDependencies(group)) {
        if (!digestsByGroup.has(dependency)) missing.add(dependency);
      }
    }
    // Groups are numbered with dependencies first.
    for (const group of [...missing].sort((left, right) => left - right)) {
      const own = groups.members[group]?.map((node) =>
        this.describeUnit(graph.names[node] as string, versionOf),
      );
      const below = this.listDependencies(group).map((dependency) => digestsByGroup.get(dependency));
      digestsByGroup.set(group, hashText(JSON.stringify([own, below])));
    }
    return digestsByGroup.get(topGroup) as string;
  }

  private listDependencies(group: number): number[] {
    const { members, groupOf } = this.groups;
    return (members[group] ?? []).flatMap((node) =>
      targetsOf(this.graph.next, node).map((to) => groupOf[to] as number),
    );
  }
}
