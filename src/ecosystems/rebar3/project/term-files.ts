import type { Problem } from '../../../model/graph.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import { decodeErlang, type ParsedTerms, parseTerms } from '../terms/parse.js';
import type { Term } from '../terms/term.js';

/** Where files are read, and where what is wrong with them is noted. */
export interface Reading {
  readonly snapshot: Snapshot;
  /** The project's root folder. Messages give paths from there. */
  readonly project: string;
  readonly problems: Problem[];
}

export interface TermFile {
  readonly path: string;
  readonly terms: readonly Term[];
}

/** A missing file has no terms. */
export function parseFile(snapshot: Snapshot, path: string): ParsedTerms {
  // Read first, so that a file that cannot be read is reported each time.
  const bytes = snapshot.bytes(path);
  return bytes ? snapshot.once('erlang terms', path, () => parseTerms(decodeErlang(bytes))) : { terms: [] };
}

/** The terms that can be read. A syntax error is a problem, and so is a script that would change them. */
export function readTermFile(reading: Reading, path: string): TermFile {
  const { terms, fault } = parseFile(reading.snapshot, path);
  if (fault) reading.problems.push({ severity: 'error', code: 'invalid-terms', path, ...fault });
  if (reading.snapshot.isFile(`${path}.script`)) reading.problems.push(scriptNotRun(`${path}.script`));
  return { path, terms };
}

export function scriptNotRun(path: string): Problem {
  const message =
    'This script is not run, so what it changes is not in the plan. State apps and deps in the plain file.';
  return { severity: 'warning', code: 'script-not-run', message, path };
}
