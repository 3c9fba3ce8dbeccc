// Writes one-line notes on what needs no section of its own.
import { isNewOrGrown } from '../../analysis/diff/cycle-changes.js';
import type { CheckedCycle } from '../../analysis/gates/cycle-gates.js';
import type { Review } from '../../analysis/gates/review.js';
import type { Waiver } from '../../analysis/gates/waivers.js';
import { describeReportOnly } from '../../analysis/plan/report-only.js';
import { count } from '../../common/wording.js';
import { describeEdge } from './finding.js';
import { joinAsList, listNames, type Phrase, place, quote, say, strong } from './phrase.js';
import { describeProject, failsOn, type ProjectResult } from './project-result.js';
import { computeTotals, sum, type Totals } from './totals.js';

export interface Note {
  readonly isImprovement: boolean;
  readonly text: Phrase;
}

const MAX_ITEMS = 3;

/** Improvements come first, and the cycles that were already there come last. */
export function collectNotes(review: Review): Note[] {
  const totals = computeTotals(review);
  const improvements = [noteResolvedCycles(totals), noteShrunkCycles(totals), noteLessDepth(totals)];
  const others = [
    noteDepthFromBrokenCycles(totals),
    ...noteProjectChanges(review),
    noteReportOnlyProjects(totals),
    noteWaivedCycles(totals),
    noteWaivedDepth(totals),
    noteStaleWaivers(review),
    noteOldCycles(totals),
    noteEdgesInOldCycles(totals),
  ];
  return [
    ...improvements.flatMap((text) => (text ? { isImprovement: true, text } : [])),
    ...others.flatMap((text) => (text ? { isImprovement: false, text } : [])),
  ];
}

function noteResolvedCycles({ resolved }: Totals): Phrase | undefined {
  if (resolved.length === 0) return undefined;
  const members = resolved.flatMap((cycle) => cycle.members);
  const which = resolved.length === 1 ? 'the cycle' : count(resolved.length, 'cycle');
  return say`${strong('Resolved:')} ${which} of ${listNames(members, MAX_ITEMS)}.`;
}

function noteShrunkCycles(totals: Totals): Phrase | undefined {
  if (totals.shrunk.length === 0) return undefined;
  const freed = totals.projects.flatMap(findFreedMembers);
  const gain = freed.length > 0 ? say`${listNames(freed, MAX_ITEMS)} left a cycle` : 'a cycle split';
  return say`${strong('Shrunk:')} ${gain}. What remains is ${describeCycles(totals.shrunk, totals)}.`;
}

/** Returns the base names of the units that left a cycle, where part of that cycle remains. */
function findFreedMembers({ base, plan, diff }: ProjectResult): string[] {
  if (!base || !diff) return [];
  const stillInCycle = new Set(
    plan.cycles.flatMap(({ members }) => members.map((name) => diff.cycleMapping.findBaseName(name))),
  );
  return base.cycles.flatMap(({ members }) => {
    const freed = members.filter((member) => !stillInCycle.has(member));
    return freed.length < members.length ? freed : [];
  });
}

function noteLessDepth({ flattened }: Totals): Phrase | undefined {
  return flattened.length > 0 ? say`${strong('Less depth:')} ${describeDepthChanges(flattened)}.` : undefined;
}

function noteDepthFromBrokenCycles({ projects }: Totals): Phrase | undefined {
  const deeper = projects.filter(
    ({ status, diff }) =>
      status !== 'added' && diff && diff.depth.head > diff.depth.base && diff.depth.causes.length === 0,
  );
  if (deeper.length === 0) return undefined;
  return say`${strong('More depth:')} ${describeDepthChanges(deeper)}, only because a cycle came apart. Its members shared one level.`;
}

function noteProjectChanges({ projects }: Review): Phrase[] {
  const labels = { added: 'New project:', removed: 'Removed project:', moved: 'Moved project:' };
  return Object.entries(labels).flatMap(([status, label]) => {
    const names = projects
      .filter((project) => project.status === status)
      .map(({ plan }) => describeProject(plan));
    return names.length > 0 ? [say`${strong(label)} ${joinAsList(names, MAX_ITEMS)}.`] : [];
  });
}

