import { getOrCreate } from '../../common/collections.js';
import type { Place } from '../../common/errors.js';
import { isNegated, matchGlobsAndContents } from '../../common/globs/globs.js';
import { relativePath } from '../../common/paths.js';
import { buildGraph, type Digraph, idsOf, namesOf, targetsOf } from '../../graph/digraph.js';
import { findCycles } from '../../graph/groups.js';
import type { GraphNode } from '../../model/graph.js';
import type { Cycle, Plan, Project } from '../plan/plan.js';

/** Which projects a setting is for. An empty list means all. */
export interface ProjectFilter {
  /** Globs of project folders. */
  readonly folders: readonly string[];
  readonly ecosystems: readonly string[];
}

/** Allows the edges from one set of units to another, or the cycles that lie within one set. */
export interface Waiver extends ProjectFilter {
  readonly allows:
    | { readonly from: readonly string[]; readonly to: readonly string[] }
    | { readonly cycle: readonly string[] };
  readonly reason: string;
  readonly place: Place;
}

export interface Remainder {
  /** The members and edges that still lie on a loop that no waiver allows. */
  readonly loops: Digraph;
  /** The waivers that allow some part of the cycle. */
  readonly waivers: readonly Waiver[];
}

/** The waivers that are for one project. */
export interface ProjectWaivers {
  ofEdge(from: string, to: string): readonly Waiver[];
  remainderOf(cycle: Cycle): Remainder;
}

type NameTest = (name: string) => boolean;

/** Globs are relative to `scope`, the folder of the config file. */
export function selectsProject(
  { folders, ecosystems }: ProjectFilter,
  project: Project,
  scope: string,
): boolean {
  if (ecosystems.length > 0 && !ecosystems.includes(project.ecosystem)) return false;
  const folder = relativePath(scope, project.folder);
  if (folders.length === 0) return true;
  return folder === ''
    ? folders.some((glob) => /^(\.\/?|\*\*)$/.test(glob))
    : matchGlobsAndContents(folders)(folder);
}

export function waiversFor(all: readonly Waiver[], plan: Plan, scope: string): ProjectWaivers {
  const testOf = (globs: readonly string[]): NameTest => unitTest(globs, plan, scope);
  const waivers = all.filter((waiver) => selectsProject(waiver, plan, scope));
  const edgeRules = waivers.flatMap((waiver) =>
    'from' in waiver.allows
      ? [{ waiver, from: testOf(waiver.allows.from), to: testOf(waiver.allows.to) }]
      : [],
  );
  const cycleRules = waivers.flatMap((waiver) =>
    'cycle' in waiver.allows ? [{ waiver, holds: testOf(waiver.allows.cycle) }] : [],
  );
  const rulesFrom = new Map<string, typeof edgeRules>();
  const ofEdge = (from: string, to: string): Waiver[] =>
    getOrCreate(rulesFrom, from, () => edgeRules.filter((rule) => rule.from(from)))
      .filter((rule) => rule.to(to))
      .map((rule) => rule.waiver);
  const ofGroup = (members: readonly string[]): Waiver[] =>
    cycleRules.filter((rule) => members.every(rule.holds)).map((rule) => rule.waiver);

  const remainderOf = (cycle: Cycle): Remainder => {
    const used = new Set<Waiver>();
    const isAllowedBy = (matching: readonly Waiver[]): boolean => {
      for (const waiver of matching) used.add(waiver);
      return matching.length > 0;
    };
    const unwaived = partOf(plan.cycleGraph, [cycle.members], (from, to) => isAllowedBy(ofEdge(from, to)));
    const open = findCycles(unwaived.next)
      .map((group) => namesOf(unwaived, group))
      .filter((members) => !isAllowedBy(ofGroup(members)));
    return {
      loops: used.size === 0 ? unwaived : partOf(unwaived, open),
      waivers: waivers.filter((waiver) => used.has(waiver)),
    };
  };
  return { ofEdge, remainderOf };
}

/** A glob may match a unit's name or its file. Brackets are common in paths, so the exact text matches too. */
function unitTest(globs: readonly string[], plan: Plan, scope: string): NameTest {
  const anyOf = (some: readonly string[]): NameTest => {
    const matches = matchGlobsAndContents(some);
    return (text) => some.includes(text) || matches(text);
  };
  const excluded = anyOf(globs.filter(isNegated).map((glob) => glob.slice(1)));
  const included = anyOf(globs.filter((glob) => !isNegated(glob)));
  return (name) => {
    const { path } = (plan.cycleNodes.get(name) ?? plan.units.get(name)) as GraphNode;
    const spellings = [name, relativePath(scope, path)];
    return spellings.some(included) && !spellings.some(excluded);
  };
}

/** The groups, each with the edges inside it. */
function partOf(
  graph: Digraph,
  groups: readonly (readonly string[])[],
  isLeftOut?: (from: string, to: string) => boolean,
): Digraph {
  const dependencies = new Map<string, string[]>();
  for (const group of groups) {
    const members = new Set(idsOf(graph, group));
    for (const member of members) {
      const from = graph.names[member] as string;
      const inside = targetsOf(graph.next, member).filter((target) => members.has(target));
      dependencies.set(
        from,
        namesOf(graph, inside).filter((to) => !isLeftOut?.(from, to)),
      );
    }
  }
  return buildGraph(dependencies);
}
