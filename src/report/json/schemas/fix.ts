import * as v from 'valibot';
import { REFUSAL_CODES } from '../../../model/fixes.js';
import type { FixJson } from '../fix-json.js';
import { about, edgeKeys, line, localPath, projectKeys, strings, version } from './parts.js';

const change = v.strictObject({
  kind: about(
    '"redirect" imports the names from the file that defines them. "mark-type" imports them as types.',
    v.picklist(['redirect', 'mark-type']),
  ),
  path: localPath,
  line: about('The line of the import before the edit.', line),
  names: strings,
  specifier: about('Where the names are imported from after the edit.', v.string()),
});

const unfixedImport = v.strictObject({
  ...edgeKeys,
  code: about('A stable name for the reason.', v.picklist(REFUSAL_CODES)),
  reason: about('Why the import is left as it is.', v.string()),
});

const project = v.strictObject({
  ...projectKeys,
  files: about('The edited files.', v.array(localPath)),
  changes: v.array(change),
  freed: about('The modules that were in a cycle, and are in none after the edits.', strings),
  unfixed: about(
    'The cycles that remain. With a base, only the new and grown ones. Lines are those after the edits.',
    v.array(v.strictObject({ members: strings, imports: v.array(unfixedImport) })),
  ),
  skipped: v.optional(about('Why no edit was tried in this project.', v.string())),
});

export const fixSchema: v.GenericSchema<FixJson> = v.strictObject({
  version,
  dryRun: about('No file was written.', v.boolean()),
  projects: v.array(project),
  patch: about(
    "The edits, with paths from the repository's root. Null when they are not UTF-8.",
    v.nullable(v.string()),
  ),
});
