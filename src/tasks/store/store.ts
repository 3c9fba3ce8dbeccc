// Keeps the build store on disk. Every entry is written under a temporary name and then renamed, and is checked against
// its hash when it is read. So an entry is either complete or absent, and a lost entry only causes a rebuild.
import { randomUUID } from 'node:crypto';
import {
  chmodSync,
  constants,
  copyFileSync,
  mkdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join, sep } from 'node:path';
import { errorMessage, InputError } from '../../common/errors.js';
import { kindOnDisk, listNamesOnDisk } from '../../snapshot/disk.js';
import { moveFile } from './file-operations.js';
import type { KnownHashes } from './files.js';
import { hashFile, hashText, parseVersion } from './hashes.js';
import type { TaskRecord, Trace, TraceSource } from './trace.js';

/** The version names the store's subfolder, so releases with different formats do not disturb each other. */
export const STORE_VERSION = 1;

const SECTIONS = ['tasks', 'traces', 'contents', 'locks', 'scratch'] as const;
export type StoreSection = (typeof SECTIONS)[number];

const HASH_LENGTH = 64;
const TRACES_PER_FINGERPRINT = 16;

export class Store implements TraceSource {
  readonly versionFolder: string;
  private hasWarned = false;

  constructor(
    readonly folder: string,
    private readonly warn: (message: string) => void = () => {},
  ) {
    this.versionFolder = join(folder, `v${STORE_VERSION}`);
  }

  exists(): boolean {
    return [this.folder, this.versionFolder].every((folder) => kindOnDisk(folder) === 'folder');
  }

  /** Creates the store's folders. Call this before any write. */
  create(): void {
    if ((kindOnDisk(this.folder) ?? 'folder') !== 'folder') {
      throw new InputError(`${this.folder} is the build store, and must be a real folder. Remove it.`);
    }
    for (const folder of [this.versionFolder, ...SECTIONS.map((section) => this.pathOf(section))]) {
      if ((kindOnDisk(folder) ?? 'folder') !== 'folder') rmSync(folder, { force: true });
      mkdirSync(folder, { recursive: true });
    }
    const ignoreFile = join(this.folder, '.gitignore');
    if (!kindOnDisk(ignoreFile)) this.tryWrite(() => writeFileSync(ignoreFile, '*\n'));
  }

  pathOf(section: StoreSection, name = ''): string {
    return [this.versionFolder, section, name].join(sep);
  }

  /** Returns an unused path on the same disk as the store. */
  createScratchPath(): string {
    return this.pathOf('scratch', randomUUID());
  }

  /** Call this only while holding the lock. */
  clearScratch(): void {
    for (const name of listNamesOnDisk(this.pathOf('scratch'))) {
      rmSync(this.pathOf('scratch', name), { recursive: true, force: true });
    }
  }

  readRecord(name: string): TaskRecord | undefined {
    const record = readWithChecksum<TaskRecord>(this.pathOf('tasks', hashText(name)));
    return record?.name === name ? record : undefined;
  }

  saveRecord(record: TaskRecord): void {
    this.writeWithChecksum(this.pathOf('tasks', hashText(record.name)), record);
  }

  /** Returns the stored results with this fingerprint, newest first. */
  traces(fingerprint: string): readonly Trace[] {
    const entry = readWithChecksum<{ fingerprint: string; traces: Trace[] }>(
      this.pathOf('traces', fingerprint),
    );
    return entry?.fingerprint === fingerprint ? entry.traces : [];
  }

  saveTraces(fingerprint: string, traces: readonly Trace[]): void {
    const kept = traces.slice(0, TRACES_PER_FINGERPRINT);
    this.writeWithChecksum(this.pathOf('traces', fingerprint), { fingerprint, traces: kept });
  }

  addTrace(fingerprint: string, trace: Trace): void {
    const steps = JSON.stringify(trace.steps);
    const others = this.traces(fingerprint).filter((other) => JSON.stringify(other.steps) !== steps);
    this.saveTraces(fingerprint, [trace, ...others]);
  }

