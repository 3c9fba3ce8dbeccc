// Tells which edges of the head the base lacks, so that a rename does not look like an added edge.
import { type Digraph, idsOf, includesId, targetsOf } from '../../graph/digraph.js';
import type { Plan } from '../plan/plan.js';

/** Maps the nodes of the head's graph to those of the base's, following renames. */
export class BaseHeadMapping {
  /** The id that each head node has in the base, by its id in the head. */
  readonly baseIds: readonly (number | undefined)[];

  constructor(
    readonly base: Digraph,
    readonly head: Digraph,
    private readonly baseNames: ReadonlyMap<string, string>,
  ) {
    this.baseIds = head.names.map((name) => {
      const baseName = baseNames.get(name);
      return baseName === undefined ? undefined : base.ids.get(baseName);
    });
  }

  /** Returns a head node's name in the base, or `undefined` when the node is new. */
  findBaseName(headName: string): string | undefined {
    return this.baseNames.get(headName);
  }

  /** Returns whether the base lacks this edge of the head. */
  isAdded(from: number, to: number): boolean {
    const source = this.baseIds[from];
    const target = this.baseIds[to];
    if (source === undefined || target === undefined) return true;
    return !includesId(targetsOf(this.base.next, source), target);
  }
}

/** Units can split and merge around an import that was there all along. The edge that results is not added. */
export class UnitMapping extends BaseHeadMapping {
  private readonly regroupedEdges = new Set<string>();

  constructor(base: Plan, head: Plan, baseNames: ReadonlyMap<string, string>, nodes: BaseHeadMapping) {
    super(base.graph, head.graph, baseNames);
    for (const { name, edges } of head.units.values()) {
      for (const { to, standsFor } of edges) {
        if (!standsFor || nodes.isAdded(...(idsOf(nodes.head, standsFor) as [number, number]))) continue;
        this.regroupedEdges.add(idsOf(head.graph, [name, to]).join());
      }
    }
  }

  override isAdded(from: number, to: number): boolean {
    return super.isAdded(from, to) && !this.regroupedEdges.has(`${from},${to}`);
  }
}
