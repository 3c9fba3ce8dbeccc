// Node has no file locks. Each run puts down a claim of its own and then looks for others, so two can never
// both go ahead, and the claim of a killed run can be removed without a race.
import { randomUUID } from 'node:crypto';
import { readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode } from '../../common/errors.js';
import { namesOnDisk } from '../../snapshot/disk.js';
import { hashText } from './hashes.js';

const HEARTBEAT_MS = 5000;
// For a claim from another machine, or one whose process id has been given out again.
const ABANDONED_MS = 300_000;
const RETRY_MS = 50;

/** Waits until no other run holds `folder`, and gives the function that lets it go. */
export async function lock(
  folder: string,
  onWait: (processId: string) => void,
  signal?: AbortSignal,
): Promise<() => void> {
  const machine = hashText(hostname()).slice(0, 12);
  const own = `${machine}.${process.pid}.${randomUUID()}`;
  const path = join(folder, own);
  for (let tries = 1; ; tries++) {
    writeFileSync(path, '');
    const rival = namesOnDisk(folder).find((name) => name !== own && !clearIfDead(folder, name, machine));
    if (rival === undefined) break;
    rmSync(path, { force: true });
    if (tries === 3) onWait(rival.split('.')[1] as string);
    await sleep(RETRY_MS * (1 + Math.random()), undefined, { signal });
  }
  const heartbeat = setInterval(() => touch(path), HEARTBEAT_MS).unref();
  return (): void => {
    clearInterval(heartbeat);
    rmSync(path, { force: true });
  };
}

function clearIfDead(folder: string, name: string, machine: string): boolean {
  const [owner, processId] = name.split('.');
  const touched = statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const isDead =
    !(Number(processId) > 0) ||
    Date.now() - touched > ABANDONED_MS ||
    (owner === machine && !isRunning(Number(processId)));
  if (isDead) rmSync(join(folder, name), { recursive: true, force: true });
  return isDead;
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
