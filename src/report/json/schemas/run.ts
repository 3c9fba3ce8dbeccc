import * as v from 'valibot';
import type { PruneJson, RunJson } from '../run-json.js';
import { version, wholeNumber, withDescription } from './parts.js';

const task = v.strictObject({
  name: v.string(),
  state: withDescription(
    "The task's state when the run started.",
    v.picklist(['present', 'recheck', 'missing']),
  ),
  outcome: withDescription(
    'Always "skipped" in a dry run.',
    v.picklist(['skipped', 'restored', 'ran', 'failed', 'blocked']),
  ),
  reason: v.string(),
  seconds: v.optional(withDescription('How long the task took when it last ran.', v.number())),
});

export const runSchema: v.GenericSchema<RunJson> = v.strictObject({
  version,
  tasks: withDescription('Each task comes after its dependencies.', v.array(task)),
});

export const pruneSchema: v.GenericSchema<PruneJson> = v.strictObject({
  version,
  tasks: withDescription('How many tasks had their record deleted.', wholeNumber),
  entries: wholeNumber,
  bytes: wholeNumber,
});
