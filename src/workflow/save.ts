import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { errorMessage, InputError } from '../common/errors.js';

export const WORKFLOW_PATH = '.github/workflows/build.yml';

/** Writes the workflow below the repository's `root`, and returns whether that changed the file. */
export function saveWorkflow(
  root: string,
  text: string,
  { mayOverwrite }: { mayOverwrite: boolean },
): boolean {
  const file = join(root, WORKFLOW_PATH);
  try {
    const existing = existsSync(file) ? readFileSync(file, 'utf8') : undefined;
    // Git may have converted the line ends.
    if (existing?.replaceAll('\r\n', '\n') === text) return false;
    if (existing === undefined || mayOverwrite) {
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, text);
      return true;
    }
  } catch (error) {
    throw new InputError(`the file cannot be written: ${errorMessage(error)}`, { path: WORKFLOW_PATH });
  }
  throw new InputError(
    'the file exists and differs from the new workflow, so it was left as it is. ' +
      'Add --force to replace it, or leave --write out and save the output under another name.',
    { path: WORKFLOW_PATH },
  );
}
