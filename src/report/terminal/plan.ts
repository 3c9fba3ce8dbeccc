// Formats the text that `buildplan plan` prints.
import { isIncomplete, type Plan, unitsByLevel } from '../../analysis/plan/plan.js';
import { projectTitle } from '../../analysis/plan/project-title.js';
import { describeReportOnly } from '../../analysis/plan/report-only.js';
import { describePlace } from '../../common/errors.js';
import { count, showNumber } from '../../common/wording.js';
import type { Problem } from '../../model/graph.js';
import { describeIncompleteGraph } from '../findings/imports.js';
import { buildLoopRoute } from '../findings/route.js';
import { formatRoute, joinParagraphs } from './blocks.js';
import { alignColumns, fitNames, type Line, renderLines, WIDTH, withTone } from './style.js';

// Up to this many units, every name is printed. Beyond it, a level gets one line.
const MAX_LISTED_UNITS = 250;
const MAX_LEVELS = 60;
const MAX_CYCLES = 5;
const MAX_PROBLEMS = 20;
const NAMES_WIDTH = WIDTH - '  Level  Count  '.length;

export function formatPlans(plans: readonly Plan[], colour: boolean): string {
  const isShortened = plans.some(
    ({ units, cycles, problems, packages }) =>
      Math.max(units.size, packages.length) > MAX_LISTED_UNITS ||
      cycles.length > MAX_CYCLES ||
      problems.length > MAX_PROBLEMS,
  );
  const hint = withTone('dim', 'Long lists are shortened. --json lists everything.');
  const notice = describeReportOnly(plans);
  const ending = [notice === undefined ? [] : [notice], isShortened ? [hint] : []];
  return renderLines(joinParagraphs([...plans.flatMap(formatProject), ...ending]), colour);
}

function formatProject(plan: Plan): Line[][] {
  const cycles = plan.cycles.toSorted((left, right) => right.members.length - left.members.length);
  const warning = describeIncompleteGraph(plan);
  return [
    [[withTone('bold', projectTitle(plan)), `: ${summarizePlan(plan)}`]],
    formatExternalPackages(plan),
    formatLevels(plan),
    ...cycles.slice(0, MAX_CYCLES).map((cycle) => formatCycle(plan, cycle)),
    formatOmitted(cycles.length - MAX_CYCLES, 'cycle'),
    formatProblems(plan.problems),
    warning === undefined ? [] : [withTone('yellow', `The graph is incomplete: ${warning}`)],
  ];
}

function formatCycle(plan: Plan, { members, path, severity }: Plan['cycles'][number]): Line[] {
  const title = `${severity === 'legal' ? 'Legal cycle' : 'Cycle'} of ${count(members.length, plan.words.unit)}`;
  // The path repeats its first member at the end, so a path through every member is longer than the list of members.
  const hasSeveralLoops = members.length >= path.length;
  return [
    withTone('yellow', title),
    ...(hasSeveralLoops ? [`  ${fitNames(members, WIDTH - 2)}`, '  One of its loops:'] : []),
    ...formatRoute(buildLoopRoute(plan, path)),
  ];
}

function summarizePlan(plan: Plan): string {
  const { units, words, depth, cycles, problems, stored } = plan;
  const noCycles = isIncomplete(plan) ? 'no cycles found in an incomplete graph' : 'no cycles';
  return [
    `${count(units.size, words.unit)} in ${count(depth, 'level')}`,
    stored && `${showNumber(stored.cached.size)} up to date`,
    cycles.length > 0 ? count(cycles.length, 'cycle') : noCycles,
    problems.length > 0 && count(problems.length, 'problem'),
  ]
    .filter(Boolean)
    .join(', ');
}

function formatExternalPackages({ packages }: Plan): Line[] {
  if (packages.length === 0) return [];
  const names = packages.map(({ name, version }) => `${name} ${version}`.trim());
  const lines = packages.length > MAX_LISTED_UNITS ? [fitNames(names, WIDTH - 4)] : wrap(names, WIDTH - 4);
  return [
    withTone('dim', `  ${count(packages.length, 'external package')}, in build order`),
    ...lines.map((line) => `    ${line}`),
  ];
}

function formatLevels(plan: Plan): Line[] {
  const levels = unitsByLevel(plan);
  if (levels.length === 0) return [];
  const isListed = plan.units.size <= MAX_LISTED_UNITS;
  const skipped = isListed ? 0 : Math.max(0, levels.length - MAX_LEVELS);
  const rows = levels.flatMap((units, level): Line[][] => {
    // In a very deep plan, one row replaces the levels in the middle.
    const intoGap = level - MAX_LEVELS / 2;
    if (intoGap >= 0 && intoGap < skipped)
      return intoGap === 0 ? [['…', '', withTone('dim', count(skipped, 'more level'))]] : [];
    const names = units.map((unit) => unit.name);
    const lines = isListed ? wrap(names, NAMES_WIDTH) : [fitNames(names, NAMES_WIDTH)];
    return lines.map((line, index) =>
      index === 0 ? [showNumber(level), showNumber(names.length), line] : ['', '', line],
    );
  });
  const header = ['Level', 'Count', 'Can be built in parallel'].map((title) => withTone('dim', title));
  return alignColumns([header, ...rows], { right: [0, 1] });
}

function formatProblems(problems: readonly Problem[]): Line[] {
  const errorsFirst = problems.toSorted(
    (left, right) => Number(right.severity === 'error') - Number(left.severity === 'error'),
  );
  const lines = errorsFirst
    .slice(0, MAX_PROBLEMS)
    .map(
      ({ severity, code, message, path, line }): Line => [
        withTone(severity === 'error' ? 'red' : 'yellow', `${severity}: `),
        path ? `${describePlace({ path, line })}: ` : '',
        `${message} `,
        withTone('dim', `(${code})`),
      ],
    );
  return [...lines, ...formatOmitted(problems.length - MAX_PROBLEMS, 'problem')];
}

function formatOmitted(amount: number, noun: string): Line[] {
  return amount > 0 ? [withTone('dim', `And ${count(amount, `more ${noun}`)}.`)] : [];
}

function wrap(names: readonly string[], width: number): string[] {
  const lines: string[] = [];
  for (const [index, name] of names.entries()) {
    const word = index < names.length - 1 ? `${name},` : name;
    const last = lines.at(-1);
    if (last !== undefined && last.length + 1 + word.length <= width)
      lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines;
}
