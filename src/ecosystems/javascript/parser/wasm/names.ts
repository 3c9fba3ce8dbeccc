// Names and specifiers are interned: each distinct text is stored once, for all files, and its address stands for it.
// So the host makes a string once for each text, and only when it needs one.
import { allocateForever } from './text/memory';
import { addressOf, codeAt, hashText } from './text/text';

import { Token } from './tokens';

/** These values stand for the names `default` and `*`, which need not appear in the text. */
export const DEFAULT_NAME = -1;
export const WHOLE_MODULE = -2;

const BUCKET_COUNT = 32768;
const BUCKETS = memory.data(BUCKET_COUNT * 4, 4);
// An entry holds the address of the next entry in its bucket, then its length, and then its UTF-16 code units.
const LENGTH_OFFSET = 4;
const TEXT_OFFSET = 8;

/** Returns the address of the entry for this text. If `start` is one of the two constants, it returns that. */
export function intern(start: i32, end: i32): i32 {
  if (start < 0) return start;
  const length = end - start;
  const bucket = BUCKETS + (hashText(start, end) & (BUCKET_COUNT - 1)) * 4;
  for (let known = load<i32>(bucket); known !== 0; known = load<i32>(known)) {
    if (load<i32>(known + LENGTH_OFFSET) === length && holdsText(known, start, length)) return known;
  }
  const entry = allocateForever((TEXT_OFFSET + length * 2 + 3) & ~3) as i32;
  store<i32>(entry, load<i32>(bucket));
  store<i32>(entry + LENGTH_OFFSET, length);
  memory.copy(entry + TEXT_OFFSET, addressOf(start), length * 2);
  store<i32>(bucket, entry);
  return entry;
}

/** Returns whether an interned specifier has a dot after its opening quote. */
export function isRelative(entry: i32): bool {
  return load<u16>(entry + TEXT_OFFSET + 2) === Token.Dot;
}

function holdsText(entry: i32, start: i32, length: i32): bool {
  for (let index = 0; index < length; index++)
    if (load<u16>(entry + TEXT_OFFSET + index * 2) !== codeAt(start + index)) return false;
  return true;
}
