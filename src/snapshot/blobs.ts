import { getOrCreate, groupBy } from '../common/collections.js';
import { MAX_FILE_BYTES } from '../common/limits.js';
import { fileExtension } from '../common/paths.js';
import { createTooLargeError } from './disk.js';
import { type Git, GitError, QUIET_FETCH } from './git.js';
import type { StoredContent, StoredFile } from './overlay.js';

interface Blob {
  readonly size: number;
  /** A large blob is read only when it is asked for. */
  readonly bytes?: Buffer;
}

const LARGE_BYTES = 1024 * 1024;

/**
 * Reads files from git objects. The first read loads every file with the same extension in one call to git,
 * which leaves images and archives unread. It throws a `GitError` for a file that git cannot supply.
 */
export function openBlobs(git: Git, stored: ReadonlyMap<string, StoredFile>): StoredContent {
  const byExtension = groupBy(stored, ([path]) => fileExtension(path));
  const batches = new Map<string, Map<string, Blob> | GitError>();
  const idOf = (path: string): string => stored.get(path)?.id ?? '';
  const getBlob = (path: string): Blob => {
    const kind = fileExtension(path);
    const batch = getOrCreate(batches, kind, () =>
      loadBlobs(git, [...new Set(byExtension.get(kind)?.map(([, file]) => file.id))]),
    );
    const blob = batch instanceof GitError ? undefined : batch.get(idOf(path));
    if (blob) return blob;
    const cause = batch instanceof GitError ? ` (${batch.message})` : '';
    throw new GitError(`git does not have this file${cause}. Fetch the commit in full.`, { path });
  };
  return {
    sizeOf: (path) => getBlob(path).size,
    bytesOf(path) {
      const { size, bytes } = getBlob(path);
      if (size > MAX_FILE_BYTES) throw createTooLargeError();
      return bytes ?? git.bytes(['cat-file', 'blob', idOf(path)]);
    },
  };
}

/** A failure is returned rather than thrown, so that it is cached and the next file does not wait for it again. */
function loadBlobs(git: Git, ids: readonly string[]): Map<string, Blob> | GitError {
  const usual = catchGitError(() => catFile(git, '--batch', ids, MAX_FILE_BYTES));
  if (!(usual instanceof GitError) && usual.size === ids.length) return usual;
  return catchGitError(() => {
    fetchMissing(git, ids);
    const sized = catFile(git, '--batch-check', ids);
    const small = [...sized].flatMap(([id, { size }]) => (size < LARGE_BYTES ? [id] : []));
    return new Map([...sized, ...catFile(git, '--batch', small)]);
  });
}

/** Fetches the missing blobs of a partial clone at once. git itself would make one request for each. */
function fetchMissing(git: Git, ids: readonly string[]): void {
  const promisors = git.attempt(['config', '--type=bool', '--get-regexp', '^remote\\..*\\.promisor$']) ?? '';
  const remote = /^remote\.(.+)\.promisor true$/m.exec(promisors)?.[1];
  if (remote === undefined) return;
  const held = git.holds(ids);
  const missing = ids.filter((id) => !held.has(id));
  if (missing.length === 0) return;
  git.text([...QUIET_FETCH, '--filter=blob:none', '--stdin', '--end-of-options', remote], {
    input: `${missing.join('\n')}\n`,
    config: [['fetch.negotiationAlgorithm', 'noop']],
  });
}

function catFile(
  git: Git,
  mode: '--batch' | '--batch-check',
  ids: readonly string[],
  maxBytes?: number,
): Map<string, Blob> {
  const input = ids.map((id) => `${id}\n`).join('');
  const output = git.bytes(['cat-file', mode], { input, maxBytes, env: { GIT_NO_LAZY_FETCH: '1' } });
  const blobs = new Map<string, Blob>();
  for (let offset = 0; offset < output.length; ) {
    const headerEnd = output.indexOf('\n', offset);
    const [id = '', , written] = output.toString('latin1', offset, headerEnd).split(' ');
    offset = headerEnd + 1;
    if (written === undefined) continue;
    const size = Number(written);
    blobs.set(id, mode === '--batch' ? { size, bytes: output.subarray(offset, offset + size) } : { size });
    if (mode === '--batch') offset += size + 1;
  }
  return blobs;
}

function catchGitError<Result>(work: () => Result): Result | GitError {
  try {
    return work();
  } catch (error) {
    if (error instanceof GitError) return error;
    throw error;
  }
}
