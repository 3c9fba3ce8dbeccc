import type { Problem } from '../../../model/graph.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import { decodeErlang, type ParsedTerms, parseTerms } from '../terms/parse.js';
import type { Term } from '../terms/term.js';

/** The files to read, and the list that collects their problems. */
export interface ReadContext {
  readonly snapshot: Snapshot;
  /** The project's root folder. Messages show paths from there. */
  readonly root: string;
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

/** Returns the terms that can be read. Reports a syntax error, and a script that would change the terms. */
export function readTermFile(context: ReadContext, path: string): TermFile {
  const { terms, error } = parseFile(context.snapshot, path);
  if (error) context.problems.push({ severity: 'error', code: 'invalid-terms', path, ...error });
  if (context.snapshot.isFile(`${path}.script`))
    context.problems.push(describeSkippedScript(`${path}.script`));
  return { path, terms };
}

export function describeSkippedScript(path: string): Problem {
  const message =
    'buildplan does not run this script, so the plan lacks any apps or deps that it adds. State those in the file without ".script".';
  return { severity: 'warning', code: 'script-not-run', message, path };
}
