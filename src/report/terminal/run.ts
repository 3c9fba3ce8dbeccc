// Formats what `buildplan run` prints.
import { count, showNumber } from '../../common/wording.js';
import type { Outcome, State, TaskReport } from '../../tasks/engine/task.js';
import { alignColumns, type Line, type Tone, withTone } from './style.js';

const OUTCOME_TONES: Readonly<Record<Outcome, Tone>> = {
  ran: 'green',
  restored: 'cyan',
  skipped: 'dim',
  failed: 'red',
  blocked: 'yellow',
};
const STATE_TONES: Readonly<Record<State, Tone>> = { present: 'dim', recheck: 'yellow', missing: 'red' };

/** Formats the line that is printed above a task's log. */
export function formatTaskHeading({ name, outcome, reason, seconds }: TaskReport): Line {
  const time = outcome === 'ran' && seconds !== undefined ? ` in ${seconds.toFixed(1)} s` : '';
  return [withTone(OUTCOME_TONES[outcome], outcome), ' ', withTone('bold', name), `${time}: ${reason}`];
}

/** Formats the end of a run. Failures are repeated, because their logs may have scrolled away. */
export function formatRunSummary(reports: readonly TaskReport[], seconds: number): Line[] {
  const failed = reports.filter(({ outcome }) => outcome === 'failed');
  const outcomes = formatCounts(
    reports.map(({ outcome }) => outcome),
    OUTCOME_TONES,
  );
  return [
    `${count(reports.length, 'task')} in ${seconds.toFixed(1)} s${outcomes}`,
    ...failed.map(formatTaskHeading),
  ];
}

export function formatDryRun(reports: readonly TaskReport[]): Line[] {
  const rows = reports.map(({ name, state, reason }) => [withTone(STATE_TONES[state], state), name, reason]);
  const states = formatCounts(
    reports.map(({ state }) => state),
    STATE_TONES,
  );
  return [...alignColumns(rows, { indent: 0 }), count(reports.length, 'task') + states];
}

/** Formats counts such as `: 2 ran, 1 skipped`, in the order of the keys of `order`. */
function formatCounts(words: readonly string[], order: object): string {
  const counts = Object.keys(order).flatMap((word) => {
    const amount = words.filter((other) => other === word).length;
    return amount > 0 ? `${showNumber(amount)} ${word}` : [];
  });
  return counts.length > 0 ? `: ${counts.join(', ')}` : '';
}
