// This module holds the text of the current file, as UTF-16 code units followed by zeros.

import { freePreviousFile } from './memory';

let address: usize = 0;

/** Frees all memory of the previous file, and returns the address to write the next file to. */
export function allocateText(length: i32): usize {
  freePreviousFile();
  address = heap.alloc(length << 1);
  return address;
}

export function addressOf(offset: i32): usize {
  return address + (offset << 1);
}

export function codeAt(offset: i32): i32 {
  return load<u16>(address + (offset << 1));
}

export function setCodeAt(offset: i32, code: i32): void {
  store<u16>(address + (offset << 1), code);
}

export function startsWith(word: string, offset: i32): bool {
  // A string is the address of its UTF-16 code units. Reading them directly saves a range check for each.
  const expected = changetype<usize>(word);
  const actual = addressOf(offset);
  const size = word.length << 1;
  for (let index = 0; index < size; index += 2)
    if (load<u16>(actual + index) !== load<u16>(expected + index)) return false;
  return true;
}

export function textEquals(word: string, start: i32, end: i32): bool {
  return end - start === word.length && startsWith(word, start);
}

export function isSameText(one: i32, other: i32, length: i32): bool {
  for (let index = 0; index < length; index++)
    if (codeAt(one + index) !== codeAt(other + index)) return false;
  return true;
}

/** Returns the FNV-1a hash of the text between two offsets. */
export function hashText(start: i32, end: i32): i32 {
  let hash = -2128831035;
  for (let offset = start; offset < end; offset++) hash = (hash ^ codeAt(offset)) * 16777619;
  return hash;
}
