import { textOf, type Value } from '../bash/variables.js';

/** A package's name, and where it is written. */
export interface Mention {
  readonly name: string;
  readonly path: string;
  readonly line: number;
}

/** One entry of a list. With several options it is an alternative, which any one of them meets. */
export type Item = readonly Mention[];

const CONSTRAINT = /\([^()]*\)/g;

/** Reads `a (>= 1), b | c`. Version constraints are dropped. */
export function readList(value: Value | undefined, path: string): Item[] {
  if (!value) return [];
  const lineAt = lineFinderFor(value);
  // Blanking, not deleting, keeps each name at its offset.
  const text = textOf(value).replace(CONSTRAINT, (constraint) => ' '.repeat(constraint.length));
  const items: Item[] = [];
  let offset = 0;
  for (const entry of text.split(',')) {
    const options: Mention[] = [];
    for (const option of entry.split('|')) {
      const name = option.trim();
      if (name !== '') options.push({ name, path, line: lineAt(offset + option.search(/\S/)) });
      offset += option.length + 1;
    }
    if (options.length > 0) items.push(options);
  }
  return items;
}

/** Maps rising offsets in a value to lines of its file. */
function lineFinderFor(value: Value): (offset: number) => number {
  const [only] = value;
  if (only && value.length === 1 && !only.text.includes('\n')) return (): number => only.line;
  const starts: { offset: number; line: number }[] = [];
  let length = 0;
  for (const { text, line } of value) {
    for (const [below, part] of text.split('\n').entries()) {
      if (below > 0) length++;
      starts.push({ offset: length, line: line + below });
      length += part.length;
    }
  }
  let at = 0;
  return (offset: number): number => {
    while ((starts[at + 1]?.offset ?? Number.POSITIVE_INFINITY) <= offset) at++;
    return starts[at]?.line ?? 1;
  };
}
