import { groupBy } from '../../common/collections.js';
import { compareText } from '../../common/order.js';
import {
  buildGraph,
  buildNodeGraph,
  type Digraph,
  idsOf,
  includesId,
  listTargetIds,
  namesOf,
  targetsOf,
} from '../../graph/digraph.js';
import { findCycles, findGroups, findLevels } from '../../graph/groups.js';
import { postOrder } from '../../graph/order.js';
import { findShortestPath } from '../../graph/paths.js';
import type { Gate } from '../../model/gate-names.js';
import type {
  CompilerTimes,
  CycleSeverity,
  Edge,
  GraphNode,
  Problem,
  ProjectGraph,
  Unit,
  Vocabulary,
} from '../../model/graph.js';

/** One graph: an ecosystem at a root folder. */
export interface Project {
  readonly ecosystem: string;
  /** Relative to the snapshot's root, like every path in a plan. */
  readonly folder: string;
  /** Says whether the units are single source files or whole packages. */
  readonly grain: 'file' | 'package';
  /** Ecosystems of one family see the same code, as `js` and `workspaces` do. */
  readonly family?: string | undefined;
  readonly words: Vocabulary;
  readonly cycleSeverity: CycleSeverity;
  readonly whyCyclesAreLegal?: string | undefined;
  readonly defaultGates?: readonly Gate[] | undefined;
  readonly compiler?: CompilerTimes | undefined;
  /** Its ecosystem is opt-in and the user has not opted in, so it fails no gate and gets no jobs or tasks. */
  readonly isReportOnly?: boolean | undefined;
}

export interface PlannedUnit extends Unit {
  /** Sorted and without repeats. A unit reached both ways is in `deps` alone. */
  readonly deps: readonly string[];
  readonly weakDeps: readonly string[];
  readonly level: number;
}

export interface Cycle {
  readonly members: readonly string[];
  /** A shortest loop through the first member, which is at both ends. */
  readonly path: readonly string[];
}

export interface PlannedCycle extends Cycle {
  readonly severity: CycleSeverity;
}

/** What the build store knows of a project's units. */
export interface StoredState {
  /** Units that a run would not build again. */
  readonly cached: ReadonlySet<string>;
  /** How long each took when it last ran. */
  readonly seconds: ReadonlyMap<string, number>;
}

export interface Plan extends Project {
  /** By name, in build order. */
  readonly units: ReadonlyMap<string, PlannedUnit>;
  /** What orders the units: their strong edges, and a ring through those that share a cycle of other nodes. */
  readonly graph: Digraph;
  /** Where cycles are found: the units, unless the ecosystem gives other nodes. */
  readonly cycleNodes: ReadonlyMap<string, GraphNode>;
  readonly cycleGraph: Digraph;
  readonly cycles: readonly PlannedCycle[];
  readonly classifyCycle?: ProjectGraph['classifyCycle'];
  readonly importCounts?: ProjectGraph['importCounts'];
  readonly depth: number;
  readonly roots: readonly string[];
  readonly sourceFolders: NonNullable<ProjectGraph['sourceFolders']>;
  readonly inputs: NonNullable<ProjectGraph['inputs']>;
  readonly foreignModules: NonNullable<ProjectGraph['foreignModules']>;
  readonly packages: NonNullable<ProjectGraph['packages']>;
  readonly problems: readonly Problem[];
  readonly stored?: StoredState | undefined;
}

/** An edge with both of its ends. */
export interface PlacedEdge {
  readonly from: string;
  readonly to: string;
  readonly path: string;
  readonly line: number;
}

