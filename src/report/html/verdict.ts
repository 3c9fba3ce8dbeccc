import type { Review } from '../../analysis/gates/review.js';
import { describeRelaxedRule, diagnoseStaleWaiver } from '../findings/config.js';
import { rateSeverity, writeHeadline } from '../findings/headline.js';
import { plainText } from '../findings/phrase.js';
import type { PageData } from './data.js';

/** In the words of the comment's first line. */
export function verdictOf(review: Review): PageData['verdict'] {
  const headline = writeHeadline(review);
  if (review.verdict === 'fail') return { tone: 'bad', label: 'Failed', headline };
  if (review.verdict === 'unknown') return { tone: 'warn', label: 'Unknown', headline };
  if (review.comparison.kind === 'none') return { tone: 'info', label: 'Not compared', headline };
  return { tone: rateSeverity(review) === 'none' ? 'good' : 'warn', label: 'Passed', headline };
}

/** What bears on the verdict and has no section of its own. */
export function notesOf({ comparison, failures, relaxedRules, staleWaivers }: Review): PageData['notes'] {
  const isUnexplained = comparison.kind === 'unknown' && !failures.some(({ gate }) => gate === 'base');
  return [
    ...failures.map(({ gate, message }) => ({ tone: 'bad' as const, label: gate, text: message })),
    ...(isUnexplained ? [{ tone: 'warn' as const, label: 'base', text: comparison.reason }] : []),
    ...relaxedRules.map((rule) => ({
      tone: 'warn' as const,
      label: 'loosened',
      text: plainText(describeRelaxedRule(rule)),
    })),
    ...staleWaivers.map((waiver) => ({
      tone: 'plain' as const,
      label: 'stale',
      text: plainText(diagnoseStaleWaiver(waiver).message),
    })),
  ];
}
