// Collects the suggested edits of a review, for the comment and the terminal.
import { violatesNewCycle } from '../../analysis/gates/cycle-gates.js';
import type { Review } from '../../analysis/gates/review.js';
import { escapeLogLine } from '../../common/wording.js';

export interface SuggestedPatch {
  /** The arguments, after `buildplan`, that make the edits. */
  readonly command: readonly string[];
  /** This is `undefined` when the patch is too long, or holds characters that could mislead a reader. */
  readonly lines: readonly string[] | undefined;
  /** Some new cycle is still there after the edits. */
  readonly isPartial: boolean;
}

const MAX_LINES = 80;
const MAX_LENGTH = 6000;
/** `diff` takes these flags, each with a value, and `fix` does not. */
const GATE_FLAGS = ['--fail-on', '--max-depth'];

/** `diffArguments` are those of the `diff` command that gives this review. */
export function collectSuggestedPatch(
  { projects }: Review,
  diffArguments: readonly string[],
): SuggestedPatch | undefined {
  const suggestions = projects.flatMap(({ suggestedFix }) => suggestedFix ?? []);
  if (suggestions.length === 0) return undefined;
  const flags = diffArguments
    .slice(1)
    .filter(
      (argument, index, all) => !GATE_FLAGS.includes(argument) && !GATE_FLAGS.includes(all[index - 1] ?? ''),
    );
  const patch = suggestions.map((suggestion) => suggestion.patch ?? '').join('');
  // A carriage return stays, and so hides the patch. Copied without it, the patch would not apply.
  const lines = patch.replace(/\n$/, '').split('\n');
  const isShown =
    suggestions.every((suggestion) => suggestion.patch !== undefined) &&
    patch.length <= MAX_LENGTH &&
    lines.length <= MAX_LINES &&
    lines.every(isPlainLine);
  const undone = suggestions.flatMap(({ cycles }) => cycles).filter(({ isUndone }) => isUndone);
  // The cycles of a project that is only reported count too, because the command does not edit it.
  const newCycles = projects.flatMap(({ cycles }) => cycles).filter(violatesNewCycle);
  return {
    command: ['fix', ...flags],
    lines: isShown ? lines : undefined,
    isPartial: undone.length < newCycles.length,
  };
}

export function introducePatch({ isPartial }: SuggestedPatch): string {
  return isPartial
    ? 'Some of this must be fixed by hand. This command makes the edits that are safe:'
    : 'This command makes the edits:';
}

/** Three backticks could end a code fence. */
function isPlainLine(line: string): boolean {
  const withoutTabs = line.replaceAll('\t', ' ');
  return !line.includes('```') && escapeLogLine(withoutTabs) === withoutTabs;
}
