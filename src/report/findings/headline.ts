// Sums a review up in one sentence, and in one line of status under it.
import { isNewOrGrown } from '../../analysis/diff/cycle-changes.js';
import { isNewAndUnwaived, violatesNewCycle } from '../../analysis/gates/cycle-gates.js';
import type { Review } from '../../analysis/gates/review.js';
import { isIncomplete } from '../../analysis/plan/plan.js';
import { count, showNumber } from '../../common/wording.js';
import { countNewUnresolvedImports } from './imports.js';
import { capitalise, joinAsList, joinPhrases, name, type Phrase, say, toPlainText } from './phrase.js';
import { isError } from './problems.js';
import { failsOn, type ProjectResult } from './project-result.js';
import { computeTotals, sum, type Totals } from './totals.js';

/** `error` fails the check. `warning` passes it, with something for a reviewer to look at. */
export type Severity = 'error' | 'warning' | 'none';

/** Returns the verdict as one sentence without its full stop. It holds no name from the repository. */
export function formatHeadline(review: Review): string {
  const totals = computeTotals(review);
  const regressions = listRegressions(review, totals);
  const existingFailures = listExistingFailures(totals);
  const clauses: string[] = [];
  if (regressions.length > 0) clauses.push(`this change ${joinWithAnd(regressions)}`);
  if (existingFailures.length > 0) clauses.push(`the plan has ${joinWithAnd(existingFailures)}`);
  if (hasIncompleteGraph(totals)) clauses.push('the graph is too incomplete to rule out other cycles');

  if (review.verdict === 'unknown') {
    const part = totals.projects.some(({ diff }) => diff) ? 'part of ' : '';
    return [`No verdict: ${part}the base could not be compared`, ...clauses].join(', and ');
  }
  const hasFindings = regressions.length > 0 || existingFailures.length > 0;
  if (hasFindings) return capitalise(clauses.join(', and '));
  if (hasIncompleteGraph(totals)) return 'The graph is too incomplete to rule out new cycles';
  if (review.comparison.kind === 'none') return `The plan has ${describeSize(totals)}`;
  return `This change ${describeHarmlessChange(totals)}`;
}

export function rateSeverity(review: Review): Severity {
  if (review.failures.length > 0) return 'error';
  const totals = computeTotals(review);
  const isUncertain = review.verdict === 'unknown' || hasIncompleteGraph(totals);
  return isUncertain || listRegressions(review, totals).length > 0 ? 'warning' : 'none';
}

/** Returns whether the review is worth a comment. Cycles that were already there are not. */
export function hasNews(review: Review): boolean {
  return rateSeverity(review) !== 'none' || listImprovements(computeTotals(review)).length > 0;
}

/** Returns the result of the gates, the size of the plan and the base, in one line. */
export function formatStatusLine(review: Review): Phrase {
  const { comparison } = review;
  const totals = computeTotals(review);
  const parts = [describeGateResult(review, totals)];
  if (comparison.kind !== 'none') parts.push([describeSize(totals)]);
  if (comparison.kind === 'compared') parts.push(say`compared with ${name(comparison.commit.slice(0, 7))}`);
  else parts.push(['no base']);
  return joinPhrases(parts, ' · ');
}

function describeGateResult({ failures, verdict }: Review, totals: Totals): Phrase {
  const gates = [...new Set(failures.map(({ gate }) => gate))];
  const names = gates.map((gate) => (gate === 'base' ? 'the missing base' : name(gate)));
  if (names.length > 0) return say`buildplan fails on ${joinAsList(names)}`;
  if (verdict !== 'pass') return ['No gate of buildplan needs the base'];
  return [
    hasIncompleteGraph(totals) ? 'No gate fails on the imports that were resolved' : 'buildplan passes',
  ];
}

function hasIncompleteGraph({ projects }: Totals): boolean {
  return projects.some(({ plan }) => isIncomplete(plan) && !plan.isReportOnly);
}

function describeSize({ units, unit, depth, projects }: Totals): string {
  const whole = projects.length > 1 ? count(projects.length, 'project') : count(depth, 'level');
  return `${count(units, unit)} in ${whole}`;
}