  contentPath(hash: string): string {
    return this.pathOf('contents', hash.replace(/[^0-9a-f]/g, '_'));
  }

  /** Always writes, so that a damaged copy is repaired. */
  saveFile(hash: string, diskPath: string): void {
    this.writeAtomically(this.contentPath(hash), (scratch) => {
      copyFileSync(diskPath, scratch, constants.COPYFILE_FICLONE);
      // Windows could not replace a read-only copy later.
      chmodSync(scratch, 0o600 | (statSync(scratch).mode & 0o066));
    });
  }

  saveBytes(bytes: Uint8Array): string {
    const hash = hashText(bytes);
    this.writeAtomically(this.contentPath(hash), (scratch) => writeFileSync(scratch, bytes));
    return hash;
  }

  readKnownHashes(): KnownHashes {
    return new Map(readWithChecksum<[string, [number[], string]][]>(join(this.versionFolder, 'hashes')));
  }

  saveKnownHashes(hashes: KnownHashes): void {
    this.writeWithChecksum(join(this.versionFolder, 'hashes'), [...hashes]);
  }

  /** Writes a value as JSON, after a line that holds the hash of that JSON. */
  writeWithChecksum(path: string, value: unknown): void {
    const text = JSON.stringify(value);
    this.writeAtomically(path, (scratch) => writeFileSync(scratch, `${hashText(text)}\n${text}`));
  }

  private writeAtomically(path: string, write: (scratch: string) => void): void {
    const scratch = this.createScratchPath();
    const isWritten = this.tryWrite(() => {
      write(scratch);
      if (kindOnDisk(path) === 'folder') rmSync(path, { recursive: true });
      moveFile(scratch, path);
    });
    if (!isWritten) this.tryWrite(() => rmSync(scratch, { force: true }));
  }

  /** A failed write gives one warning, and never fails the build. */
  private tryWrite(write: () => void): boolean {
    try {
      write();
      return true;
    } catch (error) {
      if (!this.hasWarned) {
        this.warn(
          `The build store could not be written, so some work will be repeated: ${errorMessage(error)}`,
        );
      }
      this.hasWarned = true;
      return false;
    }
  }
}

/** Reads what `writeWithChecksum` wrote. Returns undefined when the entry is missing or damaged. */
export function readWithChecksum<Value>(path: string): Value | undefined {
  const bytes = readPlainFile(path);
  if (!bytes) return undefined;
  const body = bytes.subarray(HASH_LENGTH + 1);
  return hashText(body) === bytes.toString('latin1', 0, HASH_LENGTH)
    ? JSON.parse(body.toString())
    : undefined;
}

/** Returns an empty buffer when the log is missing or damaged. */
export function readLog(source: TraceSource, { log }: Trace): Buffer {
  const bytes = log === undefined ? undefined : readPlainFile(source.contentPath(log));
  return bytes && hashText(bytes) === log ? bytes : Buffer.alloc(0);
}

/** Throws when the content is missing or damaged. */
export function copyContent(source: TraceSource, hash: string, to: string): void {
  const from = source.contentPath(hash);
  if (kindOnDisk(from) !== 'file') throw new Error('its stored copy is missing');
  copyFileSync(from, to, constants.COPYFILE_FICLONE);
  if (hashFile(to) !== hash) throw new Error('its stored copy is damaged');
}

/** Lists the hashes of the outputs and the log that the store keeps for a trace. */
export function listContentHashes({ outputs, log }: Trace): string[] {
  const versions = outputs.filter(({ isFound }) => !isFound).map(({ version }) => parseVersion(version));
  return [...versions.flatMap((version) => ('hash' in version ? [version.hash] : [])), ...(log ? [log] : [])];
}

function readPlainFile(path: string): Buffer | undefined {
  try {
    return kindOnDisk(path) === 'file' ? readFileSync(path) : undefined;
  } catch {
    return undefined;
  }
}
