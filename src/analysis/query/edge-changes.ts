// Tells which edges a change added and removed, so that `graph` can mark them.
import { getOrCreate } from '../../common/collections.js';
import type { ProjectComparison } from '../diff/comparison.js';
import type { Plan } from '../plan/plan.js';
import { type GraphEdge, listEdgesFrom } from './why.js';

/** Which edges a change added and removed, with renames followed. All names are the head's, where it has one. */
export interface EdgeChanges {
  /** The edge may join units or cycle nodes. One that was weak and is now strong counts as added. */
  isAdded(edge: GraphEdge): boolean;
  listAdded(): GraphEdge[];
  /** Their files and lines are the base's. One that was strong and is now weak counts as removed. */
  listRemoved(): GraphEdge[];
}

export function findEdgeChanges({ plan, base, diff }: ProjectComparison): EdgeChanges {
  if (!base || !diff) return { isAdded: () => false, listAdded: () => [], listRemoved: () => [] };
  const { baseNames, cycleMapping } = diff;
  const isInBase = createEdgeTest(base);
  const isInHead = createEdgeTest(plan);
  const isAdded = ({ from, to, weak }: GraphEdge): boolean => {
    if (isInHead(from, to, weak)) return !isInBase(baseNames.get(from), baseNames.get(to), weak);
    const source = cycleMapping.head.ids.get(from);
    const target = cycleMapping.head.ids.get(to);
    return source !== undefined && target !== undefined && cycleMapping.isAdded(source, target);
  };
  return {
    isAdded,
    listAdded: () => listAllEdges(plan).filter(isAdded),
    listRemoved() {
      const headNames = new Map([...baseNames].map(([name, baseName]) => [baseName, name]));
      const toHeadName = (name: string): string => headNames.get(name) ?? name;
      return listAllEdges(base)
        .map((edge) => ({ ...edge, from: toHeadName(edge.from), to: toHeadName(edge.to) }))
        .filter(({ from, to, weak }) => !isInHead(from, to, weak));
    },
  };
}

function listAllEdges({ units }: Plan): GraphEdge[] {
  return [...units.values()].flatMap((unit) => listEdgesFrom(units, unit));
}

/** Returns a test of whether the plan has an edge between two units that is at least as strong as the one asked for. */
function createEdgeTest(
  plan: Plan,
): (from: string | undefined, to: string | undefined, weak: boolean) => boolean {
  const weaknessByUnit = new Map<string, Map<string | undefined, boolean>>();
  return (from, to, weak) => {
    const unit = from === undefined ? undefined : plan.units.get(from);
    if (!unit) return false;
    const targets = getOrCreate(
      weaknessByUnit,
      unit.name,
      () => new Map(listEdgesFrom(plan.units, unit).map((edge) => [edge.to, edge.weak])),
    );
    const isWeakInPlan = targets.get(to);
    return isWeakInPlan !== undefined && (weak || !isWeakInPlan);
  };
}
