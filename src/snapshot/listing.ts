import { InputError } from '../common/errors.js';
import { MAX_FILES } from '../common/limits.js';
import { sorted } from '../common/order.js';
import { showNumber } from '../common/wording.js';
import { UNLISTED_FOLDERS } from './snapshot.js';
import type { FileSource } from './source.js';

const UNLISTED_NAME = `(?:${[...UNLISTED_FOLDERS].join('|').replaceAll('.', '\\.')})`;
const UNLISTED = new RegExp(`(?:^|/)${UNLISTED_NAME}(?:/|$)`);
const UNLISTED_IN_RECORDS = new RegExp(`${UNLISTED_NAME}[/\\0]`);

export function isListable(path: string): boolean {
  return !UNLISTED.test(path);
}

/** Returns false if every path in this text is listable. Each path must end with a zero. */
export function mayNameUnlistedFolder(records: string): boolean {
  return UNLISTED_IN_RECORDS.test(records);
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