/** `similar` is a plan of the same project at another commit. It saves time, and does not change the result. */
export function makePlan(project: Project, read: ProjectGraph, similar?: Plan): Plan {
  const earlier = similar && hasSameUnitNames(similar, read.units) ? similar : undefined;
  const strong = earlier ? updateGraph(earlier, read.units) : buildNodeGraph(read.units);
  const cycleGraph = read.cycleNodes ? buildNodeGraph(read.cycleNodes) : strong;
  const cycleGroups = findGroups(cycleGraph.next);
  const cycles = findCycles(cycleGraph.next, cycleGroups).map((members): PlannedCycle => {
    const first = members[0] as number;
    const isMember = (node: number): boolean => cycleGroups.groupOf[node] === cycleGroups.groupOf[first];
    const path = findShortestPath(cycleGraph.next, first, first, isMember) as number[];
    const names = namesOf(cycleGraph, members);
    const severity = read.classifyCycle?.(names) ?? project.cycleSeverity;
    return { members: names, path: namesOf(cycleGraph, path), severity };
  });
  const ordering = addOrderingEdges(strong, read.units);
  const graph = read.cycleNodes ? addRings(ordering, cycles) : ordering;
  const levels = findLevels(graph.next, graph === cycleGraph ? cycleGroups : undefined);

  const unitsById = new Array<Unit>(strong.names.length);
  read.units.forEach((unit) => {
    unitsById[strong.ids.get(unit.name) as number] = unit;
  });
  const units = new Map<string, PlannedUnit>();
  const order = read.order ? idsOf(strong, read.order) : postOrder(ordering.next);
  order.forEach((id) => {
    const unit = unitsById[id] as Unit;
    const level = levels[id] as number;
    const before = earlier?.units.get(unit.name);
    const { deps, weakDeps } = before?.edges === unit.edges ? before : listDependencies(unit, strong, id);
    units.set(unit.name, planUnit(unit, deps, weakDeps, level));
  });
  return {
    ...project,
    units,
    graph,
    cycleNodes: read.cycleNodes ? new Map(read.cycleNodes.map((node) => [node.name, node])) : units,
    cycleGraph,
    cycles,
    classifyCycle: read.classifyCycle,
    importCounts: read.importCounts,
    depth: levels.reduce((deepest, level) => Math.max(deepest, level + 1), 0),
    roots: read.roots ?? findUnusedNodes(strong),
    sourceFolders: read.sourceFolders ?? [project.folder],
    inputs: read.inputs ?? [],
    foreignModules: read.foreignModules ?? [],
    packages: read.packages ?? [],
    problems: sortProblems(read.problems),
  };
}

/** Works for any group of nodes that form a cycle, such as what is left of one after its waived edges. */
export function isLegalCycle(plan: Plan, members: readonly string[]): boolean {
  return (plan.classifyCycle?.(members) ?? plan.cycleSeverity) === 'legal';
}

const MAX_UNRESOLVED_SHARE = 0.05;

/** Returns whether so many imports are unresolved that finding no cycle means little. */
export function isIncomplete({ importCounts }: Plan): boolean {
  if (!importCounts) return false;
  const { resolved, unresolved } = importCounts;
  return unresolved > (resolved + unresolved) * MAX_UNRESOLVED_SHARE;
}

/** Returns the units of each level, in build order. */
export function unitsByLevel(plan: Plan): PlannedUnit[][] {
  const levels = Array.from({ length: plan.depth }, (): PlannedUnit[] => []);
  for (const unit of plan.units.values()) levels[unit.level]?.push(unit);
  return levels;
}

// A barrel can have thousands of edges and be asked for each, so a long list is indexed on first use.
const MAX_SCANNED_EDGES = 32;
const edgesByTarget = new WeakMap<readonly Edge[], ReadonlyMap<string, readonly Edge[]>>();

/** Returns the edge that reports point at: the first strong one, or else the first weak one. */
export function edgeBetween({ edges }: GraphNode, to: string): Edge | undefined {
  if (edges.length > MAX_SCANNED_EDGES && !edgesByTarget.has(edges))
    edgesByTarget.set(
      edges,
      groupBy(edges, (edge) => edge.to),
    );
  const index = edgesByTarget.get(edges);
  const found = index ? index.get(to) : edges.filter((edge) => edge.to === to);
  return found?.find((edge) => edge.kind === 'load') ?? found?.[0];
}