function noteReportOnlyProjects({ projects }: Totals): Phrase | undefined {
  const notice = describeReportOnly(projects.map(({ plan }) => plan));
  return notice === undefined ? undefined : say`${strong('Only reported:')} ${notice}`;
}

function noteWaivedCycles(totals: Totals): Phrase | undefined {
  const cycles = totals.cycles.filter((cycle) => cycle.isWaived && isNewOrGrown(cycle));
  if (cycles.length === 0) return undefined;
  const members = cycles.flatMap((cycle) => (cycle.joined.length > 0 ? cycle.joined : cycle.members));
  const which =
    cycles.length === 1 ? `a ${cycles[0]?.kind} cycle` : count(cycles.length, 'new or grown cycle');
  const waivers = cycles.flatMap((cycle) => cycle.waivers);
  return noteWaived(say`${which} with ${listNames(members, MAX_ITEMS)}`, waivers);
}

function noteWaivedDepth({ projects }: Totals): Phrase | undefined {
  const deeper = projects.filter(({ depth }) => !depth.growth && depth.waivers.length > 0);
  if (deeper.length === 0) return undefined;
  const waivers = deeper.flatMap(({ depth }) => depth.waivers);
  return noteWaived(say`more depth, ${describeDepthChanges(deeper)}`, waivers);
}

function noteWaived(what: Phrase, waivers: readonly Waiver[]): Phrase {
  const reasons = [...new Set(waivers)].map(
    (waiver) => say`${place(waiver.place)} (${quote(waiver.reason)})`,
  );
  return say`${strong('Waived:')} ${what}, by ${joinAsList(reasons, MAX_ITEMS)}.`;
}

function noteStaleWaivers({ staleWaivers }: Review): Phrase | undefined {
  if (staleWaivers.length === 0) return undefined;
  const places = staleWaivers.map((waiver) => place(waiver.place));
  const waiverCount = count(staleWaivers.length, 'waiver allows', 'waivers allow');
  return say`${strong('Stale:')} ${waiverCount} nothing any more and can be deleted: ${joinAsList(places, MAX_ITEMS)}.`;
}

function noteOldCycles(totals: Totals): Phrase | undefined {
  const alreadyNoted = new Set([...totals.shrunk, ...totals.resolved]);
  const cycles = totals.projects.flatMap((project) =>
    project.cycles.filter((cycle) => {
      const hasOwnSection = cycle.hasUnwaivedLoop && failsOn(project, 'any-cycle');
      return !isNewOrGrown(cycle) && !alreadyNoted.has(cycle) && !hasOwnSection;
    }),
  );
  if (cycles.length === 0) return undefined;
  const waived = cycles.filter((cycle) => cycle.isWaived).length;
  const label = cycles.some(({ kind }) => kind === 'unknown') ? 'In the plan:' : 'Already there:';
  return say`${strong(label)} ${describeCycles(cycles, totals)}${waived > 0 ? say` (${waived} waived)` : ''}.`;
}

function noteEdgesInOldCycles({ projects }: Totals): Phrase | undefined {
  const added = projects.flatMap(({ plan, cycles }) =>
    cycles
      .filter(({ kind }) => kind === 'tightened')
      .flatMap(({ causes }) => causes.map((cause) => ({ plan, cause }))),
  );
  if (added.length === 0) return undefined;
  const edges = added.map(({ plan, cause }, index) => (index < MAX_ITEMS ? describeEdge(plan, cause) : []));
  return say`${strong('New inside an old cycle:')} ${joinAsList(edges, MAX_ITEMS)}.`;
}

function describeCycles(cycles: readonly CheckedCycle[], { unit }: Totals): string {
  const members = sum(cycles, (cycle) => cycle.members.length);
  return `${count(cycles.length, 'cycle')} of ${count(members, unit)}${cycles.length > 1 ? ' in all' : ''}`;
}

function describeDepthChanges(projects: readonly ProjectResult[]): Phrase {
  const changes = projects.map(
    ({ base, plan, inProject }) => say`from ${base?.depth ?? 0} to ${count(plan.depth, 'level')}${inProject}`,
  );
  return joinAsList(changes, MAX_ITEMS);
}
