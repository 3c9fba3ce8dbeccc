// Reads the settings that decide when a package manager links a dependency to a member of the workspace.
import { InputError } from '../../../common/errors.js';
import { childPath } from '../../../common/paths.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import { readDeclaredManager } from './manager.js';
import { valueAt } from './manifest.js';
import type { PackageWorkspace } from './workspace.js';
import { readYamlSettings } from './yaml-settings.js';

export interface LinkSettings {
  /** When true, a plain range is linked to a member whose version satisfies it. */
  readonly linksRanges: boolean;
  /** The maps that may hold `catalog` and `catalogs`. */
  readonly catalogSources: readonly unknown[];
  readonly allowsWorkspaceInCatalog: boolean;
  /** This is set when a settings file could not be read. The defaults then apply. */
  readonly error?: InputError;
}

const DEFAULTS: LinkSettings = { linksRanges: true, catalogSources: [], allowsWorkspaceInCatalog: true };

export async function readLinkSettings(
  snapshot: Snapshot,
  workspace: PackageWorkspace,
): Promise<LinkSettings> {
  if (workspace.manager === 'pnpm') return readPnpmSettings(snapshot, workspace);
  if (workspace.manager === 'berry')
    return readBerrySettings(snapshot, childPath(workspace.folder, '.yarnrc.yml'));
  const fields = workspace.root?.fields;
  return { ...DEFAULTS, catalogSources: [fields?.workspaces, fields] };
}

/** Returns the specifier that a catalog lists for this package. */
export function findCatalogEntry(settings: LinkSettings, catalog: string, name: string): string | undefined {
  for (const source of settings.catalogSources) {
    const entry =
      (catalog === 'default' ? valueAt(source, 'catalog', name) : undefined) ??
      valueAt(source, 'catalogs', catalog, name);
    // YAML reads an unquoted `2` as a number.
    if (typeof entry === 'string' || typeof entry === 'number') return String(entry).trim();
  }
  return undefined;
}

function readPnpmSettings(snapshot: Snapshot, { folder, root, pnpm }: PackageWorkspace): LinkSettings {
  const major = readDeclaredManager(root)?.major;
  const setting =
    valueAt(pnpm?.fields, 'linkWorkspacePackages') ??
    readNpmrcSetting(snapshot.read(childPath(folder, '.npmrc')));
  const isLinkedByDefault = (): boolean =>
    major === undefined ? hasLockBeforePnpm9(snapshot, childPath(folder, 'pnpm-lock.yaml')) : major < 9;
  return {
    linksRanges: setting === undefined ? isLinkedByDefault() : ['true', 'deep'].includes(String(setting)),
    catalogSources: [pnpm?.fields],
    allowsWorkspaceInCatalog: major !== undefined && major > 10,
  };
}

function readNpmrcSetting(text: string = ''): string | undefined {
  const last = [...text.matchAll(/^[ \t]*link-workspace-packages[ \t]*(?:=[ \t]*["']?(\w*)|$)/gm)].at(-1);
  return last && (last[1] ?? 'true');
}

function hasLockBeforePnpm9(snapshot: Snapshot, path: string): boolean {
  return /^lockfileVersion: ['"]?[56]\b/m.test(snapshot.read(path)?.slice(0, 200) ?? '');
}

async function readBerrySettings(snapshot: Snapshot, path: string): Promise<LinkSettings> {
  // Most of these files say nothing of linking, and the YAML library is slow to load.
  if (!/catalog|enableTransparentWorkspaces/.test(snapshot.read(path) ?? '')) return DEFAULTS;
  try {
    const fields = (await readYamlSettings(snapshot, path))?.fields;
    const linksRanges = String(fields?.enableTransparentWorkspaces) !== 'false';
    return { ...DEFAULTS, linksRanges, catalogSources: [fields] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...DEFAULTS, error };
  }
}
