// Terminal text is built from spans and escaped in one place, so no caller can forget to.
import { escapeLogLine, showNumber } from '../../common/wording.js';

const TONES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 } as const;
export type Tone = keyof typeof TONES;

export type Span = string | { readonly text: string; readonly tone: Tone };
export type Line = Span | readonly Span[];

/** Lines are laid out for this many columns, whatever the terminal, so that output can be compared. */
export const WIDTH = 100;

export function withTone(tone: Tone, text: string): Span {
  return { text, tone };
}

/** Returns the text to print. Any span may hold names from the repository. */
export function renderLines(lines: readonly Line[], colour: boolean): string {
  return lines.map((line) => (colour ? paint(line) : escapeLogLine(toPlainText(line).trimEnd()))).join('\n');
}

/** Pads each column but the last to its widest cell. `right` lists the columns that hold numbers. */
export function alignColumns(
  rows: readonly (readonly Line[])[],
  { indent = 2, right = [] }: { indent?: number; right?: readonly number[] } = {},
): Span[][] {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [index, cell] of row.entries())
      widths[index] = Math.max(widths[index] ?? 0, toPlainText(cell).length);
  }
  return rows.map((row) =>
    row.flatMap((cell, index): Span[] => {
      const gap = ' '.repeat(index === 0 ? indent : 2);
      const padding = ' '.repeat((widths[index] as number) - toPlainText(cell).length);
      if (right.includes(index)) return [gap + padding, ...toSpans(cell)];
      return [gap, ...toSpans(cell), index < row.length - 1 ? padding : ''];
    }),
  );
}

/** Lists as many names as fit in `width` columns, and at least one, as in `a, b and 12 more`. */
export function fitNames(names: readonly string[], width: number): string {
  const describeRest = (shown: number): string =>
    shown < names.length ? ` and ${showNumber(names.length - shown)} more` : '';
  let shown = 1;
  let length = names[0]?.length ?? 0;
  for (let taken = 2; taken <= names.length; taken++) {
    if (length > width) break;
    length += 2 + (names[taken - 1] as string).length;
    if (length + describeRest(taken).length <= width) shown = taken;
  }
  return names.slice(0, shown).join(', ') + describeRest(shown);
}

function paint(line: Line): string {
  let painted = '';
  let plain = '';
  for (const span of toSpans(line)) {
    if (typeof span === 'string') plain += span;
    else {
      painted += `${escapeLogLine(plain)}\u001b[${TONES[span.tone]}m${escapeLogLine(span.text)}\u001b[0m`;
      plain = '';
    }
  }
  return painted + escapeLogLine(plain.trimEnd());
}

function toSpans(line: Line): readonly Span[] {
  return typeof line === 'string' || 'text' in line ? [line] : line;
}

function toPlainText(line: Line): string {
  return toSpans(line)
    .map((span) => (typeof span === 'string' ? span : span.text))
    .join('');
}
