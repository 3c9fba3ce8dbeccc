import { InputError } from '../errors.js';
import { CONFLICT_ADVICE, findConflict } from './lines.js';

export type KeyPath = readonly (string | number)[];

/** Parsed JSON or YAML that still knows where its values stood. */
export interface Document {
  readonly value: unknown;
  /** The line of the key or list item at `keys`, or of the nearest enclosing one that exists. */
  lineOf(keys: KeyPath): number;
}

/** The error for text that does not parse. An unfinished merge is the likelier cause, so it comes first. */
export function syntaxError(text: string, path: string, line: number, detail: string): InputError {
  const conflict = findConflict(text);
  return conflict === undefined
    ? new InputError(detail, { path, line })
    : new InputError(`the file holds ${CONFLICT_ADVICE}`, { path, line: conflict });
}
