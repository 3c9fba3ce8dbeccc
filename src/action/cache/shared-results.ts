// Shares task results between jobs and runs through the Actions cache. A job saves everything that it built as one
// entry, called a bundle. That keeps a workflow far below the service's limit of 200 uploads a minute.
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
import type { WorkflowEvent } from '../event/event.js';
import { textAt } from '../runner/json-fields.js';
import { info } from '../runner/log.js';
import type { CacheService } from './cache.js';
import { type IndexRecord, ResultIndex } from './result-index.js';
import { Transfer } from './transfer.js';

/** No method throws. Without the cache, a job builds the results that it lacks. */
export class SharedResults {
  private readonly store: Store;
  private readonly transfer: Transfer;
  private readonly index: ResultIndex;
  private records: Promise<Map<string, IndexRecord[]>> | undefined;
  private readonly bundles = new Map<string, Promise<Store | undefined>>();

  constructor(
    private readonly cache: CacheService,
    event: WorkflowEvent,
    root: string,
  ) {
    this.store = openStore(root);
    this.transfer = new Transfer(cache, root);
    this.index = new ResultIndex(
      this.transfer,
      cache.host,
      textAt(event.payload, 'repository.default_branch'),
    );
  }

  /** Yields the bundles that hold a result for the fingerprint. Each is downloaded only when it is asked for. */
  async *findSources(fingerprint: string): AsyncIterable<TraceSource> {
    for (const { bundle } of (await this.readRecordsByFingerprint()).get(fingerprint) ?? []) {
      const source = await getOrCreate(this.bundles, bundle, () => this.download(bundle));
      if (source) yield source;
    }
  }

  /** Returns how many seconds each task took when it last ran. */
  async readDurations(): Promise<Map<string, number>> {
    const hadStore = kindOnDisk(this.store.folder) !== undefined;
    const records = (await this.attempt(() => this.index.read())) ?? [];
    // Planning must leave the checkout as it was.
    if (!hadStore) rmSync(this.store.folder, { recursive: true, force: true });
    return new Map(records.reverse().map(({ task, seconds }) => [task, seconds]));
  }

  /** Saves the results of the tasks that ran, and any other result that the local store has and the cache lacks. */
  async publish(reports: readonly TaskReport[]): Promise<void> {
    await this.attempt(async () => {
      const listed = await this.readRecordsByFingerprint();
      const built = reports.filter(({ outcome }) => outcome !== 'failed' && outcome !== 'blocked');
      const ran = new Set(built.flatMap(({ name, outcome }) => (outcome === 'ran' ? name : [])));
      const unsaved = readLastResults(
        this.store,
        built.map(({ name }) => name),
      ).filter(({ task, fingerprint }) => ran.has(task) || !listed.has(fingerprint));
      if (unsaved.length === 0) return;
      const bundle = `results-${randomUUID()}`;
      const isSaved =
        (await this.transfer.saveFolder(bundle, (folder) => writeBundle(this.store, unsaved, folder))) &&
        (await this.index.append(
          unsaved.map(({ task, fingerprint, trace }) => ({
            task,
            fingerprint,
            bundle,
            seconds: trace.seconds,
          })),
        ));
      const results = count(unsaved.length, 'result');
      info(
        isSaved
          ? `Saved ${results} to the cache.`
          : `The cache did not take ${results}. A job that needs one will build it.`,
      );
    });
  }

  private readRecordsByFingerprint(): Promise<Map<string, IndexRecord[]>> {
    this.records ??= this.attempt(() => this.index.read()).then((records = []) =>
      groupBy(records, ({ fingerprint }) => fingerprint),
    );
    return this.records;
  }

  private async download(bundle: string): Promise<Store | undefined> {
    const folder = this.store.createScratchPath();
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
      this.cache.host.warn(`Results are not shared with other jobs: ${errorMessage(error)}`);
      return undefined;
    }
  }
}
