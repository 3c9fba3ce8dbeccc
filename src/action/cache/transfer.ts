// Moves folders to and from the Actions cache. An entry is found only by the path that it was saved from, so all
// pass through one folder, named from the workspace: that spelling is the same on every runner.
import { renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Host } from '../../common/host.js';
import { fromDiskPath } from '../../common/paths.js';
import { kindOnDisk } from '../../snapshot/disk.js';
import { STORE_FOLDER } from '../../tasks/store/safe-paths.js';
import { readSealed, STORE_VERSION, Store } from '../../tasks/store/store.js';
import { workspaceFolder } from '../base/checkout.js';
import type { CacheService } from './cache.js';

const PREFIX = `buildplan-tasks-${STORE_VERSION}-`;
const VALUE_FILE = 'value';

export class Transfer {
  private readonly folder: string;
  private readonly paths: readonly string[];
  private queue: Promise<unknown> = Promise.resolve();

  /** `root` is the build's. */
  constructor(
    private readonly cache: CacheService,
    host: Host,
    root: string,
  ) {
    this.folder = join(root, STORE_FOLDER, 'transfer');
    this.paths = [`./${fromDiskPath(workspaceFolder(host), this.folder)}`];
  }

  isUsable(): boolean {
    return this.cache.isUsable();
  }

  /** Whether the entry was there, and is now at `destination`. */
  restoreFolder(key: string, destination: string): Promise<boolean> {
    return this.inTurn(async () => {
      const found = await this.cache.restore(this.paths, [PREFIX + key]);
      if (found === undefined || kindOnDisk(this.folder) !== 'folder') return false;
      renameSync(this.folder, destination);
      return true;
    });
  }

  /** Whether a new entry was made of what `fill` wrote. */
  saveFolder(key: string, fill: (folder: string) => boolean): Promise<boolean> {
    return this.inTurn(async () => fill(this.folder) && this.cache.save(this.paths, PREFIX + key));
  }

  /** From the newest entry with this prefix. A damaged one has no value. */
  restoreValue<Value>(prefix: string): Promise<{ key: string; value: Value | undefined } | undefined> {
    return this.inTurn(async () => {
      const found = await this.cache.restore(this.paths, [PREFIX + prefix]);
      if (found === undefined) return undefined;
      return { key: found.slice(PREFIX.length), value: readSealed<Value>(join(this.folder, VALUE_FILE)) };
    });
  }

  saveValue(key: string, value: unknown): Promise<boolean> {
    return this.saveFolder(key, (folder) => {
      const store = new Store(folder);
      store.create();
      store.writeSealed(join(folder, VALUE_FILE), value);
      return kindOnDisk(join(folder, VALUE_FILE)) === 'file';
    });
  }

  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const clear = (): void => rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
    const result = this.queue.then(clear).then(work).finally(clear);
    this.queue = result.catch(() => {});
    return result;
  }
}