/** Lists what the change made worse. Each item completes "This change ...". */
function listRegressions({ relaxedRules }: Review, totals: Totals): string[] {
  const violations = totals.cycles.filter(violatesNewCycle);
  const added = violations.filter(({ kind }) => kind === 'new').length;
  const grown = violations.length - added;
  const legal = totals.cycles.filter(isNewAndUnwaived).filter(({ isLegal }) => isLegal);
  const legalAdded = legal.filter(({ kind }) => kind === 'new').length;
  const legalGrown = legal.length - legalAdded;
  const unresolved = sum(totals.projects, countNewUnresolvedImports);
  const waivers = relaxedRules.filter((rule) => 'waiver' in rule).length;
  const crashes = totals.projects.flatMap(({ newCrashes }) => newCrashes ?? []);
  const live = crashes.filter((crash) => crash.live).length;
  const fragile = crashes.length - live;
  return [
    live > 0 && `adds ${countWithArticle(live, 'a crash', 'crashes')}`,
    fragile > 0 && `adds ${countWithArticle(fragile, 'a fragile read', 'fragile reads')}`,
    added > 0 && `adds ${countWithArticle(added, 'a cycle', 'cycles')}`,
    grown > 0 && `grows ${countWithArticle(grown, 'a cycle', 'cycles')}`,
    legalAdded > 0 && `adds ${countWithArticle(legalAdded, 'a legal cycle', 'legal cycles')}`,
    legalGrown > 0 && `grows ${countWithArticle(legalGrown, 'a legal cycle', 'legal cycles')}`,
    totals.deepened.length > 0 && `deepens ${describeDepthChange(totals.deepened)}`,
    totals.newErrors > 0 && `brings ${countWithArticle(totals.newErrors, 'a new error', 'new errors')}`,
    unresolved > 0 && `adds ${countWithArticle(unresolved, 'an unresolved import', 'unresolved imports')}`,
    waivers < relaxedRules.length && 'loosens the check',
    waivers > 0 && `adds ${countWithArticle(waivers, 'a waiver', 'waivers')}`,
  ].filter((item) => item !== false);
}

/** Lists what the change made better. Each item completes "This change ...". */
function listImprovements({ resolved, shrunk, flattened }: Totals): string[] {
  // A cycle that splits in two is still one cycle that shrank.
  const shrunkCount = new Set(shrunk.flatMap(({ baseCycles }) => baseCycles)).size;
  return [
    resolved.length > 0 && `resolves ${countWithArticle(resolved.length, 'a cycle', 'cycles')}`,
    shrunkCount > 0 && `shrinks ${countWithArticle(shrunkCount, 'a cycle', 'cycles')}`,
    flattened.length > 0 && `flattens ${describeDepthChange(flattened)}`,
  ].filter((item) => item !== false);
}

/** Lists what fails a gate and was not caused by this change. Each item completes "The plan has ...". */
function listExistingFailures({ projects }: Totals): string[] {
  let cycles = 0;
  let errors = 0;
  for (const project of projects) {
    if (failsOn(project, 'any-cycle')) {
      cycles += project.cycles.filter((cycle) => cycle.hasUnwaivedLoop && !isNewAndUnwaived(cycle)).length;
    }
    if (failsOn(project, 'problem')) {
      errors += project.plan.problems.filter(isError).length - project.newProblems.filter(isError).length;
    }
  }
  return [
    cycles > 0 && countWithArticle(cycles, 'a cycle', 'cycles'),
    errors > 0 && countWithArticle(errors, 'an error', 'errors'),
    projects.some((project) => failsOn(project, 'max-depth')) && 'more levels than allowed',
  ].filter((item) => item !== false);
}

function describeHarmlessChange(totals: Totals): string {
  const { cycles, tightened, projects } = totals;
  const improvements = joinWithAnd(listImprovements(totals));
  if (tightened.length > 0) {
    const edges = count(
      sum(tightened, ({ causes }) => causes.length),
      totals.edge,
      totals.edges,
    );
    const addition = `adds ${edges} inside ${countWithArticle(tightened.length, 'an old cycle', 'old cycles')}`;
    return improvements ? `${improvements}, but ${addition}` : addition;
  }
  if (improvements) return improvements;
  if (cycles.some(isNewOrGrown)) return 'adds only cycles that are waived';
  const isAnyDeeper = projects.some(({ diff }) => diff && diff.depth.head > diff.depth.base);
  return isAnyDeeper ? 'adds no cycle' : 'adds no cycle and no depth';
}

function describeDepthChange(projects: readonly ProjectResult[]): string {
  const depth = projects.length === 1 ? projects[0]?.diff?.depth : undefined;
  if (!depth) return count(projects.length, 'project');
  return `the build from ${showNumber(depth.base)} to ${count(depth.head, 'level')}`;
}

function countWithArticle(amount: number, singular: string, plural: string): string {
  return amount === 1 ? singular : `${showNumber(amount)} ${plural}`;
}

function joinWithAnd(items: readonly string[]): string {
  return toPlainText(joinAsList(items));
}
