// The tar libraries on npm read streams, but a hex package is a few files that are already in memory.
const BLOCK_SIZE = 512;
const TYPE_OFFSET = 156;
const PLAIN_FILE_TYPES: ReadonlySet<number | undefined> = new Set([0x00, 0x30]);
const HEADER_FIELDS = {
  name: { offset: 0, length: 100 },
  size: { offset: 124, length: 12 },
  format: { offset: 257, length: 6 },
  prefix: { offset: 345, length: 155 },
} as const;

/** Returns the plain files of a tar archive by name, up to the first damaged entry. */
export function extractTar(archive: Buffer): Map<string, Buffer> {
  const files = new Map<string, Buffer>();
  let offset = 0;
  while (offset + BLOCK_SIZE <= archive.length) {
    const start = offset + BLOCK_SIZE;
    const header = archive.subarray(offset, start);
    const size = Number.parseInt(readField(header, 'size'), 8);
    if (Number.isNaN(size) || size < 0 || start + size > archive.length) break;
    const prefix = readField(header, 'format') === 'ustar' ? readField(header, 'prefix') : '';
    const name = readField(header, 'name');
    if (PLAIN_FILE_TYPES.has(header[TYPE_OFFSET])) {
      files.set(prefix === '' ? name : `${prefix}/${name}`, archive.subarray(start, start + size));
    }
    offset = start + Math.ceil(size / BLOCK_SIZE) * BLOCK_SIZE;
  }
  return files;
}

function readField(header: Buffer, field: keyof typeof HEADER_FIELDS): string {
  const { offset, length } = HEADER_FIELDS[field];
  return header.toString('utf8', offset, offset + length).split('\0', 1)[0] as string;
}
