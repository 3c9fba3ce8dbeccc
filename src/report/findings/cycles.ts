// Reports a cycle: the edge that closed it, one loop, and how to break it.
import type { FixEdge } from '../../analysis/gates/cycle-fixes.js';
import { type CheckedCycle, isNewAndUnwaived, violatesNewCycle } from '../../analysis/gates/cycle-gates.js';
import type { PlacedEdge, Plan } from '../../analysis/plan/plan.js';
import { count } from '../../common/wording.js';
import { type Block, buildList, type Diagnostic, describeEdge, type Finding } from './finding.js';
import { adviseImportChanges, findUndoingChanges, summarizeImportChanges } from './fixes.js';
import { joinAsList, joinPhrases, listNames, type Phrase, say, strong } from './phrase.js';
import { failsOn, type ProjectResult } from './project-result.js';
import { buildLoopRoute, describeRoute, type Route, type RouteStep } from './route.js';

const MAX_FIX_EDGES = 8;
const MAX_NAMES = 3;
const MAX_STOPS = 12;
const MAX_RELATED = 20;

/** Reports the new and grown cycles, and the others too when they fail `any-cycle`. */
export function reportCycles(project: ProjectResult): Finding[] {
  return project.cycles.flatMap((cycle) => {
    const fails =
      (failsOn(project, 'any-cycle') && cycle.hasUnwaivedLoop) ||
      (failsOn(project, 'new-cycle') && violatesNewCycle(cycle));
    return fails || isNewAndUnwaived(cycle) ? reportCycle(project, cycle, fails) : [];
  });
}

function reportCycle(project: ProjectResult, cycle: CheckedCycle, fails: boolean): Finding {
  const { plan, inProject } = project;
  const route = buildLoopRoute(plan, cycle.path, isNewAndUnwaived(cycle) ? cycle.causes : []);
  const edge = route.steps[0] as RouteStep;
  const opening = edge.isAdded
    ? say`${describeEdge(plan, edge, 'now ')}, which closes this loop:`
    : say`${describeEdge(plan, edge)}, on this loop:`;
  const changes = findUndoingChanges(project, cycle);
  const fix = changes ? adviseImportChanges(changes) : describeFix(plan, cycle, edge);
  const advice = cycle.isLegal && !fails ? [{ text: explainLegalCycle(plan) }] : fix;
  return {
    topic: 'cycle',
    fails,
    title: say`${formatTitle(plan, cycle)}${inProject}`,
    blocks: [{ text: opening }, { route }, ...advice, ...describeRestOfCycle(plan, cycle, edge)],
    diagnostics: [diagnoseCycle(project, cycle, route, fails)],
  };
}

function explainLegalCycle({ ecosystem, whyCyclesAreLegal }: Plan): Phrase {
  const reason = whyCyclesAreLegal ?? `In ${ecosystem} projects, a cycle of this kind is legal.`;
  return say`${strong('This cycle passes.')} ${reason}`;
}

function diagnoseCycle(
  project: ProjectResult,
  cycle: CheckedCycle,
  route: Route,
  fails: boolean,
): Diagnostic {
  const { plan } = project;
  const edge = route.steps[0] as RouteStep;
  const passesAsLegal = cycle.isLegal && !fails;
  const loop = say`${edge.isAdded ? 'closes' : 'is on'} a loop: ${describeRoute(route, MAX_STOPS)}`;
  const fix = isOnlyFix(cycle, edge) ? `this ${plan.words.edge}` : summarizeFix(plan, chooseFix(cycle));
  const changes = findUndoingChanges(project, cycle);
  const remedies = changes
    ? [summarizeImportChanges(changes)]
    : [say`To fix it, remove ${fix}.`, ...listRemedies(cycle)];
  const advice = passesAsLegal ? [explainLegalCycle(plan)] : remedies;
  const passingLevel = passesAsLegal ? 'notice' : 'warning';
  return {
    rule: isNewAndUnwaived(cycle) ? 'new-cycle' : 'any-cycle',
    level: fails ? 'error' : passingLevel,
    title: formatTitle(plan, cycle),
    message: joinPhrases([say`This ${plan.words.edge} ${loop}.`, ...advice], ' '),
    place: edge,
    identity: [plan.ecosystem, plan.folder, edge.from, edge.to],
    related: route.steps.slice(1, MAX_RELATED + 1),
  };
}

