// Decides whether a dependency in a package.json is a member of the workspace, a local folder or an external
// package.
import satisfies from 'semver/functions/satisfies.js';
import validRange from 'semver/ranges/valid.js';
import { getOrCreate } from '../../../common/collections.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import { findCatalogEntry, type LinkSettings, readLinkSettings } from './link-settings.js';
import type { Manifest } from './manifest.js';
import { type OverrideFinder, readOverrides } from './overrides.js';
import { parseLocalPath, splitAtVersion } from './specifier.js';
import type { PackageWorkspace } from './workspace.js';

/** Where the package manager takes one dependency from. Without `member` or `localPath`, it is external. */
export interface Link {
  /** The specifier after catalogs and overrides are applied. */
  readonly specifier: string;
  readonly member?: Manifest | undefined;
  /** A folder or archive of the repository that is not a member. */
  readonly localPath?: string | undefined;
  /** This is set when the package manager would refuse the dependency. */
  readonly error?: 'no-such-member' | 'not-in-catalog' | 'workspace-in-catalog' | undefined;
}

export async function createLinker(snapshot: Snapshot, workspace: PackageWorkspace): Promise<Linker> {
  return new Linker(snapshot, workspace, await readLinkSettings(snapshot, workspace));
}

/** Resolves dependencies as the workspace's package manager would. */
export class Linker {
  private readonly findOverride: OverrideFinder;
  private readonly satisfiesCache = new Map<string, boolean>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly workspace: PackageWorkspace,
    readonly settings: LinkSettings,
  ) {
    this.findOverride = readOverrides(workspace);
  }

  /** Resolves the entry `"key": "written"` among the dependencies of `from`. */
  resolveLink(from: Manifest, key: string, written: string): Link {
    const own = this.applyCatalog(key, written.trim());
    const override = this.findOverride(from, key, own.specifier);
    const { specifier, error } = override === undefined ? own : this.applyCatalog(key, override);
    const isFromRoot = override !== undefined || written.startsWith('catalog:');
    const link = this.follow(isFromRoot ? this.workspace.folder : from.folder, key, specifier);
    return error ? { ...link, error } : link;
  }

  private applyCatalog(key: string, specifier: string): Link {
    if (!specifier.startsWith('catalog:')) return { specifier };
    const entry = findCatalogEntry(
      this.settings,
      specifier.slice('catalog:'.length).trim() || 'default',
      key,
    );
    if (entry === undefined) return { specifier, error: 'not-in-catalog' };
    const isRefused = entry.startsWith('workspace:') && !this.settings.allowsWorkspaceInCatalog;
    return { specifier: entry, error: isRefused ? 'workspace-in-catalog' : undefined };
  }

  private follow(folder: string, key: string, specifier: string): Link {
    if (specifier.startsWith('workspace:')) return this.followWorkspace(folder, key, specifier);
    const path = parseLocalPath(specifier);
    if (path !== undefined) {
      const localPath = this.locate(folder, path);
      const member = this.workspace.members.get(localPath);
      return member ? { specifier, member } : { specifier, localPath };
    }
    if (!specifier.startsWith('npm:'))
      return { specifier, member: this.findSatisfyingMember(key, specifier) };
    if (this.workspace.manager === 'yarn') return { specifier };
    const [name, range] = splitAtVersion(specifier.slice('npm:'.length));
    // Yarn takes `npm:RANGE` as a plain range.
    const isAlias = range !== undefined || this.workspace.byName.has(name);
    return {
      specifier,
      member: isAlias ? this.findSatisfyingMember(name, range ?? '*') : this.findSatisfyingMember(key, name),
    };
  }

  private followWorkspace(folder: string, key: string, specifier: string): Link {
    const { members, byName, root } = this.workspace;
    const target = specifier.slice('workspace:'.length);
    const [alias, range] = splitAtVersion(target);
    const isRange = /^[*^~]?$/.test(target) || (!/^\.|[/@]/.test(target) && validRange(target) !== null);
    const aliasedName = range !== undefined && !target.startsWith('.') ? alias : undefined;
    const name = isRange ? key : aliasedName;
    // For pnpm a path starts at the package, and for Yarn at the root.
    const folders = isRange ? [] : [folder, this.workspace.folder].map((start) => this.locate(start, target));
    const member =
      (name === undefined ? undefined : byName.get(name)) ??
      folders.map((path) => members.get(path)).find((found) => found !== undefined);
    if (member) return { specifier, member };
    // The root can be linked although it is not a member.
    const isRoot = name === undefined ? folders[0] === this.workspace.folder : name === root?.name;
    return isRoot ? { specifier, localPath: this.workspace.folder } : { specifier, error: 'no-such-member' };
  }

  private findSatisfyingMember(name: string, range: string): Manifest | undefined {
    const member = this.settings.linksRanges ? this.workspace.byName.get(name) : undefined;
    if (!member || range === '*' || range === '') return member;
    const { version } = member;
    if (version === undefined) return undefined;
    const fits = getOrCreate(this.satisfiesCache, `${version}\0${range}`, () =>
      satisfies(version, range, { loose: true }),
    );
    return fits ? member : undefined;
  }

  private locate(folder: string, written: string): string {
    const path = this.snapshot.locate(folder, written);
    return this.snapshot.realPath(path) ?? path;
  }
}
