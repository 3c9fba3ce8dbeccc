import * as v from 'valibot';
import { REFUSAL_CODES } from '../../../model/fixes.js';
import type { FixJson } from '../fix-json.js';
import { edgeKeys, line, localPath, projectKeys, strings, version, withDescription } from './parts.js';

const change = v.strictObject({
  kind: withDescription(
    '"redirect" imports the names from the file that defines them. "mark-type" imports them as types.',
    v.picklist(['redirect', 'mark-type']),
  ),
  path: localPath,
  line: withDescription('The line of the import before the edit.', line),
  names: strings,
  specifier: withDescription('Where the names are imported from after the edit.', v.string()),
});

const unfixedImport = v.strictObject({
  ...edgeKeys,
  code: withDescription('A stable name for the reason.', v.picklist(REFUSAL_CODES)),
  reason: withDescription('Why the import is left as it is.', v.string()),
});

const project = v.strictObject({
  ...projectKeys,
  files: withDescription('The edited files.', v.array(localPath)),
  changes: v.array(change),
  freed: withDescription('The modules that were in a cycle, and are in none after the edits.', strings),
  unfixed: withDescription(
    'The cycles that remain. With a base, only the new and grown ones. Lines are those after the edits.',
    v.array(v.strictObject({ members: strings, imports: v.array(unfixedImport) })),
  ),
  skipped: v.optional(withDescription('Why no edit was tried in this project.', v.string())),
});

export const fixSchema: v.GenericSchema<FixJson> = v.strictObject({
  version,
  dryRun: withDescription('No file was written.', v.boolean()),
  projects: v.array(project),
  patch: withDescription(
    "The edits, with paths from the repository's root. Null when they are not UTF-8.",
    v.nullable(v.string()),
  ),
});
