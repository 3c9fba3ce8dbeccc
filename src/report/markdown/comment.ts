import type { Review } from '../../analysis/gates/review.js';
import type { Schedule } from '../../analysis/stages/matrix.js';
import { commandLine } from '../../common/command-line.js';
import type { Place } from '../../common/errors.js';
import { count, showNumber } from '../../common/wording.js';
import { collectFindings, splitFindings } from '../findings/all.js';
import { collectDetails } from '../findings/details.js';
import type { Finding } from '../findings/finding.js';
import { rateSeverity, writeHeadline, writeStatusLine } from '../findings/headline.js';
import { collectNotes } from '../findings/notes.js';
import { relocatePhrase, say } from '../findings/phrase.js';
import { inline, link } from './inline.js';
import { blockText, findingSection, folded, type Inline, stagesSection } from './sections.js';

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

const ICONS = { error: '❌', warning: '⚠️', none: '✅' };
const OPEN_PER_TOPIC = 3;
// GitHub draws each diagram in a frame of its own, so many make the page slow.
const MAX_DIAGRAMS = 10;
const MAX_DETAIL_ITEMS = 30;
// Room for the rule, the fold around later findings, and for the note on what is left out, but for its URL.
const RESERVED_BYTES = 320;

/** Markdown of at most `maxBytes` bytes of UTF-8, for the comment and the step summary. */
export function renderMarkdown(review: Review, context: ReportContext, maxBytes: number): string {
  const show: Inline = (phrase) =>
    inline(context.relocate ? relocatePhrase(phrase, context.relocate) : phrase, context.blobUrl);
  const headline = `### ${ICONS[rateSeverity(review)]} ${writeHeadline(review)}`;
  const pointer = context.runUrl
    ? `See ${link('the full report', context.runUrl)}.`
    : 'Add `--json` to the command for all of it.';
  const room = maxBytes - bytesOf(headline) - bytesOf(pointer) - RESERVED_BYTES;
  if (room < 0) return bytesOf(headline) <= maxBytes ? headline : '';

  // Sections are given room by their importance, which is not their order on the page.
  const budget = new Budget(room);
  const findings = collectFindings(review);
  const { first, later } = splitFindings(findings, OPEN_PER_TOPIC);
  const isMixed = new Set(findings.map(({ fails }) => fails)).size > 1;
  const marked = (finding: Finding): Finding =>
    isMixed
      ? { ...finding, title: say`${ICONS[finding.fails ? 'error' : 'warning']} ${finding.title}` }
      : finding;
  const sections = (some: readonly Finding[], before: number): (string | undefined)[] =>
    some.map((finding, at) => budget.take(findingSection(marked(finding), show, before + at < MAX_DIAGRAMS)));
  const status = budget.take(show(writeStatusLine(review)));
  const command = budget.take(commandSection(context.reproduce));
  const open = sections(first, 0);
  const notes = budget.take(notesSection(review, show));
  const details = detailSections(review, context, show).map((section) => budget.take(section));
  const rest = sections(later, first.length);

  const shown = [...open, ...rest];
  const cycles = [...first, ...later].flatMap(({ topic }, at) =>
    topic === 'cycle' ? [shown[at] !== undefined] : [],
  );
  const more = rest.filter((section) => section !== undefined);
  return [
    headline,
    status,
    ...open,
    more.length > 0 && folded(count(more.length, 'more finding'), more.join('\n\n')),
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

/** Hands out room to whole sections. */
class Budget {
  refused = 0;

  constructor(private room: number) {}

  /** The section, if there is one and it fits. */
  take(section: string | undefined): string | undefined {
    if (!section) return undefined;
    const size = bytesOf(section) + '\n\n'.length;
    if (size > this.room) {
      this.refused++;
      return undefined;
    }
    this.room -= size;
    return section;
  }
}

/** `cycles` tells of each cycle whether it is shown. */
function describeOmission(cycles: readonly boolean[], refused: number): string {
  const hidden = cycles.filter((isShown) => !isShown).length;
  return [
    hidden > 0 && `${showNumber(hidden)} of ${count(cycles.length, 'cycle')}`,
    refused > hidden && count(refused - hidden, hidden > 0 ? 'other section' : 'section'),
  ]
    .filter(Boolean)
    .join(' and ');
}

function notesSection(review: Review, show: Inline): string {
  return collectNotes(review)
    .map(({ isImprovement, text }) => `${isImprovement ? '🎉 ' : ''}${show(text)}`)
    .join('\n\n');
}

function detailSections(review: Review, { schedule }: ReportContext, show: Inline): (string | undefined)[] {
  return [
    ...collectDetails(review, MAX_DETAIL_ITEMS).map(({ summary, list }) =>
      folded(summary, blockText(list, show)),
    ),
    schedule && stagesSection(schedule),
  ];
}

/** The line starts with our word, so no argument can end the fence. */
function commandSection(args: readonly string[]): string {
  return `To get this result locally:\n\n\`\`\`sh\n${commandLine(args)}\n\`\`\``;
}

function bytesOf(text: string): number {
  return Buffer.byteLength(text);
}
