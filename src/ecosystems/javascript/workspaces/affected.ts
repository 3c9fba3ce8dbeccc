// Narrows a change to the lock file or a catalog down to the packages whose installed dependencies changed.
import { isDeepStrictEqual } from 'node:util';
import { childPath } from '../../../common/paths.js';
import type { ProjectContext } from '../../shared/ecosystem.js';
import { LOCK_FILES, PNPM_WORKSPACE } from '../npm/manager.js';
import { entriesAt } from '../npm/manifest.js';
import { readYamlSettings } from '../npm/yaml-settings.js';
import { readPackages } from './packages.js';

const CATALOG_FILES = [PNPM_WORKSPACE, '.yarnrc.yml'];
/** The whole effect of these settings shows in the members and their dependencies. */
const DEPENDENCY_SETTINGS = new Set(['packages', 'catalog', 'catalogs']);

/**
 * For a change to the lock file, the catalogs or the member patterns, returns the units that now install something
 * else. For any other change it returns `undefined`.
 */
export async function findUnitsWithChangedInstalls(
  path: string,
  head: ProjectContext,
  base: ProjectContext,
): Promise<string[] | undefined> {
  const isOneOf = (names: readonly string[]): boolean =>
    names.some((name) => path === childPath(head.folder, name));
  const changesOnlyDependencies = isOneOf(CATALOG_FILES)
    ? isDeepStrictEqual(await readOtherSettings(head, path), await readOtherSettings(base, path))
    : isOneOf(LOCK_FILES[(await readPackages(head)).workspace.manager]);
  if (!changesOnlyDependencies) return undefined;
  const { hashInstalledPackages } = await import('./installs.js');
  const now = await hashInstalledPackages(head);
  const before = await hashInstalledPackages(base);
  return [...now.keys()].filter((name) => now.get(name) !== before.get(name));
}

async function readOtherSettings({ snapshot }: ProjectContext, path: string): Promise<Map<string, unknown>> {
  const fields = (await readYamlSettings(snapshot, path))?.fields;
  return new Map(entriesAt(fields).filter(([key]) => !DEPENDENCY_SETTINGS.has(key)));
}
