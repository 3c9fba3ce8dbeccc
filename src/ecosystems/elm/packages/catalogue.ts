import type { Host } from '../../../common/host.js';
import { parsePublished } from '../manifest/manifest.js';
import { newestFirst, satisfies } from '../manifest/versions.js';
import type { CachedPackage, ElmHome } from './home.js';
import type { PackageSite } from './registry.js';

// One for each run, so that base, head and every project share its answers, its time limit and its one warning.
const sites = new WeakMap<Host, Promise<PackageSite>>();
const warned = new WeakSet<Host>();

/** Published manifests: from the cache, else from the package site. */
export class Catalogue {
  constructor(
    readonly home: ElmHome,
    private readonly host: Host,
    private readonly offline: boolean,
  ) {}

  async get(name: string, version: string): Promise<CachedPackage | undefined> {
    const cached = this.home.find(name, version);
    if (cached || this.offline) return cached;
    this.host.progress('Downloading Elm package manifests');
    const text = await (await this.site()).manifest(name, version);
    const manifest = parsePublished(text);
    if (text === undefined || !manifest) return undefined;
    this.home.keep(name, version, text);
    return { manifest };
  }

  /** Newest first. The site is asked only when no cached version fits. */
  async candidates(name: string, ranges: readonly string[]): Promise<string[]> {
    const fits = (version: string): boolean => ranges.every((range) => satisfies(version, range));
    const cached = this.home.versionsOf(name).filter(fits);
    if (cached.length > 0 || this.offline) return cached;
    this.host.progress('Downloading the list of Elm packages');
    return newestFirst(await (await this.site()).versionsOf(name)).filter(fits);
  }

  async warnOfMissing(name: string): Promise<void> {
    if (warned.has(this.host)) return;
    warned.add(this.host);
    const cause = this.offline
      ? 'downloads are off'
      : ((await this.site()).failure ?? 'the package site lacks them');
    this.host.warn(
      `Some Elm package manifests, such as ${name}, are not in ELM_HOME, and ${cause}. ` +
        'The module plan is whole, but package order and imports from those packages are unchecked.',
    );
  }

  private site(): Promise<PackageSite> {
    const site =
      sites.get(this.host) ?? import('./registry.js').then((module) => new module.PackageSite(this.host.env));
    sites.set(this.host, site);
    return site;
  }
}
