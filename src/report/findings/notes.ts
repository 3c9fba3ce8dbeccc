import type { CheckedCycle } from '../../analysis/gates/cycle-gates.js';
import type { Review } from '../../analysis/gates/review.js';
import type { Waiver } from '../../analysis/gates/waivers.js';
import { count } from '../../common/wording.js';
import { idsOf } from '../../graph/digraph.js';
import { failsOn, projectName, type Subject } from './finding.js';
import { listed, listNames, type Phrase, place, quote, say, strong } from './phrase.js';
import { ofKind, sum, type Tally, tallyOf } from './tally.js';

export interface Note {
  readonly isCredit: boolean;
  readonly text: Phrase;
}

const MAX_ITEMS = 3;

/** What needs no section, one line each: credit first, old debt last. */
export function notesOf(review: Review): Note[] {
  const tally = tallyOf(review);
  const credit = [resolvedNote(tally), shrunkNote(tally), flattenedNote(tally)];
  const others = [
    unblamedDepthNote(tally),
    ...projectNotes(review),
    waivedCyclesNote(tally),
    waivedDepthNote(tally),
    staleNote(review),
    debtNote(tally),
  ];
  return [
    ...credit.flatMap((text) => (text ? { isCredit: true, text } : [])),
    ...others.flatMap((text) => (text ? { isCredit: false, text } : [])),
  ];
}

function resolvedNote(tally: Tally): Phrase | undefined {
  const cycles = ofKind(tally, 'resolved');
  if (cycles.length === 0) return undefined;
  const members = cycles.flatMap((cycle) => cycle.members);
  const which = cycles.length === 1 ? 'the cycle' : count(cycles.length, 'cycle');
  return say`${strong('Resolved:')} ${which} of ${listNames(members, MAX_ITEMS)}.`;
}

function shrunkNote(tally: Tally): Phrase | undefined {
  const cycles = ofKind(tally, 'shrunk');
  if (cycles.length === 0) return undefined;
  const freed = tally.subjects.flatMap(freedMembers);
  const gain = freed.length > 0 ? say`${listNames(freed, MAX_ITEMS)} left a cycle` : 'a cycle came apart';
  return say`${strong('Shrunk:')} ${gain}. What remains is ${describeCycles(cycles, tally)}.`;
}

/** By their names in the base: units that are in no cycle now, although some of theirs is left. */
function freedMembers({ base, plan, diff }: Subject): string[] {
  if (!base || !diff) return [];
  const { head, baseIds } = diff.cycleMapping;
  const stillIn = new Set(
    plan.cycles.flatMap(({ members }) => idsOf(head, members).map((id) => baseIds[id])),
  );
  return base.cycles.flatMap(({ members }) => {
    const freed = members.filter((member) => !stillIn.has(base.cycleGraph.ids.get(member)));
    return freed.length < members.length ? freed : [];
  });
}

function flattenedNote({ flattened }: Tally): Phrase | undefined {
  return flattened.length > 0 ? say`${strong('Less depth:')} ${depthChanges(flattened)}.` : undefined;
}

function unblamedDepthNote({ subjects }: Tally): Phrase | undefined {
  const deeper = subjects.filter(
    ({ status, diff }) =>
      status !== 'added' && diff && diff.depth.head > diff.depth.base && diff.depth.causes.length === 0,
  );
  if (deeper.length === 0) return undefined;
  return say`${strong('More depth:')} ${depthChanges(deeper)}, only because a cycle came apart. Its members shared one level.`;
}

function projectNotes({ projects }: Review): Phrase[] {
  const labels = { added: 'New project:', removed: 'Removed project:', moved: 'Moved project:' };
  return Object.entries(labels).flatMap(([status, label]) => {
    const names = projects
      .filter((project) => project.status === status)
      .map(({ plan }) => projectName(plan));
    return names.length > 0 ? [say`${strong(label)} ${listed(names, MAX_ITEMS)}.`] : [];
  });
}

function waivedCyclesNote(tally: Tally): Phrase | undefined {
  const cycles = tally.cycles.filter(
    ({ kind, isWaived }) => isWaived && (kind === 'new' || kind === 'grown'),
  );
  if (cycles.length === 0) return undefined;
  const members = cycles.flatMap((cycle) => (cycle.joined.length > 0 ? cycle.joined : cycle.members));
  const which =
    cycles.length === 1 ? `a ${cycles[0]?.kind} cycle` : count(cycles.length, 'new or grown cycle');
  return waivedNote(say`${which} with ${listNames(members, MAX_ITEMS)}`, cycles);
}

function waivedDepthNote({ subjects }: Tally): Phrase | undefined {
  const deeper = subjects.filter(({ depth }) => !depth.growth && depth.waivers.length > 0);
  if (deeper.length === 0) return undefined;
  return waivedNote(
    say`more depth, ${depthChanges(deeper)}`,
    deeper.map(({ depth }) => depth),
  );
}

function waivedNote(what: Phrase, waived: readonly { waivers: readonly Waiver[] }[]): Phrase {
  const waivers = [...new Set(waived.flatMap((each) => each.waivers))];
  const reasons = waivers.map((waiver) => say`${place(waiver.place)} (${quote(waiver.reason)})`);
  return say`${strong('Waived:')} ${what}, by ${listed(reasons, MAX_ITEMS)}.`;
}

function staleNote({ staleWaivers }: Review): Phrase | undefined {
  if (staleWaivers.length === 0) return undefined;
  const places = listed(
    staleWaivers.map((waiver) => place(waiver.place)),
    MAX_ITEMS,
  );
  return say`${strong('Stale:')} ${count(staleWaivers.length, 'waiver allows', 'waivers allow')} nothing any more and can go: ${places}.`;
}

function debtNote(tally: Tally): Phrase | undefined {
  const isOld = (cycle: CheckedCycle): boolean => ['unchanged', 'tightened', 'unknown'].includes(cycle.kind);
  const cycles = tally.subjects.flatMap((subject) =>
    subject.cycles.filter((cycle) => isOld(cycle) && !(cycle.isOpen && failsOn(subject, 'any-cycle'))),
  );
  if (cycles.length === 0) return undefined;
  const waived = cycles.filter((cycle) => cycle.isWaived).length;
  const added = sum(cycles, (cycle) => cycle.causes.length);
  const label = cycles.some(({ kind }) => kind === 'unknown') ? 'In the plan:' : 'Already there:';
  const inside = added > 0 ? ` This change adds ${count(added, tally.edge, tally.edges)} inside.` : '';
  return say`${strong(label)} ${describeCycles(cycles, tally)}${waived > 0 ? say` (${waived} waived)` : ''}.${inside}`;
}

function describeCycles(cycles: readonly CheckedCycle[], { unit }: Tally): string {
  return `${count(cycles.length, 'cycle')} of ${count(
    sum(cycles, ({ members }) => members.length),
    unit,
  )}${cycles.length > 1 ? ' in all' : ''}`;
}

function depthChanges(subjects: readonly Subject[]): Phrase {
  const changes = subjects.map(
    ({ base, plan, where }) => say`from ${base?.depth ?? 0} to ${count(plan.depth, 'level')}${where}`,
  );
  return listed(changes, MAX_ITEMS);
}
