import { isFresh } from '../../analysis/gates/cycle-gates.js';
import type { Review } from '../../analysis/gates/review.js';
import { count, showNumber } from '../../common/wording.js';
import { failsOn, type Subject } from './finding.js';
import { capitalise, joined, listed, name, type Phrase, plainText, say } from './phrase.js';
import { isError } from './problems.js';
import { ofKind, sum, type Tally, tallyOf } from './tally.js';

/** The verdict as one sentence without its full stop. It holds no name from the repository. */
export function writeHeadline(review: Review): string {
  const tally = tallyOf(review);
  const [faults, standing] = [faultsOf(review, tally), standingFaults(tally)];
  const clauses = [
    ...(faults.length > 0 ? [`this change ${inWords(faults)}`] : []),
    ...(standing.length > 0 ? [`the plan has ${inWords(standing)}`] : []),
  ];
  if (review.verdict === 'unknown') {
    const part = tally.subjects.some(({ diff }) => diff) ? 'part of ' : '';
    return [`No verdict: ${part}the base could not be compared`, ...clauses].join(', and ');
  }
  if (clauses.length > 0) return capitalise(clauses.join(', and '));
  if (review.comparison.kind === 'none') return `The plan has ${sizeOf(tally)}`;
  const credits = creditsOf(tally);
  return `This change ${credits.length > 0 ? inWords(credits) : quietDeed(tally)}`;
}

/** `bad` fails the check, and `doubtful` passes it with something to look at. */
export function rateSeverity(review: Review): 'bad' | 'doubtful' | 'good' {
  if (review.failures.length > 0) return 'bad';
  return review.verdict === 'unknown' || faultsOf(review, tallyOf(review)).length > 0 ? 'doubtful' : 'good';
}

/** Whether there is something that a reviewer should be told: a fault, a doubt or credit. Old debt is none. */
export function hasNews(review: Review): boolean {
  return rateSeverity(review) !== 'good' || creditsOf(tallyOf(review)).length > 0;
}

/** The gates' answer, the plan's size and the base, in one line. */
export function writeStatusLine(review: Review): Phrase {
  const { comparison, failures } = review;
  const gates = [...new Set(failures.map(({ gate }) => gate))].map((gate) =>
    gate === 'base' ? 'the missing base' : name(gate),
  );
  const passing = review.verdict === 'pass' ? 'buildplan passes' : 'No gate of buildplan needs the base';
  const parts = [
    gates.length > 0 ? say`buildplan fails on ${listed(gates)}` : passing,
    ...(comparison.kind === 'none' ? [] : [sizeOf(tallyOf(review))]),
    comparison.kind === 'compared' ? say`compared with ${name(comparison.commit.slice(0, 7))}` : 'no base',
  ];
  return joined(parts, ' · ');
}

function sizeOf({ units, unit, depth, subjects }: Tally): string {
  const whole = subjects.length > 1 ? count(subjects.length, 'project') : count(depth, 'level');
  return `${count(units, unit)} in ${whole}`;
}

function faultsOf(review: Review, tally: Tally): string[] {
  const [added, grown] = [ofKind(tally, 'new').length, ofKind(tally, 'grown').length];
  const waivers = review.loosenings.filter((loosening) => 'waiver' in loosening).length;
  return [
    added > 0 && `adds ${some(added, 'a cycle', 'cycles')}`,
    grown > 0 && `grows ${some(grown, 'a cycle', 'cycles')}`,
    tally.deepened.length > 0 && `deepens ${depthChange(tally.deepened)}`,
    tally.newErrors > 0 && `brings ${some(tally.newErrors, 'a new error', 'new errors')}`,
    waivers < review.loosenings.length && 'loosens the check',
    waivers > 0 && `adds ${some(waivers, 'a waiver', 'waivers')}`,
  ].filter((deed) => deed !== false);
}

function creditsOf(tally: Tally): string[] {
  const [resolved, shrunk] = [ofKind(tally, 'resolved').length, ofKind(tally, 'shrunk').length];
  return [
    resolved > 0 && `resolves ${some(resolved, 'a cycle', 'cycles')}`,
    shrunk > 0 && `shrinks ${some(shrunk, 'a cycle', 'cycles')}`,
    tally.flattened.length > 0 && `flattens ${depthChange(tally.flattened)}`,
  ].filter((deed) => deed !== false);
}

/** What fails a gate without being this change's doing. */
function standingFaults({ subjects }: Tally): string[] {
  const failing = (gate: Parameters<typeof failsOn>[1]): Subject[] =>
    subjects.filter((subject) => failsOn(subject, gate));
  const cycles = sum(
    failing('any-cycle'),
    (subject) => subject.cycles.filter((cycle) => cycle.isOpen && !isFresh(cycle)).length,
  );
  const errors = sum(
    failing('problem'),
    ({ plan, newProblems }) => plan.problems.filter(isError).length - newProblems.filter(isError).length,
  );
  return [
    cycles > 0 && some(cycles, 'a cycle', 'cycles'),
    errors > 0 && some(errors, 'an error', 'errors'),
    failing('max-depth').length > 0 && 'more levels than allowed',
  ].filter((fault) => fault !== false);
}

function quietDeed({ cycles, subjects }: Tally): string {
  if (cycles.some(({ kind }) => kind === 'new' || kind === 'grown'))
    return 'adds only cycles that are waived';
  const isAnyDeeper = subjects.some(({ diff }) => diff && diff.depth.head > diff.depth.base);
  return isAnyDeeper ? 'adds no cycle' : 'adds no cycle and no depth';
}

function depthChange(subjects: readonly Subject[]): string {
  const depth = subjects.length === 1 ? subjects[0]?.diff?.depth : undefined;
  return depth
    ? `the build from ${showNumber(depth.base)} to ${count(depth.head, 'level')}`
    : count(subjects.length, 'project');
}

function some(amount: number, one: string, plural: string): string {
  return amount === 1 ? one : `${showNumber(amount)} ${plural}`;
}

function inWords(items: readonly string[]): string {
  return plainText(listed(items));
}
