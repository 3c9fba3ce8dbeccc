// Takes names out of the list of an import statement, such as `{ a, b }`, and keeps each comment with its name.

export interface Range {
  readonly start: number;
  readonly end: number;
}

/** One name of a list, with the text around it. */
export interface ListItem {
  /** The blanks and comments before the name. */
  readonly before: string;
  readonly code: string;
  /** The comments between the name and its comma. */
  readonly beforeComma: string;
  /** The comments that end the name's line. */
  readonly after: string;
}

export interface NameList {
  readonly items: readonly ListItem[];
  readonly hasTrailingComma: boolean;
  /** The text between the last item and the closing bracket. */
  readonly tail: string;
}

// Between the names there are only blanks, commas and comments, so one pattern serves JavaScript and Python.
const UP_TO_COMMA = /^(?:[\s\\]|\/\*[\s\S]*?\*\/|(?:\/\/|#).*)/;
const COMMENTS_AT_LINE_END = /^(?:[ \t]*\/\*(?:(?!\*\/).)*\*\/)*(?:[ \t]*(?:\/\/|#).*)?(?=\n)/;
const LEADING_BLANKS = /^[\s\\]*/;

/** `inside` is the text between the brackets, and `names` are the places of the names in it. */
export function parseNameList(text: string, inside: Range, names: readonly Range[]): NameList {
  const items: ListItem[] = [];
  let rest = text.slice(inside.start, names[0]?.start ?? inside.end);
  let hasTrailingComma = false;
  for (const [index, { start, end }] of names.entries()) {
    const gap = text.slice(end, names[index + 1]?.start ?? inside.end);
    const comma = findComma(gap);
    const afterComma = gap.slice(comma + 1);
    const after = COMMENTS_AT_LINE_END.exec(afterComma)?.[0] ?? '';
    items.push({
      before: rest,
      code: text.slice(start, end),
      beforeComma: gap.slice(0, Math.max(0, comma)),
      after,
    });
    rest = afterComma.slice(after.length);
    hasTrailingComma = comma !== -1;
  }
  return { items, hasTrailingComma, tail: rest };
}

function findComma(gap: string): number {
  let offset = 0;
  while (offset < gap.length && gap[offset] !== ',')
    offset += UP_TO_COMMA.exec(gap.slice(offset))?.[0].length ?? 1;
  return offset < gap.length ? offset : -1;
}

/**
 * Formats some of a list's items in the list's own layout. `codes` maps each wanted item to its new code.
 * The comments before the closing bracket stay in the original statement alone.
 */
export function formatNameList(
  list: NameList,
  codes: ReadonlyMap<ListItem, string>,
  isOriginal: boolean,
): string {
  let text = '';
  let remaining = codes.size;
  // When the first name of a line is left out, the next name takes its place.
  let inheritedBlanks: string | undefined;
  for (const item of list.items) {
    const blanks = LEADING_BLANKS.exec(item.before)?.[0] ?? '';
    const code = codes.get(item);
    if (code === undefined) {
      if (blanks.includes('\n') || item === list.items[0]) inheritedBlanks = blanks;
      continue;
    }
    remaining--;
    const comma = remaining > 0 || list.hasTrailingComma ? ',' : '';
    text += blanks.includes('\n') ? blanks : (inheritedBlanks ?? blanks);
    text += item.before.slice(blanks.length) + code + item.beforeComma + comma + item.after;
    inheritedBlanks = undefined;
  }
  const tail = isOriginal ? list.tail : (/\n?[ \t]*$/.exec(list.tail)?.[0] ?? '');
  const endsInComment = [...codes.keys()].at(-1)?.after !== '';
  return text + (endsInComment && !tail.includes('\n') ? '\n' : tail);
}

export function hasComment({ before, beforeComma, after }: ListItem): boolean {
  return /[^\s\\]/.test(before + beforeComma + after);
}
