// A loop over single characters ends in a mispredicted branch, which costs more than the loop. So the text is searched
// in blocks of sixteen characters with SIMD. A mask has one bit for each character of a block, the first one lowest.
import { addressOf } from './text';

export const BLOCK_LENGTH = 16;
/** In a block, this stands for every character from 255 up. */
export const ABOVE_ONE_BYTE = 0xff;

/** Returns sixteen characters as bytes. This may read past the end of the text. */
export function loadBlock(offset: i32): v128 {
  const highest = i16x8.splat(ABOVE_ONE_BYTE as i16);
  return i8x16.narrow_i16x8_u(
    i16x8.min_u(v128.load(addressOf(offset)), highest),
    i16x8.min_u(v128.load(addressOf(offset) + 16), highest),
  );
}

/** Sets the bytes of the block that equal the code, and clears the others. */
export function markCode(block: v128, code: i32): v128 {
  return i8x16.eq(block, i8x16.splat(code as i8));
}

export function markRange(block: v128, lowest: i32, highest: i32): v128 {
  return i8x16.le_u(i8x16.sub(block, i8x16.splat(lowest as i8)), i8x16.splat((highest - lowest) as i8));
}

/** Marks where the first three letters of the word stand. Each of the blocks starts one character after the one before. */
export function markStarts(word: string, first: v128, second: v128, third: v128): v128 {
  const letters = changetype<usize>(word);
  const firstTwo = v128.and(markCode(first, load<u16>(letters)), markCode(second, load<u16>(letters + 2)));
  return v128.and(firstTwo, markCode(third, load<u16>(letters + 4)));
}

/** Returns the offset of the next character with one of these codes, or `limit` if there is none. */
export function findAny(first: i32, second: i32, third: i32, from: i32, limit: i32): i32 {
  for (let offset = from; offset < limit; offset += BLOCK_LENGTH) {
    const block = loadBlock(offset);
    const marks = v128.or(v128.or(markCode(block, first), markCode(block, second)), markCode(block, third));
    const mask = i8x16.bitmask(marks);
    if (mask !== 0) return min(offset + ctz(mask), limit);
  }
  return limit;
}

export function find(code: i32, from: i32, limit: i32): i32 {
  return findAny(code, code, code, from, limit);
}

/** Counts the characters with this ASCII code between two offsets. */
export function countCode(code: i32, start: i32, end: i32): i32 {
  let count = 0;
  for (let offset = start; offset < end; offset += BLOCK_LENGTH) {
    const beforeEnd = (1 << min(end - offset, BLOCK_LENGTH)) - 1;
    count += popcnt(i8x16.bitmask(markCode(loadBlock(offset), code)) & beforeEnd);
  }
  return count;
}
