// Compares the plans of one project in the base and the head: its units, cycles, depth and external packages.
import { sorted } from '../../common/order.js';
import { namesOf } from '../../graph/digraph.js';
import { expandChainThroughCycles, findLongestChain, type Link } from '../../graph/paths.js';
import type { FileChange, GraphNode } from '../../model/graph.js';
import { type PlacedEdge, type Plan, placeEdge } from '../plan/plan.js';
import { type CycleChange, compareCycles } from './cycle-changes.js';
import { findRenames, matchNodes } from './matching.js';
import { matchMovedCycles } from './moved-cycles.js';
import { BaseHeadMapping, UnitMapping } from './unit-mapping.js';

export interface DepthChange {
  readonly base: number;
  readonly head: number;
  /** When the plan got deeper, this is a longest chain from the top down, with one unit for each level. */
  readonly chain: readonly string[];
  /** The chain's edges, including those that lead through a cycle on the way. */
  readonly links: readonly PlacedEdge[];
  /** The added ones among them. There are none when the depth came from breaking a cycle. */
  readonly causes: readonly PlacedEdge[];
}

export interface PackageChange {
  readonly name: string;
  /** The versions. An added package has no `before`, and a removed one has no `after`. */
  readonly before?: string | undefined;
  readonly after?: string | undefined;
}

export interface ProjectDiff {
  readonly added: readonly string[];
  readonly removed: readonly string[];
  /** For each head unit that the base had too, its name there. */
  readonly baseNames: ReadonlyMap<string, string>;
  /** These tell added edges from old ones, in `Plan.graph` and in `Plan.cycleGraph`. */
  readonly unitMapping: BaseHeadMapping;
  readonly cycleMapping: BaseHeadMapping;
  readonly cycles: readonly CycleChange[];
  readonly depth: DepthChange;
  readonly packages: readonly PackageChange[];
}

/** Finds what changed in one project. For an added or removed project, pass an empty plan as the other side. */
export function diffPlans(base: Plan, head: Plan, changes: readonly FileChange[] = []): ProjectDiff {
  const renames = findRenames(changes);
  const baseNames = matchNodes(base.units, head.units, renames);
  const nodesAreUnits = base.cycleNodes === base.units && head.cycleNodes === head.units;
  const nodeNames = nodesAreUnits ? baseNames : matchNodes(base.cycleNodes, head.cycleNodes, renames);
  if (renames.size > 0 && head.grain === 'file') matchMovedCycles(base, head, nodeNames);
  const cycleMapping = new BaseHeadMapping(base.cycleGraph, head.cycleGraph, nodeNames);
  const unitMapping = nodesAreUnits ? cycleMapping : new UnitMapping(base, head, baseNames, cycleMapping);
  const kept = new Set(baseNames.values());
  return {
    added: head.graph.names.filter((name) => !baseNames.has(name)),
    removed: base.graph.names.filter((name) => !kept.has(name)),
    baseNames,
    unitMapping,
    cycleMapping,
    cycles: compareCycles(base, head, cycleMapping, new Set(changes.flatMap((change) => change.after ?? []))),
    depth: compareDepth(base, head, unitMapping),
    packages: comparePackages(base, head),
  };
}

function compareDepth(base: Plan, head: Plan, mapping: BaseHeadMapping): DepthChange {
  const depths = { base: base.depth, head: head.depth };
  if (head.depth <= base.depth) return { ...depths, chain: [], links: [], causes: [] };
  return { ...depths, ...explainLongestChain(head, (from, to) => mapping.isAdded(from, to)) };
}

/** Finds the longest chain with the fewest causes on it. If some longest chain has none, no edge added the depth. */
export function explainLongestChain(
  head: Plan,
  isCause: (from: number, to: number) => boolean,
): Pick<DepthChange, 'chain' | 'links' | 'causes'> {
  const { next } = head.graph;
  const chain = findLongestChain(next, { costOf: (from, to) => Number(isCause(from, to)) });
  const otherEdges = next.map((targets, from) => targets.filter((to) => !isCause(from, to)));
  const steps = expandChainThroughCycles(next, chain, otherEdges);
  const links = steps.map((link) => {
    const [from, to] = namesOf(head.graph, link) as [string, string];
    return placeEdge(head.units.get(from) as GraphNode, to);
  });
  const causes = links.filter((_, index) => isCause(...(steps[index] as Link)));
  return { chain: namesOf(head.graph, chain.nodes), links, causes };
}

function comparePackages(base: Plan, head: Plan): PackageChange[] {
  const listVersions = (plan: Plan): Map<string, string> =>
    new Map(plan.packages.map(({ name, version }) => [name, version]));
  const before = listVersions(base);
  const after = listVersions(head);
  return sorted(new Set([...before.keys(), ...after.keys()]))
    .map((name) => ({ name, before: before.get(name), after: after.get(name) }))
    .filter((change) => change.before !== change.after);
}
