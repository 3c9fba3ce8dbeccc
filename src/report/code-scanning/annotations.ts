import type { Review } from '../../analysis/gates/review.js';
import { groupBy } from '../../common/collections.js';
import { leavesRoot } from '../../common/paths.js';
import { count } from '../../common/wording.js';
import { collectDiagnostics } from '../findings/all.js';
import type { Diagnostic } from '../findings/finding.js';
import { shorten, toPlainText } from '../findings/phrase.js';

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

/** Stays within GitHub's limits, and leaves room for the step's own last error and warning. */
export function buildAnnotations(review: Review): Annotation[] {
  return [...groupBy(collectDiagnostics(review), (diagnostic) => diagnostic.level)].flatMap(
    ([level, diagnostics]) => {
      if (diagnostics.length <= MAX_PER_LEVEL) return diagnostics.map(toAnnotation);
      const shown = interleaveByRule(diagnostics).slice(0, MAX_PER_LEVEL - 1);
      const title = count(diagnostics.length - shown.length, `more ${level}`);
      const message = `GitHub shows only a few annotations, so ${title} have none. See the step's summary.`;
      return [...shown.map(toAnnotation), { level, title, message }];
    },
  );
}

/** Takes the first of each rule, then the second of each, so that many of one rule cannot hide another. */
function interleaveByRule(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return [...groupBy(diagnostics, (diagnostic) => diagnostic.rule).values()]
    .flatMap((group) => group.slice(0, MAX_PER_LEVEL).map((diagnostic, turn) => ({ diagnostic, turn })))
    .sort((left, right) => left.turn - right.turn)
    .map(({ diagnostic }) => diagnostic);
}

function toAnnotation({ level, title, message, place }: Diagnostic): Annotation {
  const location = place && !leavesRoot(place.path) ? { path: place.path, line: place.line } : {};
  return { level, title, message: shorten(toPlainText(message), MAX_MESSAGE), ...location };
}
