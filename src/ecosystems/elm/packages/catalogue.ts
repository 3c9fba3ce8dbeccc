import type { Host } from '../../../common/host.js';
import { parsePublished } from '../manifest/manifest.js';
import { satisfies, sortNewestFirst } from '../manifest/versions.js';
import type { CachedPackage, ElmHome } from './home.js';
import type { PackageRegistry } from './registry.js';

// A host lasts for one run, so base, head and all projects share the downloads, the time limit and the one warning.
const registries = new WeakMap<Host, Promise<PackageRegistry>>();
const warned = new WeakSet<Host>();

/** Supplies the manifests of published packages, from the cache or else from the registry. */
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
    const text = await (await this.getRegistry()).fetchManifest(name, version);
    const manifest = parsePublished(text);
    if (text === undefined || !manifest) return undefined;
    this.home.save(name, version, text);
    return { manifest };
  }

  /** Returns the versions that fit every range, newest first. The registry is asked only when no cached version fits. */
  async listCandidates(name: string, ranges: readonly string[]): Promise<string[]> {
    const fits = (version: string): boolean => ranges.every((range) => satisfies(version, range));
    const cached = this.home.listVersions(name).filter(fits);
    if (cached.length > 0 || this.offline) return cached;
    this.host.progress('Downloading the list of Elm packages');
    return sortNewestFirst(await (await this.getRegistry()).listVersions(name)).filter(fits);
  }

  async warnOfMissingManifest(name: string): Promise<void> {
    if (warned.has(this.host)) return;
    warned.add(this.host);
    const cause = this.offline
      ? 'downloads are off'
      : ((await this.getRegistry()).failure ?? 'the package registry lacks them');
    this.host.warn(
      `Some Elm package manifests, such as ${name}, are not in ELM_HOME, and ${cause}. ` +
        'The modules and their order are complete, but the order of packages and imports from those packages were not checked.',
    );
  }

  private getRegistry(): Promise<PackageRegistry> {
    const registry =
      registries.get(this.host) ??
      import('./registry.js').then((module) => new module.PackageRegistry(this.host.env));
    registries.set(this.host, registry);
    return registry;
  }
}