function formatTitle({ words }: Plan, cycle: CheckedCycle): string {
  const size = count(cycle.members.length, words.unit);
  if (!isNewAndUnwaived(cycle)) return `Cycle of ${size}`;
  if (cycle.newBecause === 'no-longer-legal') return `A cycle of ${size} was legal, and no longer is`;
  if (cycle.newBecause === 'unwaived-loop') return `New loop that no waiver allows, in a cycle of ${size}`;
  if (cycle.kind === 'new') return `New cycle of ${size}`;
  if (cycle.baseCycles.length > 1)
    return `${count(cycle.baseCycles.length, 'cycle')} merged into one of ${size}`;
  return `A cycle gains ${count(cycle.joined.length, 'member')}, and now has ${size}`;
}

/** Authors can undo their own edges most easily, so that fix is advised even when fewer old edges would do. */
function chooseFix({ fix, addedFix }: CheckedCycle): readonly FixEdge[] {
  return addedFix ?? fix;
}

function listRemedies(cycle: CheckedCycle): string[] {
  return [...new Set(chooseFix(cycle).flatMap(({ remedy }) => remedy ?? []))].slice(0, MAX_NAMES);
}

/** `shown` is the edge that the finding has already named. */
function describeFix(plan: Plan, cycle: CheckedCycle, shown: PlacedEdge): Block[] {
  const { words } = plan;
  const advised = chooseFix(cycle);
  const remedies = listRemedies(cycle);
  const lead = strong('To fix it,');
  if (isOnlyFix(cycle, shown))
    return [{ text: joinPhrases([say`${lead} remove that ${words.edge}.`, ...remedies], ' ') }];
  const adjective = isNewAndUnwaived(cycle) && advised.every(({ isAdded }) => isAdded) ? 'new ' : '';
  const blocks: Block[] = [
    { text: say`${lead} remove ${count(advised.length, adjective + words.edge, adjective + words.edges)}:` },
    buildList(advised, MAX_FIX_EDGES, (edge) => describeEdge(plan, edge)),
  ];
  if (remedies.length > 0) blocks.push({ text: [remedies.join(' ')] });
  if (cycle.fix.length < advised.length) {
    const describe = (edge: FixEdge): Phrase =>
      say`${describeEdge(plan, edge)} (${edge.isAdded ? 'new' : 'there before'})`;
    blocks.push(
      { text: say`Or remove only ${count(cycle.fix.length, words.edge, words.edges)}:` },
      buildList(cycle.fix, MAX_FIX_EDGES, describe),
    );
  }
  return blocks;
}

function summarizeFix(plan: Plan, fix: readonly FixEdge[]): Phrase {
  const edges = fix.map((edge, index) => (index < MAX_NAMES ? describeEdge(plan, edge) : []));
  return say`${count(fix.length, plan.words.edge, plan.words.edges)}: ${joinAsList(edges, MAX_NAMES)}`;
}

/** Describes what the loop does not show: the other members, and the other edges that the change added. */
function describeRestOfCycle(plan: Plan, cycle: CheckedCycle, shown: PlacedEdge): Block[] {
  const isNew = isNewAndUnwaived(cycle);
  const onLoop = new Set(cycle.path);
  const members = isNew ? cycle.joined : cycle.members;
  const offLoop = members.filter((member) => !onLoop.has(member));
  const blocks: Block[] = [];
  if (isNew && cycle.kind === 'grown' && members.length > 0) {
    blocks.push({ text: say`Now in the cycle too: ${listNames(members, MAX_NAMES)}.` });
  } else if (offLoop.length > 0) {
    blocks.push({ text: say`Also in the cycle: ${listNames(offLoop, MAX_NAMES)}.` });
  }
  if (!isNew) return blocks;
  const named = [shown, ...chooseFix(cycle).slice(0, MAX_FIX_EDGES)];
  const others = cycle.causes.filter((cause) => !named.some((edge) => isSameEdge(edge, cause)));
  if (others.length > 0) {
    blocks.push(
      { text: say`Also new inside it:` },
      buildList(others, MAX_NAMES, (cause) => describeEdge(plan, cause)),
    );
  }
  return blocks;
}

function isOnlyFix(cycle: CheckedCycle, edge: PlacedEdge): boolean {
  const fix = chooseFix(cycle);
  return fix.length === 1 && isSameEdge(fix[0] as FixEdge, edge);
}

function isSameEdge(left: PlacedEdge, right: PlacedEdge): boolean {
  return left.from === right.from && left.to === right.to;
}
