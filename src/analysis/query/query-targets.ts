// Finds the unit or node that a name or a path on the command line refers to.
import { childPath, isInside, relativePath } from '../../common/paths.js';
import type { GraphNode } from '../../model/graph.js';
import type { Cycle, Plan, PlannedUnit } from '../plan/plan.js';

/** What a user asks about: a unit, or a node of the cycle graph that is not one. */
export interface QueryTarget {
  readonly name: string;
  readonly path: string;
  /** The unit itself, or the one that builds its file. An external package has none. */
  readonly unit: PlannedUnit | undefined;
}

export interface Query {
  /** The name or path, as the user wrote it. */
  readonly text: string;
  /** The same text, read as a path in the snapshot. */
  readonly path: string;
  /** Says whether that path exists. A misspelt file must not be taken for the package that contains it. */
  readonly exists: boolean;
}

/** Looks for a node by its name first, and then by one of its files or its folder. */
export function findQueryTarget(plan: Plan, { text, path, exists }: Query): QueryTarget | undefined {
  const node =
    plan.units.get(text) ??
    plan.cycleNodes.get(text) ??
    findNodeByPath(plan, path) ??
    (exists ? findEnclosingPackage(plan, path) : findNodeByPath(plan, childPath(plan.folder, text)));
  return node && { name: node.name, path: node.path, unit: createUnitFinder(plan)(node.name) };
}

/** Returns a function that finds a unit by name. For a cycle node, it finds the unit that builds the node's file. */
export function createUnitFinder(plan: Plan): (name: string) => PlannedUnit | undefined {
  let bySource: Map<string | undefined, PlannedUnit> | undefined;
  return (name) => {
    if (plan.units.has(name)) return plan.units.get(name);
    bySource ??= new Map(
      [...plan.units.values()].flatMap((unit) => unit.sources.map((source) => [source, unit] as const)),
    );
    return bySource.get(plan.cycleNodes.get(name)?.path);
  };
}

/** Returns the cycle that the target is in. A unit that builds several nodes can be in several. */
export function findCyclesThrough(plan: Plan, { name, unit }: QueryTarget): Cycle[] {
  const findUnit = createUnitFinder(plan);
  const isOwn = (member: string): boolean =>
    member === name || (unit?.name === name && findUnit(member) === unit);
  return plan.cycles.filter((cycle) => cycle.members.some(isOwn));
}

/** Lists every name and path that `findQueryTarget` accepts, with paths as seen from `folder`. */
export function listSpellings(plan: Plan, folder: string): string[] {
  const files = [...plan.units.values()].flatMap((unit) => unit.sources);
  return [
    ...plan.units.keys(),
    ...plan.cycleNodes.keys(),
    ...files.map((file) => relativePath(folder, file)),
  ];
}

function findNodeByPath(plan: Plan, path: string): GraphNode | undefined {
  const units = [...plan.units.values()];
  // A file that declares many units, such as a list of tasks, identifies none of them.
  const pickIfSingle = (nodes: readonly GraphNode[]): GraphNode | undefined =>
    nodes.length === 1 ? nodes[0] : undefined;
  return (
    pickIfSingle([...plan.cycleNodes.values()].filter((node) => node.path === path)) ??
    units.find((unit) => unit.folder === path) ??
    pickIfSingle(units.filter((unit) => unit.path === path || unit.sources.includes(path)))
  );
}

function findEnclosingPackage(plan: Plan, path: string): PlannedUnit | undefined {
  let deepest: PlannedUnit | undefined;
  for (const unit of plan.units.values()) {
    if (unit.folder === undefined || !isInside(unit.folder, path)) continue;
    if (unit.folder.length > (deepest?.folder?.length ?? -1)) deepest = unit;
  }
  return deepest;
}
