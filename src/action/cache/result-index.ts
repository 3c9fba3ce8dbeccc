// Says which cache entry holds which task's result. Entries cannot be overwritten, so each branch has a numbered
// series of indexes, each holding all of the one before. Only one job can take a number, so no update is lost.
import { setTimeout as sleep } from 'node:timers/promises';
import { groupBy } from '../../common/collections.js';
import type { Host } from '../../common/host.js';
import { hashText } from '../../tasks/store/hashes.js';
import { waitsOf } from '../runner/waits.js';
import type { Transfer } from './transfer.js';

export interface Listing {
  readonly task: string;
  readonly fingerprint: string;
  /** The key of the cache entry. */
  readonly bundle: string;
  readonly seconds: number;
}

// Enough for a few systems, each with its latest states.
const LISTINGS_PER_TASK = 12;
// A number that is taken, and still not to be seen after this many tries, was left by a job that died.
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

  /** Newest first. */
  async read(): Promise<Listing[]> {
    let listings: Listing[] = [];
    for (const ref of this.refs) listings = listings.concat((await this.latest(ref)).listings);
    return listings;
  }

  /** Whether the listings are now in this branch's index. */
  async append(added: readonly Listing[]): Promise<boolean> {
    const { backoff, retries } = waitsOf(this.host.env);
    const deadline = Date.now() + retries;
    const ref = this.refs[0] as string;
    let [seen, stalls] = [-1, 0];
    while (Date.now() < deadline && stalls < TRIES_PER_NUMBER * MAX_ABANDONED_NUMBERS) {
      const { number, listings } = await this.latest(ref);
      stalls = number === seen ? stalls + 1 : 0;
      seen = number;
      const next = number + 1 + Math.floor(stalls / TRIES_PER_NUMBER);
      const key = `${prefixOf(ref)}${String(next).padStart(9, '0')}`;
      if (await this.transfer.saveValue(key, newest([...added, ...listings]))) return true;
      if (!this.transfer.isUsable()) return false;
      await sleep(backoff * Math.random() * 2);
    }
    return false;
  }

  private async latest(ref: string): Promise<{ number: number; listings: Listing[] }> {
    const found = await this.transfer.restoreValue<Listing[]>(prefixOf(ref));
    const number = Number(found?.key.slice(prefixOf(ref).length)) || 0;
    return { number, listings: Array.isArray(found?.value) ? found.value : [] };
  }
}

function prefixOf(ref: string): string {
  return `index-${hashText(ref).slice(0, 16)}-`;
}

function newest(listings: readonly Listing[]): Listing[] {
  return [...groupBy(listings, ({ task }) => task).values()].flatMap((own) =>
    own.slice(0, LISTINGS_PER_TASK),
  );
}
