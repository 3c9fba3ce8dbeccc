// Collects the lists that a report shows apart from its findings: affected units, changed units and packages, and
// other problems.
import { describeReason, type Reason } from '../../analysis/affected/affected.js';
import type { PackageChange } from '../../analysis/diff/diff.js';
import type { Review } from '../../analysis/gates/review.js';
import { count, showNumber } from '../../common/wording.js';
import { buildList, type List } from './finding.js';
import { capitalise, name, type Phrase, say } from './phrase.js';
import { describeProblem, isError } from './problems.js';
import { failsOn, listProjectResults, type ProjectResult } from './project-result.js';
import { computeTotals, sum } from './totals.js';

/** What a reviewer may want to look up. */
export interface Detail {
  /** The summary is not escaped, so it must hold no text from the repository. */
  readonly summary: string;
  readonly list: List;
}

/** Each list holds at most `limit` items. */
export function collectDetails(review: Review, limit: number): Detail[] {
  const projects = listProjectResults(review);
  const { unit, units } = computeTotals(review);
  return [
    review.comparison.kind === 'compared' && describeAffected(projects, count(units, unit), limit),
    describeUnitChanges(projects, unit, limit),
    describePackageChanges(projects, limit),
    describeOtherProblems(projects, limit),
  ].flatMap((detail) => (detail && detail.list.total > 0 ? [detail] : []));
}

function describeAffected(projects: readonly ProjectResult[], total: string, limit: number): Detail {
  const isIndirect = ({ kind }: Reason): boolean => kind === 'dependency';
  const all = projects
    .flatMap(({ affected, inProject }) =>
      [...affected].map(([unit, reason]) => ({ unit, reason, inProject })),
    )
    .sort((left, right) => Number(isIndirect(left.reason)) - Number(isIndirect(right.reason)));
  const direct = all.filter(({ reason }) => !isIndirect(reason)).length;
  return {
    summary: `Affected: ${showNumber(all.length)} of ${total}, ${showNumber(direct)} directly`,
    list: buildList(
      all,
      limit,
      ({ unit, reason, inProject }) => say`${name(unit)}${inProject}: ${explainReason(unit, reason)}`,
    ),
  };
}

function explainReason(unit: string, reason: Reason): Phrase {
  if (reason.kind === 'source' && reason.path === unit) return ['it changed'];
  // The names are cut out of the sentence and put back as parts, so that each format can escape them.
  const names: string[] = [];
  const words = describeReason(reason, (text) => {
    names.push(text);
    return '\0';
  });
  return words
    .split('\0')
    .flatMap((word, index) => (index < names.length ? [word, name(names[index] as string)] : [word]));
}

function describeUnitChanges(projects: readonly ProjectResult[], unit: string, limit: number): Detail {
  const changes = projects.flatMap(({ diff, inProject }) => [
    ...(diff?.added ?? []).map((added) => ({ kind: 'added', text: say`${name(added)}${inProject}` })),
    ...(diff?.removed ?? []).map((removed) => ({ kind: 'removed', text: say`${name(removed)}${inProject}` })),
    ...[...(diff?.baseNames ?? [])]
      .filter(([now, before]) => now !== before)
      .map(([now, before]) => ({ kind: 'renamed', text: say`${name(before)} → ${name(now)}${inProject}` })),
  ]);
  return buildChangeDetail(`${capitalise(unit)}s`, changes, limit);
}

function describePackageChanges(projects: readonly ProjectResult[], limit: number): Detail {
  const classify = ({ before, after }: PackageChange): string => {
    if (before === undefined) return 'added';
    return after === undefined ? 'removed' : 'changed';
  };
  const changes = projects.flatMap(({ diff, inProject }) =>
    (diff?.packages ?? []).map((change) => {
      const versions = [change.before, change.after].filter(Boolean).join(' → ');
      return {
        kind: classify(change),
        text: say`${name(change.name)}${versions ? say` ${name(versions)}` : ''}${inProject}`,
      };
    }),
  );
  return buildChangeDetail('External packages', changes, limit);
}

function buildChangeDetail(
  label: string,
  changes: readonly { kind: string; text: Phrase }[],
  limit: number,
): Detail {
  const counts = ['added', 'removed', 'changed', 'renamed'].flatMap((kind) => {
    const amount = sum(changes, (change) => Number(change.kind === kind));
    return amount > 0 ? [`${showNumber(amount)} ${kind}`] : [];
  });
  return {
    summary: `${label}: ${counts.join(', ')}`,
    list: buildList(changes, limit, ({ kind, text }) => say`${kind} ${text}`),
  };
}

/** Lists the problems that have no section of their own, the new ones first. */
function describeOtherProblems(projects: readonly ProjectResult[], limit: number): Detail {
  const newProblems = new Set(projects.flatMap((project) => project.newProblems));
  const problems = projects
    .flatMap((project) =>
      project.plan.problems.filter(
        (problem) => !isError(problem) || !(newProblems.has(problem) || failsOn(project, 'problem')),
      ),
    )
    .sort((left, right) => Number(newProblems.has(right)) - Number(newProblems.has(left)));
  const errors = problems.filter(isError).length;
  const added = sum(problems, (problem) => Number(newProblems.has(problem)));
  const counts = [
    errors > 0 && count(errors, 'error'),
    errors < problems.length && count(problems.length - errors, 'warning'),
  ];
  return {
    summary: `Problems that fail no gate: ${counts.filter(Boolean).join(', ')}${added > 0 ? ` (${showNumber(added)} new)` : ''}`,
    list: buildList(problems, limit, describeProblem),
  };
}
