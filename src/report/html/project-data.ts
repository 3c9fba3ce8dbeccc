// Turns one project of a review into the data that the HTML report embeds.
import { describeReason } from '../../analysis/affected/affected.js';
import type { CheckedCycle } from '../../analysis/gates/cycle-gates.js';
import type { ProjectReview } from '../../analysis/gates/review.js';
import type { PlacedEdge, Plan } from '../../analysis/plan/plan.js';
import { projectTitle } from '../../analysis/plan/project-title.js';
import { type EdgeChanges, findEdgeChanges } from '../../analysis/query/edge-changes.js';
import { createUnitFinder } from '../../analysis/query/query-targets.js';
import {
  addEdgesInsideCycles,
  listEdgesAlong,
  listEdgesFrom,
  listLongestChainEdges,
} from '../../analysis/query/why.js';
import { showFolder } from '../../common/paths.js';
import type { GraphNode } from '../../model/graph.js';
import { buildCrashData } from './crash-data.js';
import {
  ADDED,
  type CompactEdge,
  type CycleData,
  type EdgeData,
  type ProjectData,
  type UnitData,
  WEAK,
} from './data.js';

/** Returns each unit's index in `ProjectData.units`, by its name. */
export function indexUnits(plan: Plan): Map<string | undefined, number> {
  return new Map([...plan.units.keys()].map((name, index) => [name, index]));
}

export function buildProjectData(project: ProjectReview): ProjectData {
  const { plan, diff } = project;
  const changes = findEdgeChanges(project);
  const indexes = indexUnits(plan);
  const findUnit = createUnitFinder(plan);
  const otherMembers = plan.cycles.flatMap(({ members }) => members.filter((name) => !plan.units.has(name)));
  // When the plan got deeper, the page shows the chain that the change lengthened.
  const chain = diff?.depth.links.length
    ? addEdgesInsideCycles(plan, diff.depth.links)
    : listLongestChainEdges(plan);
  return {
    title: projectTitle(plan),
    words: plan.words,
    note: describeStatus(project),
    units: buildUnits(project, indexes, changes),
    memberUnits: otherMembers.flatMap((name) => {
      const holder = indexes.get(findUnit(name)?.name);
      return holder === undefined ? [] : [[name, holder] as const];
    }),
    depth: plan.depth,
    chain: chain.map((edge) => toEdgeData(edge, changes.isAdded(edge))),
    cycles: project.cycles.map((cycle) => buildCycle(plan, cycle, changes)),
    ...buildCrashData(project, changes),
    problems: plan.problems.map(({ severity, message, path, line }) => ({ severity, message, path, line })),
    change: diff && {
      baseDepth: diff.depth.base,
      removed: diff.removed,
      addedEdges: changes.listAdded().map((edge) => ({ ...toEdgeData(edge, true), weak: edge.weak })),
      removedEdges: changes.listRemoved().map(({ from, to }) => [from, to]),
      packages: diff.packages,
    },
  };
}

function buildUnits(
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
      edges: listEdgesFrom(plan.units, unit).map((edge): CompactEdge => {
        const flags = (edge.weak ? WEAK : 0) + (changes.isAdded(edge) ? ADDED : 0);
        const compact = [indexes.get(edge.to) as number, edge.line, flags] as const;
        return edge.path === path ? compact : [...compact, edge.path];
      }),
      added: diff && formerName === undefined ? true : undefined,
      formerName: formerName === name ? undefined : formerName,
      affected: reason && describeReason(reason),
    };
  });
}

function buildCycle(plan: Plan, cycle: CheckedCycle, changes: EdgeChanges): CycleData {
  const { kind, members, joined, path, causes, fix, isWaived, isLegal, waivers } = cycle;
  const loop = kind === 'resolved' ? [] : listEdgesAlong(plan.cycleNodes, path);
  return {
    kind,
    members,
    joined: kind === 'grown' ? joined : [],
    loop: loop.map((edge) => toEdgeData(edge, changes.isAdded(edge))),
    edges: kind === 'resolved' ? undefined : listMemberEdges(plan, members, changes),
    causes: causes.map((cause) => toEdgeData(cause, true)),
    fix: fix.map((edge) => ({ ...toEdgeData(edge, edge.isAdded), remedy: edge.remedy })),
    whyLegal: isLegal
      ? (plan.whyCyclesAreLegal ?? `In ${plan.ecosystem} projects, a cycle of this kind is legal.`)
      : undefined,
    waivedFor: isWaived ? waivers.map(({ reason }) => reason) : undefined,
  };
}

/** Returns `undefined` when the members are units, whose edges the page has already. */
function listMemberEdges(
  plan: Plan,
  members: readonly string[],
  changes: EdgeChanges,
): EdgeData[] | undefined {
  if (plan.cycleNodes === plan.units) return undefined;
  const nodes = new Map(members.map((name) => [name, plan.cycleNodes.get(name) as GraphNode]));
  return [...nodes.values()]
    .flatMap((node) => listEdgesFrom(nodes, node))
    .filter(({ weak }) => !weak)
    .map((edge) => toEdgeData(edge, changes.isAdded(edge)));
}

function toEdgeData({ from, to, path, line }: PlacedEdge, added: boolean): EdgeData {
  return { from, to, path, line, added };
}

function describeStatus({ status, reason, base }: ProjectReview): string | undefined {
  if (status === 'added') return 'This change adds the project.';
  if (status === 'removed') return 'This change removes the project.';
  if (status === 'moved') return `This change moves the project here from ${showFolder(base?.folder ?? '')}.`;
  return reason;
}
