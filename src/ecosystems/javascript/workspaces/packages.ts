import { InputError } from '../../../common/errors.js';
import { relativePath, showFolder } from '../../../common/paths.js';
import type { ProjectContext } from '../../shared/ecosystem.js';
import { type Linker, linkerFor } from '../npm/links.js';
import type { Manifest } from '../npm/manifest.js';
import { type PackageWorkspace, readWorkspace } from '../npm/workspace.js';
import { type Dependency, dependenciesOf } from './dependencies.js';

export interface Package {
  /** The name of its unit. */
  readonly name: string;
  readonly manifest: Manifest;
  readonly dependencies: readonly Dependency[];
}

export interface Packages {
  readonly workspace: PackageWorkspace;
  readonly linker: Linker;
  /** By folder. */
  readonly members: ReadonlyMap<string, Package>;
}

const known = new WeakMap<PackageWorkspace, Packages>();

/** The project's members with their dependencies judged. Throws an `InputError` when they cannot be listed. */
export async function readPackages({ snapshot, folder, host }: ProjectContext): Promise<Packages> {
  const workspace = await readWorkspace(snapshot, folder);
  if (!workspace) throw new InputError(`${showFolder(folder)} declares no workspace members.`);
  if (workspace.fault) throw workspace.fault;
  const remembered = known.get(workspace);
  if (remembered) return remembered;
  const linker = await linkerFor(snapshot, workspace);
  const members = new Map<string, Package>();
  for (const manifest of workspace.members.values()) {
    host.progress('Reading packages', members.size, workspace.members.size);
    const dependencies = dependenciesOf(manifest, linker);
    members.set(manifest.folder, { name: unitName(workspace, manifest), manifest, dependencies });
  }
  const packages = { workspace, linker, members };
  known.set(workspace, packages);
  return packages;
}

/** Returns the members that the workspace's root depends on. */
export function listRootDependencies({ workspace, linker, members }: Packages): Package[] {
  const dependencies = workspace.root ? dependenciesOf(workspace.root, linker) : [];
  return dependencies.flatMap(({ link }) => (link.member && members.get(link.member.folder)) ?? []);
}

/** A package without a name of its own still has to be built, so it goes by its folder. */
function unitName(workspace: PackageWorkspace, manifest: Manifest): string {
  if (manifest.name !== undefined && workspace.byName.get(manifest.name) === manifest) return manifest.name;
  const folder = showFolder(relativePath(workspace.folder, manifest.folder));
  return workspace.byName.has(folder) ? `./${folder}` : folder;
}
