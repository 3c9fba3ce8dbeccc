import type { Problem } from '../../../../model/graph.js';
import type { Snapshot } from '../../../../snapshot/snapshot.js';
import type { FileFacts } from '../../parser/facts.js';

/** Code generators keep their templates in folders with these names. */
const TEMPLATE_FOLDER = /(?:^|\/)(?:[^/]*(?:template|blueprint|generator|scaffold)[^/]*|files|stubs?)\//i;
const PLACEHOLDER = /<%|\{\{|\{%/;

/** Returns the problem for a syntax error, unless the file is a code generator's template and so not code yet. */
export function describeSyntaxError(
  snapshot: Snapshot,
  path: string,
  error: FileFacts['error'],
): Problem | undefined {
  if (error === undefined) return undefined;
  if (TEMPLATE_FOLDER.test(path) && PLACEHOLDER.test(snapshot.read(path) ?? '')) return undefined;
  const advice =
    'Imports may be missing from the plan. Correct the syntax, or leave the file out with "exclude".';
  const message = `The file cannot be parsed: ${error.detail}. ${advice}`;
  return { severity: 'error', code: 'syntax-error', message, path, line: error.line };
}
