import { createHash, hash } from 'node:crypto';
import { closeSync, openSync, readSync } from 'node:fs';

const chunk = Buffer.allocUnsafe(256 * 1024);

export function hashText(text: string | Uint8Array): string {
  return hash('sha256', text);
}

/** In pieces, so a file of any size will do. */
export function hashFile(diskPath: string): string {
  const digest = createHash('sha256');
  const descriptor = openSync(diskPath, 'r');
  try {
    for (let got = readSync(descriptor, chunk); got > 0; got = readSync(descriptor, chunk)) {
      digest.update(chunk.subarray(0, got));
    }
  } finally {
    closeSync(descriptor);
  }
  return digest.digest('hex');
}

// A file's version is its hash, with a mark when it is executable. A link's is its target.
const EXECUTABLE = '+x';
const LINK = 'link:';

export function fileVersion(digest: string, mode: number): string {
  return mode & 0o100 ? digest + EXECUTABLE : digest;
}

export function linkVersion(target: string): string {
  return LINK + target;
}

export function parseVersion(version: string): { target: string } | { hash: string; isExecutable: boolean } {
  if (version.startsWith(LINK)) return { target: version.slice(LINK.length) };
  return { hash: version.replace(EXECUTABLE, ''), isExecutable: version.endsWith(EXECUTABLE) };
}
