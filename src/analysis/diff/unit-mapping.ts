import { type Digraph, idsOf, targetsOf } from '../../graph/digraph.js';
import type { Plan } from '../plan/plan.js';

/** Two states of one graph, with renames followed. */
export class BaseHeadMapping {
  /** For each head node, its number in the base. */
  readonly baseIds: readonly (number | undefined)[];

  constructor(
    readonly base: Digraph,
    readonly head: Digraph,
    baseNames: ReadonlyMap<string, string>,
  ) {
    this.baseIds = head.names.map((name) => {
      const former = baseNames.get(name);
      return former === undefined ? undefined : base.ids.get(former);
    });
  }

  /** Whether the base lacks this edge of the head. */
  isAdded(from: number, to: number): boolean {
    const [source, target] = [this.baseIds[from], this.baseIds[to]];
    if (source === undefined || target === undefined) return true;
    const targets = targetsOf(this.base.next, source);
    let [low, high] = [0, targets.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((targets[middle] as number) < target) low = middle + 1;
      else high = middle;
    }
    return targets[low] !== target;
  }
}

/** Units can split and merge around an edge that was there all along. Such an edge is not added. */
export class UnitMapping extends BaseHeadMapping {
  private readonly regrouped = new Set<string>();

  constructor(base: Plan, head: Plan, baseNames: ReadonlyMap<string, string>, nodes: BaseHeadMapping) {
    super(base.graph, head.graph, baseNames);
    for (const { name, edges } of head.units.values()) {
      for (const { to, standsFor } of edges) {
        if (standsFor && !nodes.isAdded(...(idsOf(nodes.head, standsFor) as [number, number])))
          this.regrouped.add(idsOf(head.graph, [name, to]).join());
      }
    }
  }

  override isAdded(from: number, to: number): boolean {
    return super.isAdded(from, to) && !this.regrouped.has(`${from},${to}`);
  }
}
