import { InputError } from '../errors.js';
import { CONFLICT_ADVICE, findConflict } from './lines.js';

export type KeyPath = readonly (string | number)[];

/** A parsed file that can still tell on which line each value is. */
export interface Document {
  readonly value: unknown;
  /** Returns the line of the key or list item at `keys`, or of the nearest enclosing one that exists. */
  lineOf(keys: KeyPath): number;
}

/** Makes the error for text that does not parse. If the text has merge conflict markers, it names those instead. */
export function createSyntaxError(text: string, path: string, line: number, detail: string): InputError {
  const conflict = findConflict(text);
  return conflict === undefined
    ? new InputError(detail, { path, line })
    : new InputError(`the file holds ${CONFLICT_ADVICE}`, { path, line: conflict });
}
