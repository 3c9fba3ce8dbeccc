import { formatPatch } from '../../fixes/patch.js';
import { writeEditedFiles } from '../../fixes/write.js';
import { findFixes } from '../../pipeline/fix.js';
import { toFixJson } from '../../report/json/fix-json.js';
import { formatFixRun } from '../../report/terminal/fix.js';
import type { Command } from '../command.js';
import { openContextFromFlags } from '../open.js';

export const command: Command = {
  flags: {
    base: {
      takes: 'REF',
      about: 'Fix only the cycles that are new or have grown since the merge base with REF',
    },
    'dry-run': { about: 'Print a patch, and write nothing' },
  },
  async run(invocation) {
    const planning = await openContextFromFlags(invocation);
    const isDryRun = invocation.flags.getValues('dry-run').length > 0;
    // The config file's `base` is for `diff`. If it counted here, the old cycles could never be fixed.
    const { base } = planning.overrides;
    const projects = await findFixes(planning, base);
    const files = projects.flatMap((project) => project.files);
    if (!isDryRun) writeEditedFiles(planning.snapshot, files);

    const run = { projects, isDryRun, hasBase: base !== undefined };
    if (invocation.json) invocation.printJson(toFixJson(planning.snapshot.root, run));
    else if (isDryRun) {
      invocation.printLog(formatPatch(files));
      invocation.printNote(formatFixRun(run, false));
    } else invocation.print(formatFixRun(run, invocation.colour));
    return 0;
  },
};
