// Opens the working tree and reads its settings. Every command that plans starts here.
import type { Host } from '../common/host.js';
import { loadConfig } from '../config/load.js';
import { checkOptions } from '../config/options.js';
import type { Config } from '../config/schema.js';
import { resolveSettings, type Settings } from '../config/settings.js';
import { openWorkingTree, type WorkingTree } from '../snapshot/working-tree.js';

/** A tree to plan, with the settings that apply to it. */
export interface PlanningContext extends WorkingTree {
  readonly config: Config;
  /** The settings from flags or inputs, which win over the config file. */
  readonly overrides: Partial<Settings>;
  readonly settings: Settings;
  readonly host: Host;
}

export interface PlanningRequest {
  readonly path: string;
  readonly overrides: Partial<Settings>;
  readonly host: Host;
  /** For an untrusted checkout: the folder outside which nothing is read. */
  readonly boundary?: string | undefined;
}

export async function openPlanningContext({
  path,
  overrides,
  host,
  boundary,
}: PlanningRequest): Promise<PlanningContext> {
  checkOptions(overrides.options ?? {});
  return configure(await openWorkingTree(path, host, boundary), overrides, host);
}

/** Reads the tree's config file, and merges it with the settings from flags or inputs. */
export async function configure(
  tree: WorkingTree,
  overrides: Partial<Settings>,
  host: Host,
): Promise<PlanningContext> {
  const config = await loadConfig(tree.snapshot, tree.scope);
  return { ...tree, config, overrides, settings: resolveSettings(overrides, config), host };
}
