import { describeReason } from '../../analysis/affected/affected.js';
import type { CheckedCycle } from '../../analysis/gates/cycle-gates.js';
import type { ProjectReview } from '../../analysis/gates/review.js';
import type { PlacedEdge, Plan } from '../../analysis/plan/plan.js';
import { projectTitle } from '../../analysis/plan/project-title.js';
import { type EdgeChanges, findEdgeChanges } from '../../analysis/query/edge-changes.js';
import { createUnitFinder } from '../../analysis/query/query-targets.js';
import { fillGaps, findLongestChain, listEdgesAlong, listEdgesFrom } from '../../analysis/query/why.js';
import { showFolder } from '../../common/paths.js';
import {
  ADDED,
  type CycleData,
  type EdgeData,
  type ProjectData,
  type StepData,
  type UnitData,
  WEAK,
} from './data.js';

/** Each unit's place in `ProjectData.units`. */
export function unitIndexes(plan: Plan): Map<string | undefined, number> {
  return new Map([...plan.units.keys()].map((name, at) => [name, at]));
}

export function projectData(project: ProjectReview): ProjectData {
  const { plan, diff } = project;
  const changes = findEdgeChanges(project);
  const indexes = unitIndexes(plan);
  const unitOf = createUnitFinder(plan);
  const outsiders = plan.cycles.flatMap(({ members }) => members.filter((name) => !plan.units.has(name)));
  // A deeper plan shows the chain that the diff blames.
  const chain = diff?.depth.links.length ? fillGaps(plan, diff.depth.links) : findLongestChain(plan);
  return {
    title: projectTitle(plan),
    words: plan.words,
    note: noteOn(project),
    units: unitsData(project, indexes, changes),
    holders: outsiders.flatMap((name) => {
      const holder = indexes.get(unitOf(name)?.name);
      return holder === undefined ? [] : [[name, holder] as const];
    }),
    depth: plan.depth,
    chain: chain.map((step) => stepData(step, changes.isAdded(step))),
    cycles: project.cycles.map((cycle) => cycleData(plan, cycle, changes)),
    problems: plan.problems.map(({ severity, message, path, line }) => ({ severity, message, path, line })),
    change: diff && {
      baseDepth: diff.depth.base,
      removed: diff.removed,
      addedEdges: changes.added().map((step) => stepData(step, true)),
      removedEdges: changes.removed().map(({ from, to }) => [from, to]),
      packages: diff.packages,
    },
  };
}

function unitsData(
  { plan, diff, affected }: ProjectReview,
  indexes: ReadonlyMap<string | undefined, number>,
  changes: EdgeChanges,
): UnitData[] {
  return [...plan.units.values()].map((unit): UnitData => {
    const { name, path, level } = unit;
    const formerName = diff?.baseNames.get(name);
    // Without a base every unit counts as affected, which tells nobody anything.
    const reason = diff && affected.get(name);
    return {
      name,
      path: path === name ? undefined : path,
      level,
      edges: listEdgesFrom(plan.units, unit).map((step): EdgeData => {
        const flags = (step.weak ? WEAK : 0) + (changes.isAdded(step) ? ADDED : 0);
        const edge = [indexes.get(step.to) as number, step.line, flags] as const;
        return step.path === path ? edge : [...edge, step.path];
      }),
      added: diff && formerName === undefined ? true : undefined,
      formerName: formerName === name ? undefined : formerName,
      affected: reason && describeReason(reason),
    };
  });
}

function cycleData(plan: Plan, cycle: CheckedCycle, changes: EdgeChanges): CycleData {
  const { kind, members, joined, path, causes, fix, isWaived, waivers } = cycle;
  const loop = kind === 'resolved' ? [] : listEdgesAlong(plan.cycleNodes, path);
  return {
    kind,
    members,
    joined: kind === 'grown' ? joined : [],
    loop: loop.map((step) => stepData(step, changes.isAdded(step))),
    causes: causes.map((cause) => stepData(cause, true)),
    fix: fix.map((edge) => ({ ...stepData(edge, edge.isAdded), remedy: edge.remedy })),
    waivedFor: isWaived ? waivers.map(({ reason }) => reason) : undefined,
  };
}

function stepData({ from, to, path, line }: PlacedEdge, added: boolean): StepData {
  return { from, to, path, line, added };
}

function noteOn({ status, reason, base }: ProjectReview): string | undefined {
  if (status === 'added') return 'This change adds the project.';
  if (status === 'removed') return 'This change removes the project.';
  if (status === 'moved') return `This change moves the project here from ${showFolder(base?.folder ?? '')}.`;
  return reason;
}
