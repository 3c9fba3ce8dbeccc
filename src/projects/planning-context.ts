import type { Host } from '../common/host.js';
import { loadConfig } from '../config/load.js';
import { checkOptions } from '../config/options.js';
import type { Config } from '../config/schema.js';
import { resolveSettings, type Settings } from '../config/settings.js';
import { openWorkingTree, type WorkingTree } from '../snapshot/working-tree.js';

/** A tree to plan, with the settings that apply to it. */
export interface Workspace extends WorkingTree {
  readonly config: Config;
  /** From flags or inputs. */
  readonly given: Partial<Settings>;
  readonly settings: Settings;
  readonly host: Host;
}

export interface WorkspaceRequest {
  readonly path: string;
  readonly given: Partial<Settings>;
  readonly host: Host;
  /** For an untrusted checkout: the folder outside which nothing is read. */
  readonly boundary?: string | undefined;
}

export async function openWorkspace({ path, given, host, boundary }: WorkspaceRequest): Promise<Workspace> {
  checkOptions(given.options ?? {});
  return configure(await openWorkingTree(path, host, boundary), given, host);
}

/** Reads the config file of this state of the tree. */
export async function configure(tree: WorkingTree, given: Partial<Settings>, host: Host): Promise<Workspace> {
  const config = await loadConfig(tree.snapshot, tree.scope);
  return { ...tree, config, given, settings: resolveSettings(given, config), host };
}
