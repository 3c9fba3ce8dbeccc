import { createLineFinder } from '../../../common/documents/lines.js';
import { endOf } from './syntax.js';
import { type Piece, readWord, type WordContext } from './word.js';

export type Value = readonly Piece[];

export interface Variables {
  readonly values: ReadonlyMap<string, Value>;
  /** Where a statement starts whose quote, bracket or here-document never closes. */
  readonly unclosedLine: number | undefined;
}

const ASSIGNMENT = /[A-Za-z_]\w*\+?=/y;
// `A=$A$A` doubles a value with each line, so expansions draw on an allowance, in characters.
const ALLOWANCE = 65_536;

/** A statement that starts with `NAME=` or `NAME+=`. */
interface Assignment {
  readonly name: string;
  readonly appends: boolean;
  /** The rest of the statement. */
  readonly rest: string;
  readonly start: number;
}

/**
 * The variables that statements starting in column 0 assign, without running anything. Only the `wanted` are sure
 * to be among them. `given` holds expressions that the surroundings define. Takes linear time, and never throws.
 */
export function readVariables(
  text: string,
  wanted: ReadonlySet<string>,
  given: ReadonlyMap<string, string>,
): Variables {
  const { assignments, unclosedAt } = findAssignments(text);
  const own = assignments.filter(({ name }) => wanted.has(name));
  const values = new Map<string, Piece[]>();
  const expand = expander(values, given, ALLOWANCE + text.length);
  const lineAt = createLineFinder(text);
  for (const { name, appends, rest, start } of own.some(({ rest }) => rest.includes('$'))
    ? assignments
    : own) {
    const word = readWord(rest, { lineAt: (offset: number): number => lineAt(start + offset), expand });
    const extended = appends ? values.get(name) : undefined;
    if (extended) for (const piece of word) extended.push(piece);
    else values.set(name, word);
  }
  return { values, unclosedLine: unclosedAt === undefined ? undefined : lineAt(unclosedAt) };
}

export function textOf(value: Value = []): string {
  return value.map((piece) => piece.text).join('');
}

function findAssignments(text: string): { assignments: Assignment[]; unclosedAt: number | undefined } {
  const assignments: Assignment[] = [];
  let unclosedAt: number | undefined;
  for (let at = 0; at < text.length; ) {
    const closed = unclosedAt === undefined ? endOf('line', text, at) : undefined;
    // Bash would stop here. Taking each later line alone keeps as many dependencies as can be had.
    if (closed === undefined) unclosedAt ??= at;
    const end = closed ?? (text.indexOf('\n', at) + 1 || text.length);
    ASSIGNMENT.lastIndex = at;
    if (ASSIGNMENT.test(text)) {
      const start = ASSIGNMENT.lastIndex;
      const appends = text[start - 2] === '+';
      assignments.push({
        name: text.slice(at, start - (appends ? 2 : 1)),
        appends,
        rest: text.slice(start, end),
        start,
      });
    }
    at = end;
  }
  return { assignments, unclosedAt };
}

function expander(
  values: ReadonlyMap<string, Value>,
  given: ReadonlyMap<string, string>,
  allowance: number,
): WordContext['expand'] {
  let left = allowance;
  return (expression: string, line: number): Value | undefined => {
    const value = values.get(expression);
    if (!value) {
      const text = given.get(expression);
      return text === undefined ? undefined : [{ text, line }];
    }
    if (left < 0) return undefined;
    for (const piece of value) left -= piece.text.length;
    return left < 0 ? undefined : value;
  };
}
