// The one file that is being read, as UTF-16 code units with zeros after them.

let address: usize = 0;

/** Frees all that the last file took, and gives the address to write the next one to. */
export function makeRoom(length: i32): usize {
  heap.reset();
  address = heap.alloc(length << 1);
  return address;
}

export function codeAt(offset: i32): i32 {
  return load<u16>(address + (offset << 1));
}

export function setCodeAt(offset: i32, code: i32): void {
  store<u16>(address + (offset << 1), code);
}

export function startsWith(word: string, offset: i32): bool {
  for (let at = 0; at < word.length; at++) if (codeAt(offset + at) !== word.charCodeAt(at)) return false;
  return true;
}

export function spells(word: string, start: i32, end: i32): bool {
  return end - start === word.length && startsWith(word, start);
}

export function isSameText(one: i32, other: i32, length: i32): bool {
  for (let at = 0; at < length; at++) if (codeAt(one + at) !== codeAt(other + at)) return false;
  return true;
}

/** `limit` when there is none before it. */
export function find(code: i32, from: i32, limit: i32): i32 {
  let at = from;
  while (at < limit && codeAt(at) !== code) at++;
  return at < limit ? at : limit;
}
