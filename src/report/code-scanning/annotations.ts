import type { Review } from '../../analysis/gates/review.js';
import { groupBy } from '../../common/collections.js';
import { leavesRoot } from '../../common/paths.js';
import { count } from '../../common/wording.js';
import { collectDiagnostics } from '../findings/all.js';
import type { Diagnostic } from '../findings/finding.js';
import { plainText, shorten } from '../findings/phrase.js';

export interface Annotation {
  readonly level: 'error' | 'warning' | 'notice';
  readonly title: string;
  readonly message: string;
  /** Relative to the repository's root. */
  readonly path?: string | undefined;
  readonly line?: number | undefined;
}

// A step gets 10 of each level, and 4,096 characters for a message.
const MAX_PER_LEVEL = 9;
const MAX_MESSAGE = 4000;

/** Within GitHub's limits, leaving room for the step's own last error and warning. */
export function buildAnnotations(review: Review): Annotation[] {
  return [...groupBy(collectDiagnostics(review), (remark) => remark.level)].flatMap(([level, remarks]) => {
    if (remarks.length <= MAX_PER_LEVEL) return remarks.map(annotationOf);
    const shown = inTurns(remarks).slice(0, MAX_PER_LEVEL - 1);
    const title = count(remarks.length - shown.length, `more ${level}`);
    const message = `GitHub shows only a few annotations, so ${title} have none. See the step's summary.`;
    return [...shown.map(annotationOf), { level, title, message }];
  });
}

/** One of each rule, then the second of each, so that a flood of one hides no other. */
function inTurns(remarks: readonly Diagnostic[]): Diagnostic[] {
  return [...groupBy(remarks, (remark) => remark.rule).values()]
    .flatMap((group) => group.slice(0, MAX_PER_LEVEL).map((remark, turn) => ({ remark, turn })))
    .sort((left, right) => left.turn - right.turn)
    .map(({ remark }) => remark);
}

function annotationOf({ level, title, message, place }: Diagnostic): Annotation {
  const at = place && !leavesRoot(place.path) ? { path: place.path, line: place.line } : {};
  return { level, title, message: shorten(plainText(message), MAX_MESSAGE), ...at };
}
