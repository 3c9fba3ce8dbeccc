// Turns the selected units into the numbered, acyclic graph that the scheduler works on.
import { groupBy } from '../../common/collections.js';
import { type Adjacency, reversed, targetsOf } from '../../graph/digraph.js';
import { findGroups } from '../../graph/groups.js';
import type { Plan } from '../plan/plan.js';
import type { ScheduledUnit } from './matrix.js';

/** The scheduler works on a graph without cycles, in which a node comes after all that it depends on. */
export interface Workload {
  readonly seconds: readonly number[];
  /** A kind is usually a project. A job holds nodes of one kind, and no edge joins two kinds. */
  readonly kinds: readonly number[];
  readonly deps: Adjacency;
  readonly dependents: Adjacency;
}

export interface Limits {
  readonly stages: number;
  readonly maxJobs: number;
  /** What a job spends before its first unit. A stage pays it once, as its jobs start together. */
  readonly startupSeconds: number;
}

/**
 * Makes one node for each cycle and for each unit outside a cycle. `members` has each node's units.
 * A unit that is not selected stays as an empty node if it depends on a selected one, so order holds through it.
 * Units that need no order are split into jobs first, and each of those jobs is one node.
 */
export function buildWorkload(
  units: readonly ScheduledUnit[],
  getKind: (plan: Plan) => number,
  limits: Omit<Limits, 'stages'>,
): Workload & { readonly members: readonly (readonly ScheduledUnit[])[] } {
  const members: ScheduledUnit[][] = [];
  const kinds: number[] = [];
  const deps: number[][] = [];
  const unitsByPlan = groupBy(units, (unit) => unit.plan);
  // One job is kept free for each other project, so that none has to wait for a later stage.
  const maxJobs = Math.max(1, limits.maxJobs - unitsByPlan.size + 1);
  for (const [plan, selected] of unitsByPlan) {
    const independentJobs = selected[0]?.independentJobs?.split(selected, { ...limits, maxJobs });
    if (independentJobs) {
      for (const jobUnits of independentJobs) {
        members.push(jobUnits);
        kinds.push(getKind(plan));
        deps.push([]);
      }
      continue;
    }
    const { next, ids } = plan.graph;
    const groups = findGroups(next);
    const unitsByGroup = groupBy(selected, (unit) => groups.groupOf[ids.get(unit.name) as number]);
    const nodesByGroup = new Map<number | undefined, number>();
    for (const [group, inside] of groups.members.entries()) {
      const dependencyNodes = new Set<number | undefined>();
      for (const id of inside)
        for (const target of targetsOf(next, id))
          dependencyNodes.add(nodesByGroup.get(groups.groupOf[target]));
      dependencyNodes.delete(undefined);
      if (dependencyNodes.size === 0 && !unitsByGroup.has(group)) continue;
      nodesByGroup.set(group, members.length);
      members.push(unitsByGroup.get(group) ?? []);
      kinds.push(getKind(plan));
      deps.push([...dependencyNodes] as number[]);
    }
  }
  return { members, seconds: members.map(estimateWorkSeconds), kinds, deps, dependents: reversed(deps) };
}

/** Returns the same work with every edge reversed. Node `n` becomes node `last - n`. */
export function reverseWorkload({ seconds, kinds, deps, dependents }: Workload): Workload {
  const last = seconds.length - 1;
  const renumber = (next: Adjacency): Adjacency =>
    next.map((targets) => targets.map((node) => last - node)).reverse();
  return {
    seconds: seconds.toReversed(),
    kinds: kinds.toReversed(),
    deps: renumber(dependents),
    dependents: renumber(deps),
  };
}

/** Returns, for each node, the time of the slowest chain from it up through its dependents. */
export function computeCriticalPaths({ seconds, dependents }: Workload): number[] {
  const heights = [...seconds];
  for (let node = seconds.length - 1; node >= 0; node--) {
    let above = 0;
    for (const dependent of targetsOf(dependents, node))
      above = Math.max(above, heights[dependent] as number);
    heights[node] = (seconds[node] as number) + above;
  }
  return heights;
}

/** Returns the larger of the critical path and the work divided evenly over the jobs, without start-up time. */
export function computeLowerBoundSeconds(workload: Workload, maxJobs: number): number {
  const even = workload.seconds.reduce((sum, seconds) => sum + seconds, 0) / maxJobs;
  return computeCriticalPaths(workload).reduce((most, height) => Math.max(most, height), even);
}

/** Returns how long one job takes for these units, without its start-up. */
export function estimateWorkSeconds(units: readonly ScheduledUnit[]): number {
  let seconds = 0;
  for (const [independentJobs, group] of groupBy(units, (unit) => unit.independentJobs)) {
    seconds += independentJobs?.estimateJobSeconds(group) ?? sumSeconds(group);
  }
  return seconds;
}

export function sumSeconds(parts: readonly { readonly seconds: number }[]): number {
  return parts.reduce((sum, part) => sum + part.seconds, 0);
}