export function placeEdge(from: GraphNode, to: string): PlacedEdge {
  const edge = edgeBetween(from, to);
  return { from: from.name, to, path: edge?.path ?? from.path, line: edge?.span.line ?? 1 };
}

function hasSameUnitNames(plan: Plan, units: readonly Unit[]): boolean {
  const isGraphOfUnits = plan.cycleNodes === plan.units;
  return (
    isGraphOfUnits &&
    plan.units.size === new Set(units.map(({ name }) => name)).size &&
    units.every(({ name }) => plan.units.has(name))
  );
}

/** Returns the earlier plan's graph with the edges of these units. A unit that shares its edges keeps its list. */
function updateGraph(earlier: Plan, units: readonly Unit[]): Digraph {
  const { names, ids } = earlier.cycleGraph;
  const next = [...earlier.cycleGraph.next];
  units.forEach((unit) => {
    if (earlier.units.get(unit.name)?.edges !== unit.edges)
      next[ids.get(unit.name) as number] = listTargetIds(unit, ids, 'strong');
  });
  return { names, ids, next };
}

function listDependencies(unit: Unit, strong: Digraph, id: number): Pick<PlannedUnit, 'deps' | 'weakDeps'> {
  return { deps: namesOf(strong, targetsOf(strong.next, id)), weakDeps: listWeakDeps(unit, strong, id) };
}

function planUnit(
  unit: Unit,
  deps: readonly string[],
  weakDeps: readonly string[],
  level: number,
): PlannedUnit {
  // The fields are listed by hand, because spreading each unit takes as long as all the graph algorithms together.
  const { name, path, edges, sources, folder, sharesFolder, inputs, externalPackages, hasMain } = unit;
  return {
    name,
    path,
    edges,
    sources,
    folder,
    sharesFolder,
    inputs,
    externalPackages,
    hasMain,
    deps,
    weakDeps,
    level,
  };
}

function listWeakDeps(unit: Unit, strong: Digraph, id: number): string[] {
  const strongIds = targetsOf(strong.next, id);
  if (strongIds.length === unit.edges.length) return [];
  const weakIds = listTargetIds(unit, strong.ids, 'weak');
  return namesOf(
    strong,
    weakIds.filter((target) => !includesId(strongIds, target)),
  );
}

/** Adds the weak edges that still order the build. Most graphs have none, and are returned as they are. */
function addOrderingEdges(strong: Digraph, units: readonly Unit[]): Digraph {
  if (!units.some(({ edges }) => edges.some((edge) => edge.ordersBuild))) return strong;
  const listTargets = ({ edges }: Unit): string[] =>
    edges.filter((edge) => edge.kind === 'load' || edge.ordersBuild).map(({ to }) => to);
  return buildGraph(new Map(units.map((unit) => [unit.name, listTargets(unit)])));
}

/** Units on one cycle share a level and a job, even when the cycle runs through nodes that are not units. */
function addRings(graph: Digraph, cycles: readonly Cycle[]): Digraph {
  const dependencies = new Map(
    graph.names.map((name, id) => [name, namesOf(graph, targetsOf(graph.next, id))]),
  );
  for (const cycle of cycles) {
    const ring = cycle.members.filter((member) => graph.ids.has(member));
    if (ring.length < 2) continue;
    for (const [index, member] of ring.entries())
      dependencies.get(member)?.push(ring[(index + 1) % ring.length] as string);
  }
  return buildGraph(dependencies);
}

function findUnusedNodes(graph: Digraph): string[] {
  const used = new Uint8Array(graph.names.length);
  graph.next.forEach((targets) => {
    for (let index = 0; index < targets.length; index++) used[targets[index] as number] = 1;
  });
  return graph.names.filter((_, id) => !used[id]);
}

function sortProblems(problems: readonly Problem[]): Problem[] {
  const distinct = new Map(
    problems.map((problem) => [`${problem.path}:${problem.line}:${problem.message}`, problem]),
  );
  return [...distinct.values()].sort(
    (left, right) => compareText(left.path ?? '', right.path ?? '') || (left.line ?? 0) - (right.line ?? 0),
  );
}
