import { getOrCreate } from '../../../../common/collections.js';
import { childPath, isInside, parentFolder } from '../../../../common/paths.js';
import type { Snapshot } from '../../../../snapshot/snapshot.js';
import type { Linker } from '../../npm/links.js';
import { PNPM_WORKSPACE } from '../../npm/manager.js';
import { MANIFEST, type Manifest, readManifest, valueAt } from '../../npm/manifest.js';
import { parseLocalPath } from '../../npm/specifier.js';
import { findWorkspaces, LERNA_CONFIG, type PackageWorkspace } from '../../npm/workspace.js';

const INSTALLED_FIELDS = ['dependencies', 'devDependencies', 'optionalDependencies'];

interface LinkedWorkspace {
  readonly workspace: PackageWorkspace;
  readonly linker: Linker;
}

export async function readPackages(snapshot: Snapshot, scope: string): Promise<Packages> {
  const folders = [MANIFEST, PNPM_WORKSPACE, LERNA_CONFIG]
    .flatMap((name) => snapshot.filesNamed(name).map(parentFolder))
    .filter((folder) => isInside(scope, folder) || isInside(folder, scope));
  const linked: LinkedWorkspace[] = [];
  for (const workspace of await findWorkspaces(snapshot, folders)) {
    const { createLinker } = await import('../../npm/links.js');
    linked.unshift({ workspace, linker: await createLinker(snapshot, workspace) });
  }
  return new Packages(snapshot, linked);
}

/** Finds the packages of the repository, as an install would link them. */
export class Packages {
  private readonly foundByManifests = new Map<readonly Manifest[], Map<string, Manifest | undefined>>();
  private readonly above = new Map<string, readonly Manifest[]>();

  constructor(
    private readonly snapshot: Snapshot,
    /** When workspaces are nested, the inner one comes first. */
    private readonly workspaces: readonly LinkedWorkspace[],
  ) {}

  /** Returns the package.json files in and above a folder, the nearest first. */
  listEnclosingManifests(folder: string): readonly Manifest[] {
    return getOrCreate(this.above, folder, () => {
      const outer = folder === '' ? [] : this.listEnclosingManifests(parentFolder(folder));
      const own = this.readManifestIn(folder);
      return own ? [own, ...outer] : outer;
    });
  }

  readManifestIn(folder: string): Manifest | undefined {
    return this.snapshot.isListed(childPath(folder, MANIFEST))
      ? readManifest(this.snapshot, folder)
      : undefined;
  }

  /** Returns the package that code in `folder` imports by this name, or `undefined` if it is external. */
  find(folder: string, name: string): Manifest | undefined {
    // A workspace's folder need not have a package.json, so then the manifests alone do not decide the answer.
    if (this.workspaces.length > 0) return this.search(folder, name);
    const found = getOrCreate(this.foundByManifests, this.listEnclosingManifests(folder), () => new Map());
    return getOrCreate(found, name, () => this.search(folder, name));
  }

  private search(folder: string, name: string): Manifest | undefined {
    const enclosing = this.workspaces.filter(({ workspace }) => isInside(workspace.folder, folder));
    for (const manifest of this.listEnclosingManifests(folder)) {
      const written = INSTALLED_FIELDS.map((field) => valueAt(manifest.fields, field, name)).find(Boolean);
      if (typeof written === 'string')
        return this.findLinkedManifest(manifest, name, written, enclosing[0]?.linker);
      if (manifest.name === name && enclosing.length > 0) break;
    }
    // Package managers hoist members, so an import works without being declared.
    return enclosing.map(({ workspace }) => workspace.byName.get(name)).find(Boolean);
  }

  private findLinkedManifest(
    from: Manifest,
    name: string,
    written: string,
    linker?: Linker,
  ): Manifest | undefined {
    if (linker) {
      const { member, localPath } = linker.resolveLink(from, name, written);
      return member ?? (localPath === undefined ? undefined : this.readManifestIn(localPath));
    }
    const path = parseLocalPath(written);
    return path === undefined ? undefined : this.readManifestIn(this.snapshot.locate(from.folder, path));
  }
}
