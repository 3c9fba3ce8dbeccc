// Finds npm, pnpm, Yarn, Bun and Lerna workspaces, and lists their members.
import { getOrCreate, isRecord } from '../../../common/collections.js';
import { InputError } from '../../../common/errors.js';
import { sorted } from '../../../common/order.js';
import { childPath } from '../../../common/paths.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import { findManager, LOCK_FILES, type Manager, PNPM_WORKSPACE } from './manager.js';
import { type Manifest, parseJsonSettings, readManifest, type SettingsFile } from './manifest.js';
import { findMatchingFolders, findMemberSubmodules, readPatterns } from './patterns.js';
import { readYamlSettings } from './yaml-settings.js';

export const LERNA_CONFIG = 'lerna.json';
const LERNA_DEFAULT = ['packages/*'];

export interface PackageWorkspace {
  readonly folder: string;
  readonly manager: Manager;
  readonly root: Manifest | undefined;
  /** The content of pnpm-workspace.yaml. */
  readonly pnpm?: SettingsFile | undefined;
  /** The members by their real folder, sorted. The root is among them only when a pattern lists it. */
  readonly members: ReadonlyMap<string, Manifest>;
  /** When members share a name, this holds the first. */
  readonly byName: ReadonlyMap<string, Manifest>;
  /** The submodules that may hold members and are not checked out. */
  readonly missingSubmodules: readonly string[];
  /** This is set when the members could not be listed. There are none then. */
  readonly error?: InputError;
}

const workspacesBySource = new WeakMap<
  Snapshot['source'],
  Map<string, Promise<PackageWorkspace | undefined>>
>();

/** Returns the workspace whose members are declared in this folder, if any. It is read once for each commit. */
export function readWorkspace(snapshot: Snapshot, folder: string): Promise<PackageWorkspace | undefined> {
  const byFolder = workspacesBySource.get(snapshot.source) ?? new Map();
  workspacesBySource.set(snapshot.source, byFolder);
  return getOrCreate(byFolder, folder, () => loadWorkspace(snapshot, folder));
}

/**
 * Returns the workspaces whose roots are among these folders, outer ones first. A member of another workspace counts
 * as a root only if it has its own lock file or pnpm-workspace.yaml.
 */
export async function findWorkspaces(
  snapshot: Snapshot,
  folders: Iterable<string>,
): Promise<PackageWorkspace[]> {
  const found: PackageWorkspace[] = [];
  const memberFolders = new Set<string>();
  const markers = [PNPM_WORKSPACE, ...Object.values(LOCK_FILES).flat()];
  const markerFiles = new Set(markers.flatMap((name) => snapshot.filesNamed(name)));
  for (const folder of sorted(new Set(folders))) {
    if (memberFolders.has(folder) && !markers.some((name) => markerFiles.has(childPath(folder, name))))
      continue;
    const workspace = await readWorkspace(snapshot, folder);
    if (!workspace) continue;
    found.push(workspace);
    for (const member of workspace.members.keys()) memberFolders.add(member);
  }
  return found;
}

async function loadWorkspace(snapshot: Snapshot, folder: string): Promise<PackageWorkspace | undefined> {
  const root = readManifest(snapshot, folder);
  try {
    const pnpm = await readYamlSettings(snapshot, childPath(folder, PNPM_WORKSPACE));
    if (root?.error && snapshot.read(root.path)?.includes('"workspaces"')) throw root.error;
    const patterns =
      readPatterns(pnpm, 'packages') ?? readManifestPatterns(root) ?? readLernaPatterns(snapshot, folder);
    if (!patterns) return undefined;
    const manager = findManager(snapshot, folder, root);
    const members = findMembers(snapshot, folder, patterns, manager);
    const byName = new Map<string, Manifest>();
    for (const member of members.values()) {
      if (member.name !== undefined && !byName.has(member.name)) byName.set(member.name, member);
    }
    const missingSubmodules = findMemberSubmodules(snapshot, folder, patterns, manager).filter(
      (submodule) => snapshot.namesIn(submodule).length === 0,
    );
    return { folder, manager, root, pnpm, members, byName, missingSubmodules };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const manager = findManager(snapshot, folder, root);
    return { folder, manager, root, members: new Map(), byName: new Map(), missingSubmodules: [], error };
  }
}

function readManifestPatterns(manifest: Manifest | undefined): string[] | undefined {
  return isRecord(manifest?.fields.workspaces)
    ? readPatterns(manifest, 'workspaces', 'packages')
    : readPatterns(manifest, 'workspaces');
}

function readLernaPatterns(snapshot: Snapshot, folder: string): string[] | undefined {
  const path = childPath(folder, LERNA_CONFIG);
  const text = snapshot.read(path);
  if (text === undefined) return undefined;
  return readPatterns(parseJsonSettings(text, path, 'jsonc'), 'packages') ?? LERNA_DEFAULT;
}

/** Yarn 2 and later let a member declare members of its own, at any depth. */
function addNestedMembers(snapshot: Snapshot, root: string, folders: Set<string>): void {
  // A set's iterator also visits what is added on the way.
  for (const folder of folders) {
    const patterns = folder === root ? undefined : readManifestPatterns(readManifest(snapshot, folder));
    if (!patterns) continue;
    for (const nested of findMatchingFolders(snapshot, folder, patterns, 'berry')) folders.add(nested);
  }
}

function findMembers(
  snapshot: Snapshot,
  root: string,
  patterns: readonly string[],
  manager: Manager,
): Map<string, Manifest> {
  const folders = new Set(findMatchingFolders(snapshot, root, patterns, manager));
  if (manager === 'berry') addNestedMembers(snapshot, root, folders);
  const members = new Map<string, Manifest>();
  for (const folder of sorted(folders)) {
    const manifest = readManifest(snapshot, folder);
    if (manifest) members.set(folder, manifest);
  }
  return members;
}
