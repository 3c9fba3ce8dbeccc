import { InputError } from '../../../common/errors.js';
import { relativePath, showFolder } from '../../../common/paths.js';
import type { ProjectContext } from '../../shared/ecosystem.js';
import { createLinker, type Linker } from '../npm/links.js';
import type { Manifest } from '../npm/manifest.js';
import { type PackageWorkspace, readWorkspace } from '../npm/workspace.js';
import { type Dependency, listDependencies } from './dependencies.js';

export interface Package {
  /** The name of its unit. */
  readonly name: string;
  readonly manifest: Manifest;
  readonly dependencies: readonly Dependency[];
}

export interface Packages {
  readonly workspace: PackageWorkspace;
  readonly linker: Linker;
  /** The members by their folder. */
  readonly members: ReadonlyMap<string, Package>;
}

const packagesByWorkspace = new WeakMap<PackageWorkspace, Packages>();

/** Reads the project's members and resolves their dependencies. Throws an `InputError` when they cannot be listed. */
export async function readPackages({ snapshot, folder, host }: ProjectContext): Promise<Packages> {
  const workspace = await readWorkspace(snapshot, folder);
  if (!workspace)
    throw new InputError(
      `${showFolder(folder)} declares no workspace members. List them under "workspaces" in its package.json.`,
    );
  if (workspace.error) throw workspace.error;
  const cached = packagesByWorkspace.get(workspace);
  if (cached) return cached;
  const linker = await createLinker(snapshot, workspace);
  const members = new Map<string, Package>();
  for (const manifest of workspace.members.values()) {
    host.progress('Reading packages', members.size, workspace.members.size);
    const dependencies = listDependencies(manifest, linker);
    members.set(manifest.folder, { name: chooseUnitName(workspace, manifest), manifest, dependencies });
  }
  const packages = { workspace, linker, members };
  packagesByWorkspace.set(workspace, packages);
  return packages;
}

/** Returns the members that the workspace's root depends on. */
export function listRootDependencies({ workspace, linker, members }: Packages): Package[] {
  const dependencies = workspace.root ? listDependencies(workspace.root, linker) : [];
  return dependencies.flatMap(({ link }) => (link.member && members.get(link.member.folder)) ?? []);
}

/** A package without a name of its own still has to be built, so it is named after its folder. */
function chooseUnitName(workspace: PackageWorkspace, manifest: Manifest): string {
  if (manifest.name !== undefined && workspace.byName.get(manifest.name) === manifest) return manifest.name;
  const folder = showFolder(relativePath(workspace.folder, manifest.folder));
  return workspace.byName.has(folder) ? `./${folder}` : folder;
}
