// Hashes files and text. A file's "version" is a text that changes with its content or its executable bit.
import { createHash, hash } from 'node:crypto';
import { closeSync, openSync, readSync } from 'node:fs';

const chunk = Buffer.allocUnsafe(256 * 1024);

export function hashText(text: string | Uint8Array): string {
  return hash('sha256', text);
}

// This much of a hash is enough to notice an edit, and it keeps the stored lists small.
export const SHORT_HASH_LENGTH = 32;

export function hashShortly(value: unknown): string {
  return hashText(JSON.stringify(value)).slice(0, SHORT_HASH_LENGTH);
}

/** Hashes a file, or a part of it. It reads in chunks, so that the file's size does not matter. */
export function hashFile(
  diskPath: string,
  offset: number = 0,
  length: number = Number.POSITIVE_INFINITY,
): string {
  const digest = createHash('sha256');
  const descriptor = openSync(diskPath, 'r');
  try {
    let total = 0;
    while (total < length) {
      const bytesRead = readSync(
        descriptor,
        chunk,
        0,
        Math.min(chunk.length, length - total),
        offset + total,
      );
      if (bytesRead === 0) break;
      digest.update(chunk.subarray(0, bytesRead));
      total += bytesRead;
    }
  } finally {
    closeSync(descriptor);
  }
  return digest.digest('hex');
}

// A file's version is its hash, with a suffix when it is executable. A link's version is its target.
const EXECUTABLE = '+x';
const LINK = 'link:';

export function toFileVersion(digest: string, mode: number): string {
  return mode & 0o100 ? digest + EXECUTABLE : digest;
}

export function toLinkVersion(target: string, platform: string = process.platform): string {
  // Windows reports every target with backslashes, however the link was created.
  return LINK + (platform === 'win32' ? target.replaceAll('\\', '/') : target);
}

export function parseVersion(version: string): { target: string } | { hash: string; isExecutable: boolean } {
  if (version.startsWith(LINK)) return { target: version.slice(LINK.length) };
  return { hash: version.replace(EXECUTABLE, ''), isExecutable: version.endsWith(EXECUTABLE) };
}

export function withoutExecutableBit(version: string): string {
  return version.startsWith(LINK) ? version : version.replace(EXECUTABLE, '');
}

/** Windows has no executable bit, so there a result from another system matches by content alone. */
export function isSameVersion(left: string, right: string, platform: string = process.platform): boolean {
  return (
    left === right || (platform === 'win32' && withoutExecutableBit(left) === withoutExecutableBit(right))
  );
}
