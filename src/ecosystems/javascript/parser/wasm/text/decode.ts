// Decodes a file inside WebAssembly, so that it never becomes a JavaScript string. The result is what `decodeText` in
// the snapshot returns. Rare files are left to that function: those in other encodings, or with conflict markers.
import { BLOCK_LENGTH, markCode } from './blocks';
import { NEWLINE } from './characters';
import { addressOf, setCodeAt } from './text';

const CARRIAGE_RETURN = 13;
const BYTE_ORDER_MARK = 0xfeff;
const LESS_THAN = 60;
export const NOT_DECODED = -1;

/** Decodes UTF-8 into the text, and returns its length. A block of zeros must follow the bytes. */
export function decodeUtf8(start: usize, end: usize): i32 {
  const mayBeUtf16 = end - start > 1 && (load<u8>(start) === 0 || load<u8>(start + 1) === 0);
  if (mayBeUtf16) return NOT_DECODED;
  let source = start;
  let length = 0;
  while (source < end) {
    const block = v128.load(source);
    if (mayHoldConflictMarker(block)) return NOT_DECODED;
    v128.store(addressOf(length), i16x8.extend_low_i8x16_u(block));
    v128.store(addressOf(length + 8), i16x8.extend_high_i8x16_u(block));
    // A byte outside ASCII has its top bit set, which is the bit that `bitmask` collects.
    const specialMask = i8x16.bitmask(v128.or(block, markCode(block, CARRIAGE_RETURN)));
    if (specialMask === 0 && source + BLOCK_LENGTH <= end) {
      source += BLOCK_LENGTH;
      length += BLOCK_LENGTH;
      continue;
    }
    const plainLength = min(ctz(specialMask), (end - source) as i32);
    source += plainLength;
    length += plainLength;
    if (source === end) break;
    const code = readCodePoint(source);
    if (code === NOT_DECODED) return NOT_DECODED;
    const isSkipped =
      code === CARRIAGE_RETURN
        ? load<u8>(source + 1) === NEWLINE
        : code === BYTE_ORDER_MARK && source === start;
    source += countBytes(code);
    if (isSkipped) continue;
    if (code > 0xffff) {
      setCodeAt(length++, 0xd800 + ((code - 0x10000) >> 10));
      setCodeAt(length++, 0xdc00 + (code & 0x3ff));
    } else setCodeAt(length++, code === CARRIAGE_RETURN ? NEWLINE : code);
  }
  return length;
}

/** A conflict marker is seven `<`, so at least four of them are in one block. */
function mayHoldConflictMarker(block: v128): bool {
  const mask = i8x16.bitmask(markCode(block, LESS_THAN));
  const pairs = mask & (mask >> 1);
  return (pairs & (pairs >> 2)) !== 0;
}

function readCodePoint(source: usize): i32 {
  const first: i32 = load<u8>(source);
  if (first < 0x80) return first;
  if (first < 0xc2 || first > 0xf4) return NOT_DECODED;
  let byteCount = 2;
  if (first >= 0xe0) byteCount = first >= 0xf0 ? 4 : 3;
  let code = first & (0x7f >> byteCount);
  for (let index = 1; index < byteCount; index++) {
    const next: i32 = load<u8>(source + index);
    if ((next & 0xc0) !== 0x80) return NOT_DECODED;
    code = (code << 6) | (next & 0x3f);
  }
  const isSurrogate = code >= 0xd800 && code <= 0xdfff;
  return countBytes(code) !== byteCount || isSurrogate || code > 0x10ffff ? NOT_DECODED : code;
}

function countBytes(code: i32): i32 {
  if (code < 0x80) return 1;
  if (code < 0x800) return 2;
  return code < 0x10000 ? 3 : 4;
}
