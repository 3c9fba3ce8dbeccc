import { joinValue, type Value } from '../bash/variables.js';

/** A package's name, and where it is written. */
export interface Reference {
  readonly name: string;
  readonly path: string;
  readonly line: number;
}

/** One entry of a list. It has several options when it is written `a | b`, and any one of them satisfies it. */
export type Dependency = readonly Reference[];

const CONSTRAINT = /\([^()]*\)/g;

/** Reads `a (>= 1), b | c`. Version constraints are dropped. */
export function parseDependencyList(value: Value | undefined, path: string): Dependency[] {
  if (!value) return [];
  const lineAt = createValueLineFinder(value);
  // Constraints are replaced by spaces, so that each name keeps its offset.
  const text = joinValue(value).replace(CONSTRAINT, (constraint) => ' '.repeat(constraint.length));
  const dependencies: Dependency[] = [];
  let offset = 0;
  for (const entry of text.split(',')) {
    const options: Reference[] = [];
    for (const option of entry.split('|')) {
      const name = option.trim();
      if (name !== '') options.push({ name, path, line: lineAt(offset + option.search(/\S/)) });
      offset += option.length + 1;
    }
    if (options.length > 0) dependencies.push(options);
  }
  return dependencies;
}

/** Maps offsets in a value to lines of its file. The offsets must be asked for in rising order. */
function createValueLineFinder(value: Value): (offset: number) => number {
  const [only] = value;
  if (only && value.length === 1 && !only.text.includes('\n')) return (): number => only.line;
  const starts: { offset: number; line: number }[] = [];
  let length = 0;
  for (const { text, line } of value) {
    for (const [lineOffset, part] of text.split('\n').entries()) {
      if (lineOffset > 0) length++;
      starts.push({ offset: length, line: line + lineOffset });
      length += part.length;
    }
  }
  let index = 0;
  return (offset: number): number => {
    while ((starts[index + 1]?.offset ?? Number.POSITIVE_INFINITY) <= offset) index++;
    return starts[index]?.line ?? 1;
  };
}
