import { getOrCreate, isRecord } from '../../../common/collections.js';
import { InputError } from '../../../common/errors.js';
import { sorted } from '../../../common/order.js';
import { childPath } from '../../../common/paths.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import { findManager, LOCK_FILES, type Manager, PNPM_WORKSPACE } from './manager.js';
import { type Manifest, parseJsonSettings, readManifest, type SettingsFile } from './manifest.js';
import { findMemberSubmodules, foldersMatching, patternsAt } from './patterns.js';
import { readYamlSettings } from './yaml-settings.js';

export const LERNA_CONFIG = 'lerna.json';
const LERNA_DEFAULT = ['packages/*'];

export interface PackageWorkspace {
  readonly folder: string;
  readonly manager: Manager;
  readonly root: Manifest | undefined;
  /** The content of pnpm-workspace.yaml. */
  readonly pnpm?: SettingsFile | undefined;
  /** By real folder, in order. The root is among them only when a pattern lists it. */
  readonly members: ReadonlyMap<string, Manifest>;
  /** Of members that share a name, the first. */
  readonly byName: ReadonlyMap<string, Manifest>;
  /** The submodules that may hold members and are not checked out. */
  readonly missingSubmodules: readonly string[];
  /** Why the members could not be listed. There are none then. */
  readonly fault?: InputError;
}

const known = new WeakMap<Snapshot['source'], Map<string, Promise<PackageWorkspace | undefined>>>();

/** The workspace whose members are declared in this folder, if any. Read once for each snapshot. */
export function readWorkspace(snapshot: Snapshot, folder: string): Promise<PackageWorkspace | undefined> {
  const byFolder = known.get(snapshot.source) ?? new Map();
  known.set(snapshot.source, byFolder);
  return getOrCreate(byFolder, folder, () => loadWorkspace(snapshot, folder));
}

/**
 * The workspaces rooted in these folders, outer ones first. A member of another workspace is no root of its own,
 * unless it is installed on its own too.
 */
export async function workspacesAmong(
  snapshot: Snapshot,
  folders: Iterable<string>,
): Promise<PackageWorkspace[]> {
  const found: PackageWorkspace[] = [];
  const taken = new Set<string>();
  const markers = [PNPM_WORKSPACE, ...Object.values(LOCK_FILES).flat()];
  const standsAlone = new Set(markers.flatMap((name) => snapshot.filesNamed(name)));
  for (const folder of sorted(new Set(folders))) {
    if (taken.has(folder) && !markers.some((name) => standsAlone.has(childPath(folder, name)))) continue;
    const workspace = await readWorkspace(snapshot, folder);
    if (!workspace) continue;
    found.push(workspace);
    for (const member of workspace.members.keys()) taken.add(member);
  }
  return found;
}

async function loadWorkspace(snapshot: Snapshot, folder: string): Promise<PackageWorkspace | undefined> {
  const root = readManifest(snapshot, folder);
  try {
    const pnpm = await readYamlSettings(snapshot, childPath(folder, PNPM_WORKSPACE));
    if (root?.fault && snapshot.read(root.path)?.includes('"workspaces"')) throw root.fault;
    const patterns = patternsAt(pnpm, 'packages') ?? ownPatterns(root) ?? lernaPatterns(snapshot, folder);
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
  } catch (fault) {
    if (!(fault instanceof InputError)) throw fault;
    const manager = findManager(snapshot, folder, root);
    return { folder, manager, root, members: new Map(), byName: new Map(), missingSubmodules: [], fault };
  }
}

function ownPatterns(manifest: Manifest | undefined): string[] | undefined {
  return isRecord(manifest?.fields.workspaces)
    ? patternsAt(manifest, 'workspaces', 'packages')
    : patternsAt(manifest, 'workspaces');
}

function lernaPatterns(snapshot: Snapshot, folder: string): string[] | undefined {
  const path = childPath(folder, LERNA_CONFIG);
  const text = snapshot.read(path);
  if (text === undefined) return undefined;
  return patternsAt(parseJsonSettings(text, path, 'jsonc'), 'packages') ?? LERNA_DEFAULT;
}

function findMembers(
  snapshot: Snapshot,
  root: string,
  patterns: readonly string[],
  manager: Manager,
): Map<string, Manifest> {
  const folders = new Set(foldersMatching(snapshot, root, patterns, manager));
  for (const folder of manager === 'berry' ? folders : []) {
    const nested = folder === root ? undefined : ownPatterns(readManifest(snapshot, folder));
    for (const inner of nested ? foldersMatching(snapshot, folder, nested, manager) : []) folders.add(inner);
  }
  const members = new Map<string, Manifest>();
  for (const folder of sorted(folders)) {
    const manifest = readManifest(snapshot, folder);
    if (manifest) members.set(folder, manifest);
  }
  return members;
}
