import type { Review } from '../../analysis/gates/review.js';
import { groupBy } from '../../common/collections.js';
import { diagnoseStaleWaiver, looseningFindings } from './config.js';
import { cycleFindings } from './cycles.js';
import { depthFindings } from './depth.js';
import { type Diagnostic, type Finding, failsOn, type Subject, subjectsOf } from './finding.js';
import { type Phrase, quote, say } from './phrase.js';
import { isError, problemFindings, problemRemark } from './problems.js';

/** What a reviewer has to look at, with what fails the check first. */
export function collectFindings(review: Review): Finding[] {
  const subjects = subjectsOf(review);
  return [
    ...baseFindings(review, subjects),
    ...looseningFindings(review.loosenings),
    ...subjects.flatMap(cycleFindings),
    ...subjects.flatMap(depthFindings),
    ...subjects.flatMap(problemFindings),
  ].sort((left, right) => Number(right.fails) - Number(left.fails));
}

/** The first few of each topic, so that a flood of one hides no other, and the rest. */
export function splitFindings(
  findings: readonly Finding[],
  perTopic: number,
): { first: Finding[]; later: Finding[] } {
  const topics = groupBy(findings, (finding) => finding.topic);
  const leading = new Set([...topics.values()].flatMap((group) => group.slice(0, perTopic)));
  return {
    first: findings.filter((finding) => leading.has(finding)),
    later: findings.filter((finding) => !leading.has(finding)),
  };
}

/** The findings line by line, and then what is too slight for a section. */
export function collectDiagnostics(review: Review): Diagnostic[] {
  const warnings = subjectsOf(review).flatMap(({ newProblems }) =>
    newProblems.filter((problem) => !isError(problem)),
  );
  return [
    ...collectFindings(review).flatMap((finding) => finding.remarks),
    ...review.staleWaivers.map(diagnoseStaleWaiver),
    ...warnings.map((problem) => problemRemark(problem, 'notice')),
  ];
}

function baseFindings({ comparison, failures }: Review, subjects: readonly Subject[]): Finding[] {
  const finding = (where: Phrase, reason: string, fails: boolean): Finding => ({
    topic: 'base',
    fails,
    title: say`Nothing was compared${where}`,
    blocks: [
      { text: [quote(reason)] },
      { text: say`Without the base, no cycle and no depth counts as new, or as fine.` },
    ],
    remarks: [],
  });
  if (comparison.kind === 'unknown')
    return [
      finding(
        [],
        comparison.reason,
        failures.some(({ gate }) => gate === 'base'),
      ),
    ];
  return subjects
    .filter(({ status }) => status === 'unknown')
    .map((subject) => finding(subject.where, subject.reason ?? '', failsOn(subject, 'base')));
}
