import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import type { Host } from '../../../common/host.js';
import { listNamesOnDisk, readCachedText } from '../../../snapshot/disk.js';
import { type Package, parsePublished } from '../manifest/manifest.js';
import { sortNewestFirst } from '../manifest/versions.js';

export interface CachedPackage {
  readonly manifest: Package;
  /** The compiler's folder for it, when the manifest was found there. */
  readonly folder?: string | undefined;
}

/** The compiler's package cache. buildplan reads it, and writes only to its own folder inside it. */
export class ElmHome {
  readonly folder: string;
  /** Downloads are kept apart, because the compiler would take a lone manifest in its own folders for a whole package. */
  readonly downloads: string;
  /** Any compiler's copy will do, since a published version never changes. The project's own comes first. */
  private readonly compilers: readonly string[];

  constructor(env: Host['env'], compiler?: string) {
    const home = env.HOME ?? homedir();
    const usual = process.platform === 'win32' ? join(env.APPDATA ?? home, 'elm') : join(home, '.elm');
    this.folder = resolve(env.ELM_HOME || usual);
    this.downloads = join(this.folder, 'buildplan-manifests');
    this.compilers = [
      ...new Set([...(compiler ? [compiler] : []), ...sortNewestFirst(listNamesOnDisk(this.folder))]),
    ];
  }

  /** Returns where a compiler keeps every version of a package. */
  packageFolder(compiler: string, name: string): string {
    return join(this.folder, compiler, compiler === '0.19.0' ? 'package' : 'packages', name);
  }

  downloadPath(name: string, version: string): string {
    return join(this.downloads, name, version, 'elm.json');
  }

  find(name: string, version: string): CachedPackage | undefined {
    for (const compiler of this.compilers) {
      const folder = join(this.packageFolder(compiler, name), version);
      const manifest = parsePublished(readCachedText(join(folder, 'elm.json')));
      if (manifest) return { manifest, folder };
    }
    const manifest = parsePublished(readCachedText(this.downloadPath(name, version)));
    return manifest && { manifest };
  }

  listVersions(name: string): string[] {
    const folders = [
      ...this.compilers.map((compiler) => this.packageFolder(compiler, name)),
      join(this.downloads, name),
    ];
    return sortNewestFirst(folders.flatMap(listNamesOnDisk));
  }

  save(name: string, version: string, text: string): void {
    const path = this.downloadPath(name, version);
    try {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(`${path}.${process.pid}`, text);
      renameSync(`${path}.${process.pid}`, path);
    } catch {
      // A read-only home costs only a download next time.
    }
  }
}
