// Moves folders to and from the Actions cache. An entry is found only by the path that it was saved from, so every
// entry passes through one folder. Its path is relative to the workspace, which makes it the same on every runner.
import { renameSync, rmSync } from 'node:fs';
import nodePath, { join, type PlatformPath } from 'node:path';
import { leavesRoot } from '../../common/paths.js';
import { kindOnDisk } from '../../snapshot/disk.js';
import { STORE_FOLDER } from '../../tasks/store/safe-paths.js';
import { readWithChecksum, STORE_VERSION, Store } from '../../tasks/store/store.js';
import { resolveWorkspaceFolder } from '../runner/folders.js';
import type { CacheService } from './cache.js';

const PREFIX = `buildplan-tasks-${STORE_VERSION}-`;
const VALUE_FILE = 'value';

/** The cache library refuses `..`, so a folder outside the workspace keeps its absolute path. */
export function toCachePath(workspace: string, folder: string, paths: PlatformPath = nodePath): string {
  const relative = paths.relative(workspace, folder).replaceAll(paths.sep, '/');
  return leavesRoot(relative) || paths.isAbsolute(relative) ? folder : `./${relative}`;
}

export class Transfer {
  private readonly folder: string;
  private readonly paths: readonly string[];
  private queue: Promise<unknown> = Promise.resolve();

  /** `root` is the folder that holds the task store, with links resolved. */
  constructor(
    private readonly cache: CacheService,
    root: string,
  ) {
    this.folder = join(root, STORE_FOLDER, 'transfer');
    this.paths = [toCachePath(resolveWorkspaceFolder(cache.host), this.folder)];
  }

  isUsable(): boolean {
    return this.cache.isUsable();
  }

  /** Unpacks the entry to `destination`, and returns whether it exists. */
  restoreFolder(key: string, destination: string): Promise<boolean> {
    return this.withEmptyFolder(async () => {
      const found = await this.cache.restore(this.paths, [PREFIX + key]);
      if (found === undefined || kindOnDisk(this.folder) !== 'folder') return false;
      renameSync(this.folder, destination);
      return true;
    });
  }

  /** Saves what `fill` writes, and returns whether a new entry was made. */
  saveFolder(key: string, fill: (folder: string) => boolean): Promise<boolean> {
    return this.withEmptyFolder(async () => fill(this.folder) && this.cache.save(this.paths, PREFIX + key));
  }

  /** Reads the newest entry whose key has this prefix. The value of a damaged entry is undefined. */
  restoreValue<Value>(prefix: string): Promise<{ key: string; value: Value | undefined } | undefined> {
    return this.withEmptyFolder(async () => {
      const found = await this.cache.restore(this.paths, [PREFIX + prefix]);
      if (found === undefined) return undefined;
      return {
        key: found.slice(PREFIX.length),
        value: readWithChecksum<Value>(join(this.folder, VALUE_FILE)),
      };
    });
  }

  saveValue(key: string, value: unknown): Promise<boolean> {
    return this.saveFolder(key, (folder) => {
      const store = new Store(folder);
      store.create();
      store.writeWithChecksum(join(folder, VALUE_FILE), value);
      return kindOnDisk(join(folder, VALUE_FILE)) === 'file';
    });
  }

  /** Calls share the one folder, so they run one at a time. */
  private withEmptyFolder<Result>(work: () => Promise<Result>): Promise<Result> {
    const clear = (): void => rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
    const result = this.queue.then(clear).then(work).finally(clear);
    this.queue = result.catch(() => {});
    return result;
  }
}
