// The tar libraries on npm read streams; a hex package is a few files, already in memory.
const BLOCK = 512;
const PLAIN_FILE_TYPES: ReadonlySet<number | undefined> = new Set([0x00, 0x30]);

/** The plain files of a tar archive by name, up to the first damaged entry. */
export function filesInTar(archive: Buffer): Map<string, Buffer> {
  const files = new Map<string, Buffer>();
  for (let at = 0; at + BLOCK <= archive.length; ) {
    const field = (offset: number, length: number): string =>
      archive.toString('utf8', at + offset, at + offset + length).split('\0', 1)[0] as string;
    const size = Number.parseInt(field(124, 12), 8);
    const start = at + BLOCK;
    if (!(size >= 0) || start + size > archive.length) break;
    const prefix = field(257, 6) === 'ustar' ? field(345, 155) : '';
    const name = prefix === '' ? field(0, 100) : `${prefix}/${field(0, 100)}`;
    if (PLAIN_FILE_TYPES.has(archive[at + 156])) files.set(name, archive.subarray(start, start + size));
    at = start + Math.ceil(size / BLOCK) * BLOCK;
  }
  return files;
}
