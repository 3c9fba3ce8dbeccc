// Formats the text that `buildplan diff` prints.
import type { Review } from '../../analysis/gates/review.js';
import { formatCommandLine } from '../../common/command-line.js';
import { count } from '../../common/wording.js';
import { collectFindings, splitFindings } from '../findings/all.js';
import { collectDetails } from '../findings/details.js';
import type { Finding } from '../findings/finding.js';
import { formatHeadline, formatStatusLine, rateSeverity } from '../findings/headline.js';
import { collectNotes } from '../findings/notes.js';
import { collectSuggestedPatch, introducePatch, type SuggestedPatch } from '../findings/patch.js';
import { toPlainText } from '../findings/phrase.js';
import { formatBlock, joinParagraphs, toSpans } from './blocks.js';
import { type Line, renderLines, withTone } from './style.js';

const MARKS = { error: ['red', '✗'], warning: ['yellow', '!'], none: ['green', '✓'] } as const;
const SHOWN_PER_TOPIC = 10;
const MAX_DETAIL_ITEMS = 5;

/**
 * The verdict comes last, where the eye rests when the command ends.
 * With the arguments of the `diff` command, the text also offers the `fix` command that goes with them.
 */
export function formatReview(review: Review, colour: boolean, diffArguments?: readonly string[]): string {
  const { first, later } = splitFindings(collectFindings(review), SHOWN_PER_TOPIC);
  const [tone, mark] = MARKS[rateSeverity(review)];
  const lines = joinParagraphs([
    ...collectDetails(review, MAX_DETAIL_ITEMS).map(({ summary, list }) => [
      withTone('bold', summary),
      ...formatBlock(list),
    ]),
    collectNotes(review).map(({ text }) => toSpans(text)),
    ...first.map(formatFinding),
    later.length > 0
      ? [withTone('dim', `And ${count(later.length, 'more finding')}. --json lists everything.`)]
      : [],
    formatSuggestedPatch(diffArguments && collectSuggestedPatch(review, diffArguments)),
    [
      withTone(tone, `${mark} ${formatHeadline(review)}.`),
      withTone('dim', `  ${toPlainText(formatStatusLine(review))}`),
    ],
  ]);
  return renderLines(lines, colour);
}

function formatSuggestedPatch(patch: SuggestedPatch | undefined): Line[] {
  if (!patch) return [];
  const paint = (line: string): Line => {
    const shown = `    ${line.replaceAll('\t', '  ')}`;
    if (line.startsWith('+')) return withTone('green', shown);
    return withTone(line.startsWith('-') ? 'red' : 'dim', shown);
  };
  return [
    introducePatch(patch),
    withTone('bold', `  ${formatCommandLine(patch.command)}`),
    ...(patch.lines ?? []).map(paint),
  ];
}

function formatFinding({ fails, title, blocks }: Finding): Line[] {
  const [tone, mark] = MARKS[fails ? 'error' : 'warning'];
  return [[withTone(tone, `${mark} `), withTone('bold', toPlainText(title))], ...blocks.flatMap(formatBlock)];
}
