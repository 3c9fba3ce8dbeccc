// Decodes a file inside WebAssembly, so that it never becomes a JavaScript string. The result is what `decodeText` in
// the snapshot returns. Rare files are left to that function: those in other encodings, or with conflict markers.
import { NEWLINE } from './characters';
import { addressOf, setCodeAt } from './text';

const CARRIAGE_RETURN = 13;
const BYTE_ORDER_MARK = 0xfeff;
/** Bytes are examined at least every four positions, so a run of seven `<` always shows these four. */
const CONFLICT_MARKER: u32 = 0x3c3c3c3c;
export const NOT_DECODED = -1;

/** Decodes UTF-8 into the text, and returns its length. Four zeros must follow the bytes. */
export function decodeUtf8(start: usize, end: usize): i32 {
  const mayBeUtf16 = end - start > 1 && (load<u8>(start) === 0 || load<u8>(start + 1) === 0);
  if (mayBeUtf16) return NOT_DECODED;
  let source = start;
  let length = 0;
  while (source < end) {
    const four = load<u32>(source);
    if (four === CONFLICT_MARKER) return NOT_DECODED;
    if (source + 4 <= end && isPlainAscii(four)) {
      store<u32>(addressOf(length), (four & 0xff) | ((four & 0xff00) << 8));
      store<u32>(addressOf(length) + 4, ((four >>> 16) & 0xff) | ((four >>> 24) << 16));
      source += 4;
      length += 4;
      continue;
    }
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

/** Returns whether four bytes are all ASCII, and none is a carriage return. */
function isPlainAscii(four: u32): bool {
  // The `^` turns a carriage return into zero, and the subtraction then sets that byte's top bit.
  return ((four | ((four ^ 0x0d0d0d0d) - 0x01010101)) & 0x80808080) === 0;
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
