// Writes a review as Markdown, for the pull request's comment and the step summary.
import type { Review } from '../../analysis/gates/review.js';
import type { Schedule } from '../../analysis/stages/matrix.js';
import { formatCommandLine } from '../../common/command-line.js';
import type { Place } from '../../common/errors.js';
import { count, showNumber } from '../../common/wording.js';
import { collectFindings, splitFindings } from '../findings/all.js';
import { collectDetails } from '../findings/details.js';
import type { Finding } from '../findings/finding.js';
import { formatHeadline, formatStatusLine, rateSeverity } from '../findings/headline.js';
import { collectNotes } from '../findings/notes.js';
import { collectSuggestedPatch } from '../findings/patch.js';
import { relocatePhrase, say } from '../findings/phrase.js';
import { link, renderInline } from './inline.js';
import { fold, type Inline, renderBlock, renderFinding, renderPatch, renderStages } from './sections.js';

export { hasNews } from '../findings/headline.js';

export interface ReportContext {
  /** `https://HOST/OWNER/REPO/blob/HEAD_COMMIT`, to which a path is added. Without it nothing is linked. */
  readonly blobUrl?: string | undefined;
  /** Where a planned place is in that commit, when another commit was planned. */
  readonly relocate?: ((place: Place) => Place) | undefined;
  /** Where the full report is. */
  readonly runUrl?: string | undefined;
  /** The arguments, after `buildplan`, that give the same result locally. */
  readonly reproduce: readonly string[];
  readonly schedule?: Schedule | undefined;
}

/** GitHub refuses a comment of more than 65,536 characters. The rest is left for the action's hidden header. */
export const MAX_COMMENT_BYTES = 65_000;

const ICONS = { error: '❌', warning: '⚠️', none: '✅' };
const OPEN_PER_TOPIC = 3;
// GitHub draws each diagram in a frame of its own, so many make the page slow.
const MAX_DIAGRAMS = 10;
const MAX_DETAIL_ITEMS = 30;
// This is kept free for the horizontal rule, the fold around later findings, and the note on what is left out.
const RESERVED_BYTES = 320;

/** Renders Markdown of at most `maxBytes` bytes of UTF-8, for the comment and the step summary. */
export function renderMarkdown(review: Review, context: ReportContext, maxBytes: number): string {
  const show: Inline = (phrase) =>
    renderInline(context.relocate ? relocatePhrase(phrase, context.relocate) : phrase, context.blobUrl);
  const headline = `### ${ICONS[rateSeverity(review)]} ${formatHeadline(review)}`;
  const pointer = context.runUrl
    ? `See ${link('the full report', context.runUrl)}.`
    : 'Add `--json` to the command for all of it.';
  const room = maxBytes - countBytes(headline) - countBytes(pointer) - RESERVED_BYTES;
  if (room < 0) return countBytes(headline) <= maxBytes ? headline : '';

  // Sections are given room by their importance, which is not their order on the page.
  const budget = new Budget(room);
  const findings = collectFindings(review);
  const { first, later } = splitFindings(findings, OPEN_PER_TOPIC);
  const isMixed = new Set(findings.map(({ fails }) => fails)).size > 1;
  const markOutcome = (finding: Finding): Finding =>
    isMixed
      ? { ...finding, title: say`${ICONS[finding.fails ? 'error' : 'warning']} ${finding.title}` }
      : finding;
  const renderSections = (some: readonly Finding[], before: number): RenderedFinding[] =>
    some.map((finding, index) => ({
      topic: finding.topic,
      text: budget.take(renderFinding(markOutcome(finding), show, before + index < MAX_DIAGRAMS)),
    }));
  const status = budget.take(show(formatStatusLine(review)));
  const command = budget.take(renderCommand(context.reproduce));
  const open = renderSections(first, 0);
  const suggested = collectSuggestedPatch(review, context.reproduce);
  const patch = budget.take(suggested && renderPatch(suggested));
  const notes = budget.take(renderNotes(review, show));
  const details = renderDetails(review, context, show).map((section) => budget.take(section));
  const rest = renderSections(later, first.length);

  const cycles = [...open, ...rest].filter(({ topic }) => topic === 'cycle');
  const more = rest.flatMap(({ text }) => text ?? []);
  return [
    headline,
    status,
    ...open.map(({ text }) => text),
    patch,
    more.length > 0 && fold(count(more.length, 'more finding'), more.join('\n\n')),
    budget.refused > 0 &&
      `**Left out for lack of room:** ${describeOmission(cycles, budget.refused)}. ${pointer}`,
    findings.length > 0 && '---',
    notes,
    ...details,
    command,
  ]
    .filter(Boolean)
    .join('\n\n');
}

interface RenderedFinding {
  readonly topic: Finding['topic'];
  /** This is `undefined` when the finding did not fit. */
  readonly text: string | undefined;
}

/** Hands out room to whole sections. */
class Budget {
  refused = 0;

  constructor(private room: number) {}

  /** Returns the section if it fits, and takes its size out of the budget. */
  take(section: string | undefined): string | undefined {
    if (!section) return undefined;
    const size = countBytes(section) + '\n\n'.length;
    if (size > this.room) {
      this.refused++;
      return undefined;
    }
    this.room -= size;
    return section;
  }
}

function describeOmission(cycles: readonly RenderedFinding[], refused: number): string {
  const hidden = cycles.filter(({ text }) => text === undefined).length;
  return [
    hidden > 0 && `${showNumber(hidden)} of ${count(cycles.length, 'cycle')}`,
    refused > hidden && count(refused - hidden, hidden > 0 ? 'other section' : 'section'),
  ]
    .filter(Boolean)
    .join(' and ');
}

function renderNotes(review: Review, show: Inline): string {
  return collectNotes(review)
    .map(({ isImprovement, text }) => `${isImprovement ? '🎉 ' : ''}${show(text)}`)
    .join('\n\n');
}

function renderDetails(review: Review, { schedule }: ReportContext, show: Inline): (string | undefined)[] {
  return [
    ...collectDetails(review, MAX_DETAIL_ITEMS).map(({ summary, list }) =>
      fold(summary, renderBlock(list, show)),
    ),
    schedule && renderStages(schedule),
  ];
}

/** The line starts with `buildplan`, so no argument can end the code fence. */
function renderCommand(args: readonly string[]): string {
  return `To get this result locally:\n\n\`\`\`sh\n${formatCommandLine(args)}\n\`\`\``;
}

function countBytes(text: string): number {
  return Buffer.byteLength(text);
}
