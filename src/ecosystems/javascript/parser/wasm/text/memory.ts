// Memory is never freed piece by piece. It is all freed before the next file, apart from what `allocateForever` returned.

const CHUNK_BYTES = 256 * 1024;

/** These addresses enclose the unused part of the latest lasting chunk. Nothing below its end is ever freed. */
let lastingStart: usize = 0;
let lastingEnd: usize = 0;

export function freePreviousFile(): void {
  heap.reset();
  const bottom = heap.alloc(0);
  if (lastingEnd > bottom) heap.alloc(lastingEnd - bottom);
}

/** `bytes` must be a multiple of four. */
export function allocateForever(bytes: usize): usize {
  if (lastingStart + bytes > lastingEnd) {
    lastingStart = heap.alloc(bytes + CHUNK_BYTES);
    lastingEnd = lastingStart + bytes + CHUNK_BYTES;
  }
  lastingStart += bytes;
  return lastingStart - bytes;
}
