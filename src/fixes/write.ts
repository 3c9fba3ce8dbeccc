import { accessSync, constants, readFileSync, writeFileSync } from 'node:fs';
import { errorCode, errorMessage, InputError } from '../common/errors.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import type { EditedFile } from './patch.js';

/** Writes all of the files or none. Each is written in place, which keeps its mode, its owner and its hard links. */
export function writeEditedFiles(snapshot: Snapshot, files: readonly EditedFile[]): void {
  for (const file of files) checkWritable(snapshot, file);
  for (const [index, { path, after }] of files.entries()) {
    try {
      writeFileSync(snapshot.diskPath(path), after);
    } catch (error) {
      const damaged = files.slice(0, index + 1).filter((file) => !restore(snapshot, file));
      if (damaged.length === 0) throw describeWriteError(path, error);
      const paths = damaged.map((file) => file.path).join(', ');
      throw new InputError(
        `${path} could not be written: ${errorMessage(error)}. Check these files: ${paths}.`,
      );
    }
  }
}

function checkWritable(snapshot: Snapshot, { path, before }: EditedFile): void {
  let current: Buffer;
  try {
    accessSync(snapshot.diskPath(path), constants.W_OK);
    current = readFileSync(snapshot.diskPath(path));
  } catch (error) {
    throw describeWriteError(path, error);
  }
  if (!current.equals(before))
    throw new InputError(
      `${path} changed while buildplan was working. No file was edited. Run the command again.`,
    );
}

function restore(snapshot: Snapshot, { path, before }: EditedFile): boolean {
  try {
    writeFileSync(snapshot.diskPath(path), before);
    return true;
  } catch {
    return false;
  }
}

function describeWriteError(path: string, error: unknown): InputError {
  const cause = errorCode(error) ?? errorMessage(error);
  return new InputError(
    `${path} cannot be written: ${cause}. No file was edited. Make it writable, or get a patch with --dry-run.`,
  );
}
