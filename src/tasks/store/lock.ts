// Node has no file locks. Instead, each run creates a lock file of its own and then looks for others. So two runs
// can never both go ahead, and the lock file of a killed run can be deleted without a race.
import { randomUUID } from 'node:crypto';
import { readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode } from '../../common/errors.js';
import { listNamesOnDisk } from '../../snapshot/disk.js';
import { deleteFile } from './file-operations.js';
import { hashText } from './hashes.js';

const HEARTBEAT_MS = 5000;
// A lock file this old is stale, even if it is from another machine or its process id is in use again.
const STALE_AFTER_MS = 300_000;
const RETRY_MS = 50;
const ATTEMPTS_BEFORE_NOTICE = 3;

/** Waits until no other run holds `folder`, and returns a function that releases the lock. */
export async function acquireLock(
  folder: string,
  onWait: (processId: string) => void,
  signal?: AbortSignal,
): Promise<() => void> {
  const machine = hashText(hostname()).slice(0, 12);
  const ownName = `${machine}.${process.pid}.${randomUUID()}`;
  const path = join(folder, ownName);
  for (let attempt = 1; ; attempt++) {
    writeFileSync(path, '');
    const holder = listNamesOnDisk(folder).find(
      (name) => name !== ownName && !deleteIfStale(folder, name, machine),
    );
    if (holder === undefined) break;
    deleteFile(path);
    if (attempt === ATTEMPTS_BEFORE_NOTICE) onWait(holder.split('.')[1] as string);
    await sleep(RETRY_MS * (1 + Math.random()), undefined, { signal });
  }
  const heartbeat = setInterval(() => touch(path), HEARTBEAT_MS).unref();
  return (): void => {
    clearInterval(heartbeat);
    deleteFile(path);
  };
}

function deleteIfStale(folder: string, name: string, machine: string): boolean {
  const [owner, processId] = name.split('.');
  const touched = statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const isStale =
    !(Number(processId) > 0) ||
    Date.now() - touched > STALE_AFTER_MS ||
    (owner === machine && !isRunning(Number(processId)));
  if (isStale) rmSync(join(folder, name), { recursive: true, force: true });
  return isStale;
}

export function isRunning(processId: number): boolean {
  try {
    process.kill(processId, 0);
    // In a container without an init process, a killed process stays listed as a zombie.
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${processId}/stat`, 'latin1'));
  } catch (error) {
    return errorCode(error) !== 'ESRCH';
  }
}

function touch(path: string): void {
  try {
    utimesSync(path, new Date(), new Date());
  } catch {
    // A task that cleans the tree may have deleted the store.
  }
}
