import { compareText } from '../../common/order.js';
import { type Adjacency, buildNodeGraph, idsOf, namesOf, reversed, targetsOf } from '../../graph/digraph.js';
import type { GraphNode } from '../../model/graph.js';
import type { ProjectComparison } from '../diff/comparison.js';
import type { Cycle, Plan } from '../plan/plan.js';
import { type EdgeChanges, edgeChanges } from './edge-changes.js';
import { cyclesOf, type Subject } from './query-targets.js';
import { type Step, stepsAlong, stepsFrom, withoutGaps } from './why.js';

export type Focus =
  | { readonly kind: 'all' | 'cycles' | 'diff' }
  | { readonly kind: 'cycle'; readonly subjects: readonly Subject[] }
  | { readonly kind: 'unit'; readonly subjects: readonly Subject[]; readonly radius: number };

export type Change = 'added' | 'removed';

export interface ViewNode {
  readonly name: string;
  readonly path: string;
  /** None for a removed unit, or for a cycle's member that is not a unit. */
  readonly level: number | undefined;
  /** Which of the plan's cycles it is on. */
  readonly cycle: number | undefined;
  readonly change: Change | undefined;
  readonly focused: boolean;
}

export interface ViewEdge extends Step {
  readonly inCycle: boolean;
  readonly change: Change | undefined;
}

/** The part of a project that is drawn, sorted by name. */
export interface View {
  readonly plan: Plan;
  readonly nodes: readonly ViewNode[];
  readonly edges: readonly ViewEdge[];
}

interface Part {
  readonly names: readonly string[];
  readonly steps: readonly Step[];
}

export function viewOf(project: ProjectComparison, focus: Focus): View {
  const { plan, base, diff } = project;
  const changes = edgeChanges(project);
  const removed = focus.kind === 'diff' ? changes.removed() : [];
  const parts = partsInFocus(project, focus, changes);
  const cycleOf = new Map(
    plan.cycles.flatMap(({ members }, at) => members.map((name) => [name, at] as const)),
  );

  const edges = new Map<string, ViewEdge>();
  const keyOf = ({ from, to }: Step): string => `${from}\0${to}`;
  for (const step of removed) edges.set(keyOf(step), { ...step, inCycle: false, change: 'removed' });
  for (const step of parts.flatMap((part) => part.steps)) {
    const inCycle = !step.weak && cycleOf.has(step.from) && cycleOf.get(step.from) === cycleOf.get(step.to);
    edges.set(keyOf(step), { ...step, inCycle, change: changes.isAdded(step) ? 'added' : undefined });
  }

  const added = new Set(diff?.added);
  const focused = new Set('subjects' in focus ? focus.subjects.map(({ name }) => name) : []);
  const ends = [...edges.values()].flatMap(({ from, to }) => [from, to]);
  const nodes = [...new Set([...parts.flatMap((part) => part.names), ...ends])].map((name): ViewNode => {
    const node = plan.units.get(name) ?? plan.cycleNodes.get(name);
    return {
      name,
      path: (node ?? base?.units.get(name) ?? base?.cycleNodes.get(name))?.path ?? '',
      level: plan.units.get(name)?.level,
      cycle: cycleOf.get(name),
      change: node ? (added.has(name) ? 'added' : undefined) : 'removed',
      focused: focused.has(name),
    };
  });
  return {
    plan,
    nodes: nodes.sort((left, right) => compareText(left.name, right.name)),
    edges: [...edges.values()].sort(
      (left, right) => compareText(left.from, right.from) || compareText(left.to, right.to),
    ),
  };
}

function partsInFocus(project: ProjectComparison, focus: Focus, changes: EdgeChanges): Part[] {
  const { plan } = project;
  const wholeCycle = ({ members }: Cycle): Part => {
    const { names, steps } = among(plan.cycleNodes, members);
    return { names, steps: steps.filter((step) => !step.weak) };
  };
  switch (focus.kind) {
    case 'all':
      return [among(plan.units, [...plan.units.keys()]), ...plan.cycles.map(wholeCycle)];
    case 'cycles':
      return plan.cycles.map(wholeCycle);
    case 'cycle':
      return focus.subjects.flatMap((subject) => cyclesOf(plan, subject)).map(wholeCycle);
    case 'unit':
      return focus.subjects.map(({ name }) =>
        around(plan.units.has(name) ? plan.units : plan.cycleNodes, name, focus.radius),
      );
    case 'diff':
      return changedParts(project, changes);
  }
}

/** Units and edges that came or went, the loops that they closed, and the chain that they lengthened. */
function changedParts({ plan, diff }: ProjectComparison, changes: EdgeChanges): Part[] {
  if (!diff) return [];
  const loops = diff.cycles.flatMap(({ causes }) => causes.map(({ from, to, loop }) => loop ?? [from, to]));
  return [
    { names: [...diff.added, ...diff.removed], steps: changes.added() },
    { names: [], steps: withoutGaps(plan, diff.depth.links) },
    { names: [], steps: loops.flatMap((loop) => stepsAlong(plan.cycleNodes, loop)) },
  ];
}

/** What it depends on and what depends on it, up to `radius` edges away. */
function around(nodes: ReadonlyMap<string, GraphNode>, name: string, radius: number): Part {
  const graph = buildNodeGraph(nodes.values(), 'all');
  const centre = idsOf(graph, [name]);
  const near = [graph.next, reversed(graph.next)].flatMap((next) => within(next, centre, radius));
  return among(nodes, namesOf(graph, [...new Set(near)]));
}

function within(next: Adjacency, starts: readonly number[], radius: number): number[] {
  const distances = new Map(starts.map((start) => [start, 0]));
  for (const [node, distance] of distances) {
    if (distance === radius) break;
    for (const target of targetsOf(next, node))
      if (!distances.has(target)) distances.set(target, distance + 1);
  }
  return [...distances.keys()];
}

function among(nodes: ReadonlyMap<string, GraphNode>, names: readonly string[]): Part {
  const kept = new Map(names.map((name) => [name, nodes.get(name) as GraphNode]));
  return { names, steps: [...kept.values()].flatMap((node) => stepsFrom(kept, node)) };
}
