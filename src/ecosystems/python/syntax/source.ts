import { isAscii } from 'node:buffer';
import type { Snapshot } from '../../../snapshot/snapshot.js';

/**
 * The text of a file. A `Buffer` holds ASCII with `\n` line ends, so it needs no decoding, and offsets into it are
 * offsets into the decoded text too.
 */
export type Source = string | Buffer;

const CARRIAGE_RETURN = 0x0d;
/** The snapshot reports an unfinished merge only when it decodes the file. */
const CONFLICT_MARKER = Buffer.from('<<<<<<< ');

/** The next read of any file may overwrite the result. An unreadable file is empty, and the snapshot reports it. */
export function borrowSource(snapshot: Snapshot, path: string): Source {
  const bytes = snapshot.borrowBytes(path);
  if (!bytes) return '';
  const isUtf16 = bytes[0] === 0 || bytes[1] === 0;
  const isPlain =
    !isUtf16 && isAscii(bytes) && !bytes.includes(CARRIAGE_RETURN) && !bytes.includes(CONFLICT_MARKER);
  return isPlain ? bytes : (snapshot.read(path) ?? '');
}

export function sliceSource(source: Source, start: number, end: number): string {
  return typeof source === 'string' ? source.slice(start, end) : source.toString('latin1', start, end);
}
