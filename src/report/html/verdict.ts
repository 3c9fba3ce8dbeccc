import type { Review } from '../../analysis/gates/review.js';
import { projectTitle } from '../../analysis/plan/project-title.js';
import { describeReportOnly } from '../../analysis/plan/report-only.js';
import { describeRelaxedRule, diagnoseStaleWaiver } from '../findings/config.js';
import { formatHeadline, rateSeverity } from '../findings/headline.js';
import { describeIncompleteGraph } from '../findings/imports.js';
import { toPlainText } from '../findings/phrase.js';
import type { PageData } from './data.js';

/** The headline is the same as the comment's first line. */
export function describeVerdict(review: Review): PageData['verdict'] {
  const headline = formatHeadline(review);
  if (review.verdict === 'fail') return { tone: 'bad', label: 'Failed', headline };
  if (review.verdict === 'unknown') return { tone: 'warn', label: 'Unknown', headline };
  if (review.comparison.kind === 'none') return { tone: 'info', label: 'Not compared', headline };
  return { tone: rateSeverity(review) === 'none' ? 'good' : 'warn', label: 'Passed', headline };
}

/** Lists what bears on the verdict and has no section of its own. */
export function listNotes(review: Review): PageData['notes'] {
  const { comparison, projects, failures, relaxedRules, staleWaivers } = review;
  const reportOnly = describeReportOnly(projects.map(({ plan }) => plan));
  const isUnexplained = comparison.kind === 'unknown' && !failures.some(({ gate }) => gate === 'base');
  return [
    ...failures.map(({ gate, message }) => ({ tone: 'bad' as const, label: gate, text: message })),
    ...(isUnexplained ? [{ tone: 'warn' as const, label: 'base', text: comparison.reason }] : []),
    ...projects.flatMap(({ plan }) => {
      const warning = describeIncompleteGraph(plan);
      if (warning === undefined) return [];
      return { tone: 'warn' as const, label: 'incomplete', text: `In ${projectTitle(plan)}, ${warning}` };
    }),
    ...(reportOnly === undefined ? [] : [{ tone: 'plain' as const, label: 'report only', text: reportOnly }]),
    ...relaxedRules.map((rule) => ({
      tone: 'warn' as const,
      label: 'loosened',
      text: toPlainText(describeRelaxedRule(rule)),
    })),
    ...staleWaivers.map((waiver) => ({
      tone: 'plain' as const,
      label: 'stale',
      text: toPlainText(diagnoseStaleWaiver(waiver).message),
    })),
  ];
}
