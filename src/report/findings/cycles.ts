import type { Cause } from '../../analysis/diff/cycle-changes.js';
import { type CheckedCycle, type FixEdge, isFresh } from '../../analysis/gates/cycle-gates.js';
import type { PlacedEdge, Plan } from '../../analysis/plan/plan.js';
import { count } from '../../common/wording.js';
import {
  type Block,
  type Diagnostic,
  edgePhrase,
  type Finding,
  failsOn,
  listBlock,
  type Subject,
} from './finding.js';
import { joined, listed, listNames, type Phrase, say, strong } from './phrase.js';
import { buildLoopRoute, describeRoute, type Route, type Step } from './route.js';

const MAX_FIX_EDGES = 8;
const MAX_NAMES = 3;
const MAX_STOPS = 12;
const MAX_RELATED = 20;

/** New and grown cycles, and the others too when they fail the check. */
export function cycleFindings(subject: Subject): Finding[] {
  const failsOnAny = failsOn(subject, 'any-cycle');
  return subject.cycles
    .filter((cycle) => isFresh(cycle) || (failsOnAny && cycle.isOpen))
    .map((cycle) => findingOf(subject, cycle, failsOnAny || failsOn(subject, 'new-cycle')));
}

function findingOf({ plan, where }: Subject, cycle: CheckedCycle, fails: boolean): Finding {
  const route = buildLoopRoute(plan, cycle.path, isFresh(cycle) ? cycle.causes : []);
  const edge = route.steps[0] as Step;
  const opening = edge.isAdded
    ? say`${edgePhrase(plan, edge, 'now ')}, which closes this loop:`
    : say`${edgePhrase(plan, edge)}, on this loop:`;
  return {
    topic: 'cycle',
    fails,
    title: say`${titleOf(plan, cycle)}${where}`,
    blocks: [
      { text: opening },
      { route },
      ...fixBlocks(plan, cycle, edge),
      ...contextBlocks(plan, cycle, edge),
    ],
    remarks: [remarkOf(plan, cycle, route, fails)],
  };
}

function remarkOf(plan: Plan, cycle: CheckedCycle, route: Route, fails: boolean): Diagnostic {
  const edge = route.steps[0] as Step;
  const loop = say`${edge.isAdded ? 'closes' : 'is on'} a loop: ${describeRoute(route, MAX_STOPS)}`;
  const fix = isOnlyFix(cycle, edge) ? `this ${plan.words.edge}` : fixInLine(plan, advisedFix(cycle));
  return {
    rule: isFresh(cycle) ? 'new-cycle' : 'any-cycle',
    level: fails ? 'error' : 'warning',
    title: titleOf(plan, cycle),
    message: joined(
      [say`This ${plan.words.edge} ${loop}. To fix it, remove ${fix}.`, ...remediesOf(cycle)],
      ' ',
    ),
    place: edge,
    subject: [plan.ecosystem, plan.folder, edge.from, edge.to],
    related: route.steps.slice(1, MAX_RELATED + 1),
  };
}

function remediesOf(cycle: CheckedCycle): string[] {
  return [...new Set(advisedFix(cycle).flatMap(({ remedy }) => remedy ?? []))].slice(0, MAX_NAMES);
}

function titleOf({ words }: Plan, cycle: CheckedCycle): string {
  const size = count(cycle.members.length, words.unit);
  if (!isFresh(cycle)) return `Cycle of ${size}`;
  if (cycle.kind === 'new') return `New cycle of ${size}`;
  if (cycle.formerCycles > 1) return `${count(cycle.formerCycles, 'cycle')} merged into one of ${size}`;
  return `A cycle gains ${count(cycle.joined.length, 'member')}, and now has ${size}`;
}

/** An author can undo their own edges most easily, so those come first even when fewer older ones would do. */
function advisedFix({ fix, addedFix }: CheckedCycle): readonly FixEdge[] {
  return addedFix ?? fix;
}

function fixBlocks(plan: Plan, cycle: CheckedCycle, shown: PlacedEdge): Block[] {
  const { edge: one, edges: many } = plan.words;
  const [advised, remedies, lead] = [advisedFix(cycle), remediesOf(cycle), strong('To fix it,')];
  if (isOnlyFix(cycle, shown))
    return [{ text: joined([say`${lead} remove that ${one}.`, ...remedies], ' ') }];
  const age = isFresh(cycle) ? 'new ' : '';
  const blocks: Block[] = [
    { text: say`${lead} remove ${count(advised.length, age + one, age + many)}:` },
    listBlock(advised, MAX_FIX_EDGES, (edge) => edgePhrase(plan, edge)),
  ];
  if (remedies.length > 0) blocks.push({ text: [remedies.join(' ')] });
  if (cycle.fix.length < advised.length) {
    const describe = (edge: FixEdge): Phrase =>
      say`${edgePhrase(plan, edge)} (${edge.isAdded ? 'new' : 'there before'})`;
    blocks.push(
      { text: say`Or remove only ${count(cycle.fix.length, one, many)}:` },
      listBlock(cycle.fix, MAX_FIX_EDGES, describe),
    );
  }
  return blocks;
}

function fixInLine(plan: Plan, fix: readonly FixEdge[]): Phrase {
  const edges = fix.map((edge, at) => (at < MAX_NAMES ? edgePhrase(plan, edge) : []));
  return say`${count(fix.length, plan.words.edge, plan.words.edges)}: ${listed(edges, MAX_NAMES)}`;
}

/** What the loop does not show: who else is drawn in, and what else the change added. */
function contextBlocks(plan: Plan, cycle: CheckedCycle, shown: PlacedEdge): Block[] {
  const onLoop = new Set(cycle.path);
  const drawnIn = isFresh(cycle) ? cycle.joined : cycle.members;
  const offLoop = drawnIn.filter((member) => !onLoop.has(member));
  const isUntold = (cause: Cause): boolean =>
    ![shown, ...advisedFix(cycle).slice(0, MAX_FIX_EDGES)].some((edge) => isSame(edge, cause));
  const others = isFresh(cycle) ? cycle.causes.filter(isUntold) : [];
  const blocks: Block[] = [];
  if (isFresh(cycle) && cycle.kind === 'grown' && drawnIn.length > 0)
    blocks.push({ text: say`Drawn into the cycle: ${listNames(drawnIn, MAX_NAMES)}.` });
  else if (offLoop.length > 0)
    blocks.push({ text: say`Also in the cycle: ${listNames(offLoop, MAX_NAMES)}.` });
  if (others.length > 0) {
    blocks.push(
      { text: say`Also new inside it:` },
      listBlock(others, MAX_NAMES, (cause) => edgePhrase(plan, cause)),
    );
  }
  return blocks;
}

function isOnlyFix(cycle: CheckedCycle, edge: PlacedEdge): boolean {
  const fix = advisedFix(cycle);
  return fix.length === 1 && isSame(fix[0] as FixEdge, edge);
}

function isSame(left: PlacedEdge, right: PlacedEdge): boolean {
  return left.from === right.from && left.to === right.to;
}
