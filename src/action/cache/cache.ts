import { lstatSync } from 'node:fs';
import { resolve } from 'node:path';
import { getState, saveState } from '@actions/core';
import { errorMessage } from '../../common/errors.js';
import type { Host } from '../../common/host.js';
import { resolveWorkspaceFolder } from '../runner/folders.js';
import { readTimeouts } from '../runner/timeouts.js';
import { type CacheCall, CacheProcess } from './cache-process.js';
import { listFiles } from './list-files.js';

const FAILED_STATE = 'cacheFailed';
// These are the speeds of packing and uploading on a slow runner.
const SLOWEST_BYTES_PER_MS = 1000;
const SLOWEST_MS_PER_FILE = 5;

/**
 * The GitHub Actions cache. No call throws, and every call has a timeout. The first failure prints one warning.
 * After that every call is a miss, in the post step too.
 *
 * Paths are not globs. They are absolute or relative to the workspace. An entry is found only with exactly the
 * list of paths that it was saved with.
 */
export class CacheService {
  private process: CacheProcess | undefined;
  private hasFailed = getState(FAILED_STATE) !== '';
  private queue: Promise<unknown> = Promise.resolve();

  constructor(readonly host: Host) {}

  /** Tries the key prefixes in order, unpacks the newest entry of the first that matches, and returns its key. */
  async restore(paths: readonly string[], prefixes: readonly string[]): Promise<string | undefined> {
    // With all prefixes in one request, the service would prefer this branch's worst match to main's best.
    for (const prefix of prefixes) {
      const key = await this.enqueue({ operation: 'lookup', paths, key: prefix });
      if (key !== undefined) return this.enqueue({ operation: 'restore', paths, key });
    }
    return undefined;
  }

  /** Returns whether a new entry was made. GitHub never overwrites an entry. */
  async save(paths: readonly string[], key: string): Promise<boolean> {
    // The lookup avoids packing an entry that exists, and notices an outage within the short timeout.
    if ((await this.enqueue({ operation: 'lookup', paths, key })) === key) return false;
    return (await this.enqueue({ operation: 'save', paths, key })) !== undefined;
  }

  isUsable(): boolean {
    const { env } = this.host;
    return !this.hasFailed && Boolean(env.ACTIONS_RESULTS_URL || env.ACTIONS_CACHE_URL);
  }

  close(): void {
    this.process?.stop();
  }

  private enqueue(call: CacheCall): Promise<string | undefined> {
    const result = this.queue.then(() => this.call(call));
    this.queue = result;
    return result;
  }

  private async call(call: CacheCall): Promise<string | undefined> {
    if (!this.isUsable()) return undefined;
    try {
      this.process ??= new CacheProcess(resolveWorkspaceFolder(this.host));
      const paths = call.paths.map(escapeForCacheLibrary);
      return await this.process.call({ ...call, paths }, chooseTimeout(call, this.host));
    } catch (error) {
      this.hasFailed = true;
      this.close();
      saveState(FAILED_STATE, 'true');
      this.host.warn(`The cache service failed, so this job goes on without it: ${errorMessage(error)}`);
      return undefined;
    }
  }
}

function chooseTimeout({ operation, paths }: CacheCall, host: Host): number {
  const { reply, silence, transfer } = readTimeouts(host.env);
  if (operation === 'lookup') return reply;
  if (operation === 'restore') return transfer;
  const files = listFiles(paths.map((path) => resolve(resolveWorkspaceFolder(host), path)));
  const bytes = files.reduce((sum, file) => sum + (lstatSync(file, { throwIfNoEntry: false })?.size ?? 0), 0);
  const slowestUpload = Math.ceil(bytes / SLOWEST_BYTES_PER_MS) + files.length * SLOWEST_MS_PER_FILE;
  return Math.min(transfer, silence + slowestUpload);
}

/** Brackets escape a character on every system, whereas a backslash separates folders on Windows. */
function escapeForCacheLibrary(path: string): string {
  return path.replace(/[[?*]/g, '[$&]');
}
