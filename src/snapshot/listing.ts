import { InputError } from '../common/errors.js';
import { MAX_FILES } from '../common/limits.js';
import { sorted } from '../common/order.js';
import { showNumber } from '../common/wording.js';
import { UNLISTED_FOLDERS } from './snapshot.js';
import type { FileSource } from './source.js';

const UNLISTED = new RegExp(`(?:^|/)(?:${[...UNLISTED_FOLDERS].join('|').replaceAll('.', '\\.')})(?:/|$)`);

export function isListable(path: string): boolean {
  return !UNLISTED.test(path);
}

export function refuseTooManyFiles(found: number): void {
  if (found <= MAX_FILES) return;
  throw new InputError(
    `There are more than ${showNumber(MAX_FILES)} files, which is the limit. Add generated folders to .gitignore.`,
  );
}

export function sortListing(listed: FileSource['listed']): FileSource['listed'] {
  refuseTooManyFiles(listed.size);
  return new Map(sorted(listed.keys()).map((path) => [path, listed.get(path) ?? 'file']));
}

/** Converts a git file mode. It returns `undefined` for a submodule. */
export function kindOfMode(mode: string): 'file' | 'link' | undefined {
  if (mode.startsWith('100')) return 'file';
  return mode === '120000' ? 'link' : undefined;
}
