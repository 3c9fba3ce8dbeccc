import { createLineFinder } from '../../../common/documents/lines.js';
import { findEnd } from './syntax.js';
import { type Piece, readWord, type WordContext } from './word.js';

export type Value = readonly Piece[];

export interface Variables {
  readonly values: ReadonlyMap<string, Value>;
  /** The first line of a statement whose quote, bracket or here-document never closes. */
  readonly unclosedLine: number | undefined;
}

const ASSIGNMENT = /[A-Za-z_]\w*\+?=/y;
// `A=$A$A` doubles a value with each line, so all expansions share a budget of characters.
const EXPANSION_BUDGET = 65_536;

/** A statement that starts with `NAME=` or `NAME+=`. */
interface Assignment {
  readonly name: string;
  readonly appends: boolean;
  /** The rest of the statement. */
  readonly rest: string;
  readonly start: number;
}

/**
 * Reads the variables that statements in column 0 assign, without running anything. The result may lack variables
 * that are not `wanted`. `predefined` holds the values that the build scripts supply. Takes linear time, and never throws.
 */
export function readVariables(
  text: string,
  wanted: ReadonlySet<string>,
  predefined: ReadonlyMap<string, string>,
): Variables {
  const { assignments, unclosedAt } = findAssignments(text);
  const wantedAssignments = assignments.filter(({ name }) => wanted.has(name));
  // The other variables matter only when a wanted one may expand them.
  const needed = wantedAssignments.some(({ rest }) => rest.includes('$')) ? assignments : wantedAssignments;
  const values = new Map<string, Piece[]>();
  const expand = createExpander(values, predefined, EXPANSION_BUDGET + text.length);
  const lineAt = createLineFinder(text);
  for (const { name, appends, rest, start } of needed) {
    const word = readWord(rest, { lineAt: (offset: number): number => lineAt(start + offset), expand });
    const extended = appends ? values.get(name) : undefined;
    if (extended) {
      for (const piece of word) extended.push(piece);
    } else {
      values.set(name, word);
    }
  }
  return { values, unclosedLine: unclosedAt === undefined ? undefined : lineAt(unclosedAt) };
}

export function joinValue(value: Value = []): string {
  return value.map((piece) => piece.text).join('');
}

function findAssignments(text: string): { assignments: Assignment[]; unclosedAt: number | undefined } {
  const assignments: Assignment[] = [];
  let unclosedAt: number | undefined;
  let offset = 0;
  while (offset < text.length) {
    const closed = unclosedAt === undefined ? findEnd('line', text, offset) : undefined;
    // Bash would stop here. Reading each later line by itself recovers as many dependencies as possible.
    if (closed === undefined) unclosedAt ??= offset;
    const end = closed ?? (text.indexOf('\n', offset) + 1 || text.length);
    ASSIGNMENT.lastIndex = offset;
    if (ASSIGNMENT.test(text)) {
      const start = ASSIGNMENT.lastIndex;
      const appends = text[start - 2] === '+';
      assignments.push({
        name: text.slice(offset, start - (appends ? 2 : 1)),
        appends,
        rest: text.slice(start, end),
        start,
      });
    }
    offset = end;
  }
  return { assignments, unclosedAt };
}

function createExpander(
  values: ReadonlyMap<string, Value>,
  predefined: ReadonlyMap<string, string>,
  budget: number,
): WordContext['expand'] {
  let remaining = budget;
  return (expression: string, line: number): Value | undefined => {
    const value = values.get(expression);
    if (!value) {
      const text = predefined.get(expression);
      return text === undefined ? undefined : [{ text, line }];
    }
    if (remaining < 0) return undefined;
    for (const piece of value) remaining -= piece.text.length;
    return remaining < 0 ? undefined : value;
  };
}
