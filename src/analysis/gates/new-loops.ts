// Finds the loops that a change added, once the waived edges are taken out of both the base and the head.
// Comparing the cycles themselves is not enough: an old cycle that a waiver allows could then hide any new loop.
import { type Digraph, namesOf, targetsOf } from '../../graph/digraph.js';
import type { ProjectDiff } from '../diff/diff.js';
import { isLegalCycle, type Plan } from '../plan/plan.js';
import { extractSubgraph, listCycleMembers } from './subgraphs.js';
import type { ProjectWaivers } from './waivers.js';

export interface WaiversOfBothSides {
  readonly head: ProjectWaivers;
  /** The head's waivers and the base's own, both matched against the units of the base. */
  readonly base: readonly ProjectWaivers[];
}

/** A group of units that reach each other by unwaived edges, and that the change made, grew or made illegal. */
export interface NewLoop {
  readonly members: readonly string[];
  readonly isLegal: boolean;
  /** The base had this loop, but there it was legal. Such a loop may have no added edge. */
  readonly wasLegal: boolean;
  /** The added edges that are responsible for it. */
  readonly causes: readonly (readonly [from: string, to: string])[];
}

/** A cycle of the base without its waived edges. */
interface BaseGroup {
  readonly isLegal: boolean;
}

export class NewLoopFinder {
  private readonly groupsByBaseName = new Map<string | undefined, BaseGroup>();

  constructor(
    base: Plan,
    private readonly head: Plan,
    private readonly diff: ProjectDiff,
    waivers: WaiversOfBothSides,
  ) {
    for (const members of findUnwaivedBaseCycles(base, diff, waivers)) {
      const group = { isLegal: isLegalCycle(base, members) };
      for (const member of members) this.groupsByBaseName.set(member, group);
    }
  }

  /** Takes a cycle of `unwaived`, a part of the head without waived edges. Returns `undefined` if it is not new. */
  check(members: readonly string[], unwaived: Digraph): NewLoop | undefined {
    const isLegal = isLegalCycle(this.head, members);
    const added = this.listAddedEdges(members, unwaived);
    const causes = added.filter(([from, to]) => !this.findSharedBaseGroup([from, to]));
    if (causes.length > 0) return { members, isLegal, wasLegal: false, causes };
    if (!isLegal && this.findSharedBaseGroup(members)?.isLegal)
      return { members, isLegal, wasLegal: true, causes: added };
    return undefined;
  }

  private listAddedEdges(members: readonly string[], unwaived: Digraph): [string, string][] {
    const { ids } = this.head.cycleGraph;
    const added: [string, string][] = [];
    for (const from of members) {
      const targets = targetsOf(unwaived.next, unwaived.ids.get(from) as number);
      for (const to of namesOf(unwaived, targets)) {
        if (this.diff.cycleMapping.isAdded(ids.get(from) as number, ids.get(to) as number))
          added.push([from, to]);
      }
    }
    return added;
  }

  /** Returns the cycle of the base that held all of these head units, if one did. */
  private findSharedBaseGroup(names: readonly string[]): BaseGroup | undefined {
    const groups = names.map((name) => this.groupsByBaseName.get(this.diff.cycleMapping.findBaseName(name)));
    return groups.every((group) => group === groups[0]) ? groups[0] : undefined;
  }
}

function findUnwaivedBaseCycles(
  base: Plan,
  { cycleMapping }: ProjectDiff,
  waivers: WaiversOfBothSides,
): (readonly string[])[] {
  const cycles = base.cycles.map(({ members }) => members);
  if (![waivers.head, ...waivers.base].some(({ hasEdgeWaivers }) => hasEdgeWaivers)) return cycles;
  const headNames = new Map(cycleMapping.head.names.map((name) => [cycleMapping.findBaseName(name), name]));
  const isWaived = (from: string, to: string): boolean => {
    if (waivers.base.some((own) => own.matchEdge(from, to).length > 0)) return true;
    // A waiver of the head may use the new name of a renamed unit.
    const headFrom = headNames.get(from);
    const headTo = headNames.get(to);
    if (headFrom === undefined || headTo === undefined) return false;
    return waivers.head.matchEdge(headFrom, headTo).length > 0;
  };
  return listCycleMembers(extractSubgraph(base.cycleGraph, cycles, isWaived));
}
