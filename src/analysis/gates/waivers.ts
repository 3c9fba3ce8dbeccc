// Matches waivers against the units of a project, and finds the loops that no waiver allows.
import { getOrCreate } from '../../common/collections.js';
import type { Place } from '../../common/errors.js';
import { isNegated, matchGlobsAndContents } from '../../common/globs/globs.js';
import { relativePath } from '../../common/paths.js';
import type { Digraph } from '../../graph/digraph.js';
import type { GraphNode } from '../../model/graph.js';
import type { Cycle, Plan, Project } from '../plan/plan.js';
import { extractSubgraph, listCycleMembers } from './subgraphs.js';

/** Which projects a setting is for. An empty list means all of them. */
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

/** What is left of a cycle once the waivers are applied. */
export interface UnwaivedLoops {
  /** The members of each smaller cycle that is left. */
  readonly groups: readonly (readonly string[])[];
  /** Those members, with the unwaived edges inside each group. */
  readonly graph: Digraph;
  /** The waivers that allow some part of the cycle. */
  readonly waivers: readonly Waiver[];
}

type NameTest = (name: string) => boolean;

interface EdgeRule {
  readonly waiver: Waiver;
  readonly matchesFrom: NameTest;
  readonly matchesTo: NameTest;
}

/** The waivers that apply to one project. */
export class ProjectWaivers {
  private readonly waivers: readonly Waiver[];
  private readonly edgeRules: EdgeRule[] = [];
  private readonly cycleRules: { waiver: Waiver; matches: NameTest }[] = [];
  private readonly edgeRulesBySource = new Map<string, EdgeRule[]>();

  constructor(
    { waivers, scope }: { readonly waivers: readonly Waiver[]; readonly scope: string },
    private readonly plan: Plan,
  ) {
    this.waivers = waivers.filter((waiver) => selectsProject(waiver, plan, scope));
    const match = (globs: readonly string[]): NameTest => matchUnits(globs, plan, scope);
    for (const waiver of this.waivers) {
      const { allows } = waiver;
      if ('cycle' in allows) this.cycleRules.push({ waiver, matches: match(allows.cycle) });
      else this.edgeRules.push({ waiver, matchesFrom: match(allows.from), matchesTo: match(allows.to) });
    }
  }

  get hasEdgeWaivers(): boolean {
    return this.edgeRules.length > 0;
  }

  /** Returns the waivers that allow an edge. */
  matchEdge(from: string, to: string): Waiver[] {
    const rules = getOrCreate(this.edgeRulesBySource, from, () =>
      this.edgeRules.filter((rule) => rule.matchesFrom(from)),
    );
    return rules.filter((rule) => rule.matchesTo(to)).map((rule) => rule.waiver);
  }

  /** Takes the waived edges out of a cycle, and then the remaining cycles that a waiver allows as a whole. */
  findUnwaivedLoops(cycle: Cycle): UnwaivedLoops {
    const used = new Set<Waiver>();
    const recordUse = (matching: readonly Waiver[]): boolean => {
      for (const waiver of matching) used.add(waiver);
      return matching.length > 0;
    };
    const isWaivedEdge = (from: string, to: string): boolean => recordUse(this.matchEdge(from, to));
    const unwaived = extractSubgraph(this.plan.cycleGraph, [cycle.members], isWaivedEdge);
    const groups = listCycleMembers(unwaived).filter((members) => !recordUse(this.matchCycle(members)));
    return {
      groups,
      graph: used.size === 0 ? unwaived : extractSubgraph(unwaived, groups),
      waivers: this.waivers.filter((waiver) => used.has(waiver)),
    };
  }

  private matchCycle(members: readonly string[]): Waiver[] {
    return this.cycleRules.filter((rule) => members.every(rule.matches)).map((rule) => rule.waiver);
  }
}

/** The globs are relative to `scope`, which is the folder of the config file. */
export function selectsProject(
  { folders, ecosystems }: ProjectFilter,
  project: Project,
  scope: string,
): boolean {
  if (ecosystems.length > 0 && !ecosystems.includes(project.ecosystem)) return false;
  if (folders.length === 0) return true;
  const folder = relativePath(scope, project.folder);
  if (folder === '') return folders.some((glob) => ['.', './', '**'].includes(glob));
  return matchGlobsAndContents(folders)(folder);
}

/**
 * In a list of globs, the last one that matches decides, so a `!glob` at the start would have no effect.
 * A waiver must not be wider than its author meant, so this moves such globs to the end.
 */
export function moveLeadingNegationsLast(globs: readonly string[]): string[] {
  const firstPositive = Math.max(
    0,
    globs.findIndex((glob) => !isNegated(glob)),
  );
  return [...globs.slice(firstPositive), ...globs.slice(0, firstPositive)];
}

/** A glob may match a unit's name or its file. Brackets are common in paths, so the exact text matches too. */
function matchUnits(globs: readonly string[], plan: Plan, scope: string): NameTest {
  const rules = moveLeadingNegationsLast(globs).map((written) => {
    const includes = !isNegated(written);
    const glob = includes ? written : written.slice(1);
    const matchesGlob = matchGlobsAndContents([glob]);
    return { includes, matches: (text: string): boolean => text === glob || matchesGlob(text) };
  });
  return (name) => {
    const { path } = (plan.cycleNodes.get(name) ?? plan.units.get(name)) as GraphNode;
    const file = relativePath(scope, path);
    return rules.findLast(({ matches }) => matches(name) || matches(file))?.includes ?? false;
  };
}
