import type { Review } from '../../analysis/gates/review.js';
import { count } from '../../common/wording.js';
import { findingsOf, splitFindings } from '../findings/all.js';
import { detailsOf } from '../findings/details.js';
import type { Finding } from '../findings/finding.js';
import { headlineOf, moodOf, statusOf } from '../findings/headline.js';
import { notesOf } from '../findings/notes.js';
import { plainText } from '../findings/phrase.js';
import { blockLines, paragraphs, spansOfPhrase } from './blocks.js';
import { type Line, renderLines, toned } from './style.js';

const MARKS = { bad: ['red', '✗'], doubtful: ['yellow', '!'], good: ['green', '✓'] } as const;
const SHOWN_PER_TOPIC = 10;
const MAX_DETAIL_ITEMS = 5;

/** The verdict comes last, where the eye rests when the command ends. */
export function diffText(review: Review, colour: boolean): string {
  const { first, later } = splitFindings(findingsOf(review), SHOWN_PER_TOPIC);
  const [tone, mark] = MARKS[moodOf(review)];
  const lines = paragraphs([
    ...detailsOf(review, MAX_DETAIL_ITEMS).map(({ summary, list }) => [
      toned('bold', summary),
      ...blockLines(list),
    ]),
    notesOf(review).map(({ text }) => spansOfPhrase(text)),
    ...first.map(findingLines),
    later.length > 0
      ? [toned('dim', `And ${count(later.length, 'more finding')}. --json lists everything.`)]
      : [],
    [toned(tone, `${mark} ${headlineOf(review)}.`), toned('dim', `  ${plainText(statusOf(review))}`)],
  ]);
  return renderLines(lines, colour);
}

function findingLines({ fails, title, blocks }: Finding): Line[] {
  const [tone, mark] = MARKS[fails ? 'bad' : 'doubtful'];
  return [[toned(tone, `${mark} `), toned('bold', plainText(title))], ...blocks.flatMap(blockLines)];
}
