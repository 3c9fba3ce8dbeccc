// Task results across jobs and pipelines. A job saves all that it built as one entry, whatever the number of its
// tasks, which keeps a pipeline far below the service's 200 uploads a minute.
import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { getOrCreate, groupBy } from '../../common/collections.js';
import { errorMessage } from '../../common/errors.js';
import { count } from '../../common/wording.js';
import { kindOnDisk } from '../../snapshot/disk.js';
import type { TaskReport } from '../../tasks/engine/task.js';
import { openStore, readLastResults, writeBundle } from '../../tasks/store/exchange.js';
import { Store } from '../../tasks/store/store.js';
import type { TraceSource } from '../../tasks/store/trace.js';
import { textAt, type WorkflowEvent } from '../event/event.js';
import { info } from '../runner/log.js';
import type { Step } from '../runner/step.js';
import { type Listing, ResultIndex } from './result-index.js';
import { Transfer } from './transfer.js';

/** No method throws: without the cache a job builds what it lacks. */
export class SharedResults {
  private readonly store: Store;
  private readonly transfer: Transfer;
  private readonly index: ResultIndex;
  private listings: Promise<Map<string, Listing[]>> | undefined;
  private readonly bundles = new Map<string, Promise<Store | undefined>>();

  constructor(
    private readonly step: Step,
    event: WorkflowEvent,
    root: string,
  ) {
    this.store = openStore(root);
    this.transfer = new Transfer(step.cache, step.host, root);
    this.index = new ResultIndex(
      this.transfer,
      step.host,
      textAt(event.payload, 'repository.default_branch'),
    );
  }

  /** Downloads a bundle only when the one before it did not serve. */
  async *sourcesOf(fingerprint: string): AsyncIterable<TraceSource> {
    for (const { bundle } of (await this.byFingerprint()).get(fingerprint) ?? []) {
      const source = await getOrCreate(this.bundles, bundle, () => this.download(bundle));
      if (source) yield source;
    }
  }

  /** By task, how long it took when it last ran. */
  async durations(): Promise<Map<string, number>> {
    const hadStore = kindOnDisk(this.store.folder) !== undefined;
    const listings = (await this.attempt(() => this.index.read())) ?? [];
    // Planning leaves the checkout as it was.
    if (!hadStore) rmSync(this.store.folder, { recursive: true, force: true });
    return new Map(listings.reverse().map(({ task, seconds }) => [task, seconds]));
  }

  /** Saves what ran, and what a kept store holds that the cache does not. */
  async publish(reports: readonly TaskReport[]): Promise<void> {
    await this.attempt(async () => {
      const listed = await this.byFingerprint();
      const built = reports.filter(({ outcome }) => outcome !== 'failed' && outcome !== 'blocked');
      const ran = new Set(built.flatMap(({ name, outcome }) => (outcome === 'ran' ? name : [])));
      const fresh = readLastResults(
        this.store,
        built.map(({ name }) => name),
      ).filter(({ task, fingerprint }) => ran.has(task) || !listed.has(fingerprint));
      if (fresh.length === 0) return;
      const bundle = `results-${randomUUID()}`;
      const isSaved =
        (await this.transfer.saveFolder(bundle, (folder) => writeBundle(this.store, fresh, folder))) &&
        (await this.index.append(
          fresh.map(({ task, fingerprint, trace }) => ({
            task,
            fingerprint,
            bundle,
            seconds: trace.seconds,
          })),
        ));
      const results = count(fresh.length, 'result');
      info(
        isSaved
          ? `Saved ${results} to the cache.`
          : `The cache did not take ${results}. A job that needs one will build it.`,
      );
    });
  }

  private byFingerprint(): Promise<Map<string, Listing[]>> {
    this.listings ??= this.attempt(() => this.index.read()).then((listings = []) =>
      groupBy(listings, ({ fingerprint }) => fingerprint),
    );
    return this.listings;
  }

  private async download(bundle: string): Promise<Store | undefined> {
    const folder = this.store.scratchPath();
    return (await this.attempt(() => this.transfer.restoreFolder(bundle, folder)))
      ? new Store(folder)
      : undefined;
  }

  private async attempt<Result>(work: () => Promise<Result>): Promise<Result | undefined> {
    if (!this.transfer.isUsable()) return undefined;
    try {
      // This also refuses a link in the store's place, through which an entry would be unpacked.
      this.store.create();
      return await work();
    } catch (error) {
      this.step.host.warn(`Results are not shared with other jobs: ${errorMessage(error)}`);
      return undefined;
    }
  }
}
