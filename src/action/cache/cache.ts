import { lstatSync } from 'node:fs';
import { resolve } from 'node:path';
import { getState, saveState } from '@actions/core';
import { errorMessage } from '../../common/errors.js';
import type { Host } from '../../common/host.js';
import { workspaceFolder } from '../base/checkout.js';
import { waitsOf } from '../runner/waits.js';
import { type CacheCall, CacheProcess } from './cache-process.js';
import { filesIn } from './folders.js';

const GAVE_UP = 'cacheFailed';
// Packing and uploading on a slow runner.
const SLOWEST_BYTES_PER_MS = 1000;
const SLOWEST_MS_PER_FILE = 5;

/**
 * The Actions cache. No call throws or waits without a bound. The first failure is one warning, and from then
 * on, in the post step too, every call is a miss. Paths are literal, absolute or from the workspace, and an entry is found only
 * by the very list that it was saved with.
 */
export class CacheService {
  private process: CacheProcess | undefined;
  private hasFailed = getState(GAVE_UP) !== '';
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly host: Host) {}

  /** Unpacks the newest entry that starts with the first of `prefixes` to match, and gives its key. */
  async restore(paths: readonly string[], prefixes: readonly string[]): Promise<string | undefined> {
    // Asked together, the service would prefer this branch's worst match to the default branch's best.
    for (const prefix of prefixes) {
      const key = await this.call({ verb: 'look', paths, key: prefix });
      if (key !== undefined) return this.call({ verb: 'restore', paths, key });
    }
    return undefined;
  }

  /** Whether a new entry was made. An entry is never overwritten. */
  async save(paths: readonly string[], key: string): Promise<boolean> {
    // Looking first spares packing what is there, and finds a dead service within the short wait.
    if ((await this.call({ verb: 'look', paths, key })) === key) return false;
    return (await this.call({ verb: 'save', paths, key })) !== undefined;
  }

  isUsable(): boolean {
    const { env } = this.host;
    return !this.hasFailed && Boolean(env.ACTIONS_RESULTS_URL || env.ACTIONS_CACHE_URL);
  }

  close(): void {
    this.process?.stop();
  }

  private call(call: CacheCall): Promise<string | undefined> {
    const answer = this.queue.then(() => this.callNow(call));
    this.queue = answer;
    return answer;
  }

  private async callNow(call: CacheCall): Promise<string | undefined> {
    if (!this.isUsable()) return undefined;
    try {
      this.process ??= new CacheProcess(workspaceFolder(this.host));
      const paths = call.paths.map(asLiteralGlob);
      return await this.process.call({ ...call, paths }, limitOf(call, this.host));
    } catch (error) {
      this.hasFailed = true;
      this.close();
      saveState(GAVE_UP, 'true');
      this.host.warn(`The cache service failed, so this job goes on without it: ${errorMessage(error)}`);
      return undefined;
    }
  }
}

function limitOf({ verb, paths }: CacheCall, host: Host): number {
  const { reply, silence, transfer } = waitsOf(host.env);
  if (verb !== 'save') return verb === 'look' ? reply : transfer;
  const files = filesIn(paths.map((path) => resolve(workspaceFolder(host), path)));
  const bytes = files.reduce((sum, file) => sum + (lstatSync(file, { throwIfNoEntry: false })?.size ?? 0), 0);
  return Math.min(
    transfer,
    silence + Math.ceil(bytes / SLOWEST_BYTES_PER_MS) + files.length * SLOWEST_MS_PER_FILE,
  );
}

function asLiteralGlob(path: string): string {
  return path.replace(/[[?*]/g, '[$&]');
}
