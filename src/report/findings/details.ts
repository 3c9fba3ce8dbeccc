import { describeReason, type Reason } from '../../analysis/affected/affected.js';
import type { PackageChange } from '../../analysis/diff/diff.js';
import type { Review } from '../../analysis/gates/review.js';
import { count, showNumber } from '../../common/wording.js';
import { failsOn, type List, listBlock, type Subject, subjectsOf } from './finding.js';
import { capitalise, name, type Phrase, say } from './phrase.js';
import { isError, problemPhrase } from './problems.js';
import { sum, tallyOf } from './tally.js';

/** What a reviewer may want to look up. */
export interface Detail {
  /** Our own words only. */
  readonly summary: string;
  readonly list: List;
}

/** `most` bounds each list. */
export function collectDetails(review: Review, most: number): Detail[] {
  const subjects = subjectsOf(review);
  const { unit, units } = tallyOf(review);
  return [
    review.comparison.kind === 'compared' && affectedDetail(subjects, count(units, unit), most),
    unitDetail(subjects, unit, most),
    packageDetail(subjects, most),
    problemDetail(subjects, most),
  ].flatMap((detail) => (detail && detail.list.total > 0 ? [detail] : []));
}

function affectedDetail(subjects: readonly Subject[], total: string, most: number): Detail {
  const isIndirect = ({ kind }: Reason): boolean => kind === 'dependency';
  const all = subjects
    .flatMap(({ affected, where }) => [...affected].map(([unit, reason]) => ({ unit, reason, where })))
    .sort((left, right) => Number(isIndirect(left.reason)) - Number(isIndirect(right.reason)));
  const direct = all.filter(({ reason }) => !isIndirect(reason)).length;
  return {
    summary: `Affected: ${showNumber(all.length)} of ${total}, ${showNumber(direct)} directly`,
    list: listBlock(
      all,
      most,
      ({ unit, reason, where }) => say`${name(unit)}${where}: ${reasonPhrase(unit, reason)}`,
    ),
  };
}

function reasonPhrase(unit: string, reason: Reason): Phrase {
  if (reason.kind === 'source' && reason.path === unit) return ['it changed'];
  const names: string[] = [];
  const words = describeReason(reason, (text) => {
    names.push(text);
    return '\0';
  });
  return words
    .split('\0')
    .flatMap((word, at) => (at < names.length ? [word, name(names[at] as string)] : [word]));
}

function unitDetail(subjects: readonly Subject[], unit: string, most: number): Detail {
  const changes = subjects.flatMap(({ diff, where }) => [
    ...(diff?.added ?? []).map((added) => ({ kind: 'added', text: say`${name(added)}${where}` })),
    ...(diff?.removed ?? []).map((removed) => ({ kind: 'removed', text: say`${name(removed)}${where}` })),
    ...[...(diff?.baseNames ?? [])]
      .filter(([now, before]) => now !== before)
      .map(([now, before]) => ({ kind: 'renamed', text: say`${name(before)} → ${name(now)}${where}` })),
  ]);
  return changeDetail(`${capitalise(unit)}s`, changes, most);
}

function packageDetail(subjects: readonly Subject[], most: number): Detail {
  const kindOf = ({ before, after }: PackageChange): string => {
    if (before === undefined) return 'added';
    return after === undefined ? 'removed' : 'changed';
  };
  const changes = subjects.flatMap(({ diff, where }) =>
    (diff?.packages ?? []).map((change) => {
      const versions = [change.before, change.after].filter(Boolean).join(' → ');
      return {
        kind: kindOf(change),
        text: say`${name(change.name)}${versions ? say` ${name(versions)}` : ''}${where}`,
      };
    }),
  );
  return changeDetail('Outside packages', changes, most);
}

function changeDetail(
  label: string,
  changes: readonly { kind: string; text: Phrase }[],
  most: number,
): Detail {
  const counts = ['added', 'removed', 'changed', 'renamed'].flatMap((kind) => {
    const amount = sum(changes, (change) => Number(change.kind === kind));
    return amount > 0 ? [`${showNumber(amount)} ${kind}`] : [];
  });
  return {
    summary: `${label}: ${counts.join(', ')}`,
    list: listBlock(changes, most, ({ kind, text }) => say`${kind} ${text}`),
  };
}

/** Those that have no section of their own, new ones first. */
function problemDetail(subjects: readonly Subject[], most: number): Detail {
  const fresh = new Set(subjects.flatMap(({ newProblems }) => newProblems));
  const problems = subjects
    .flatMap((subject) =>
      subject.plan.problems.filter(
        (problem) => !isError(problem) || !(fresh.has(problem) || failsOn(subject, 'problem')),
      ),
    )
    .sort((left, right) => Number(fresh.has(right)) - Number(fresh.has(left)));
  const errors = problems.filter(isError).length;
  const added = sum(problems, (problem) => Number(fresh.has(problem)));
  const counts = [
    errors > 0 && count(errors, 'error'),
    errors < problems.length && count(problems.length - errors, 'warning'),
  ];
  return {
    summary: `Problems that fail no gate: ${counts.filter(Boolean).join(', ')}${added > 0 ? ` (${showNumber(added)} new)` : ''}`,
    list: listBlock(problems, most, problemPhrase),
  };
}
