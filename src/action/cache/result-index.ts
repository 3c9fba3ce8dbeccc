// The index says which cache entry holds which task's result. Entries cannot be overwritten, so each branch has a
// numbered series of indexes, and each index includes the one before it. Only one job can save a given number,
// so no update is lost.
import { setTimeout as sleep } from 'node:timers/promises';
import { groupBy } from '../../common/collections.js';
import type { Host } from '../../common/host.js';
import { hashText } from '../../tasks/store/hashes.js';
import { readTimeouts } from '../runner/timeouts.js';
import type { Transfer } from './transfer.js';

export interface IndexRecord {
  readonly task: string;
  readonly fingerprint: string;
  /** The key of the cache entry. */
  readonly bundle: string;
  readonly seconds: number;
}

// This is enough for the latest few results on each of a few operating systems.
const RECORDS_PER_TASK = 12;
// If a number is reserved but its index has not appeared after this many tries, the job that reserved it died.
const TRIES_PER_NUMBER = 3;
const MAX_ABANDONED_NUMBERS = 3;

export class ResultIndex {
  /** The branches whose entries this run may read, its own first. */
  private readonly refs: readonly string[];

  constructor(
    private readonly transfer: Transfer,
    private readonly host: Host,
    defaultBranch: string | undefined,
  ) {
    const { GITHUB_REF = '', GITHUB_BASE_REF } = host.env;
    const others = [GITHUB_BASE_REF, defaultBranch].flatMap((name) => (name ? `refs/heads/${name}` : []));
    this.refs = [...new Set([GITHUB_REF, ...others])];
  }

  /** Returns the records of all readable branches, the newest first. */
  async read(): Promise<IndexRecord[]> {
    let records: IndexRecord[] = [];
    for (const ref of this.refs) records = records.concat((await this.readLatest(ref)).records);
    return records;
  }

  /** Adds records to this branch's index, and returns whether that worked. */
  async append(added: readonly IndexRecord[]): Promise<boolean> {
    const { backoff, retries } = readTimeouts(this.host.env);
    const deadline = Date.now() + retries;
    const ref = this.refs[0] as string;
    let previousNumber = -1;
    let stalls = 0;
    while (Date.now() < deadline && stalls < TRIES_PER_NUMBER * MAX_ABANDONED_NUMBERS) {
      const { number, records } = await this.readLatest(ref);
      stalls = number === previousNumber ? stalls + 1 : 0;
      previousNumber = number;
      const next = number + 1 + Math.floor(stalls / TRIES_PER_NUMBER);
      const key = `${buildKeyPrefix(ref)}${String(next).padStart(9, '0')}`;
      if (await this.transfer.saveValue(key, keepNewest([...added, ...records]))) return true;
      if (!this.transfer.isUsable()) return false;
      await sleep(backoff * Math.random() * 2);
    }
    return false;
  }

  private async readLatest(ref: string): Promise<{ number: number; records: IndexRecord[] }> {
    const found = await this.transfer.restoreValue<IndexRecord[]>(buildKeyPrefix(ref));
    const number = Number(found?.key.slice(buildKeyPrefix(ref).length)) || 0;
    return { number, records: Array.isArray(found?.value) ? found.value : [] };
  }
}

function buildKeyPrefix(ref: string): string {
  return `index-${hashText(ref).slice(0, 16)}-`;
}

function keepNewest(records: readonly IndexRecord[]): IndexRecord[] {
  return [...groupBy(records, ({ task }) => task).values()].flatMap((own) => own.slice(0, RECORDS_PER_TASK));
}
