import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** A new folder outside the workspace. The runner removes it when the job ends. */
export function makeScratchFolder(): string {
  return mkdtempSync(join(process.env.RUNNER_TEMP || tmpdir(), 'buildplan-'));
}
