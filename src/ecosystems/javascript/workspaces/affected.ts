import { isDeepStrictEqual } from 'node:util';
import { childPath } from '../../../common/paths.js';
import type { ProjectContext } from '../../shared/ecosystem.js';
import { LOCK_FILES, PNPM_WORKSPACE } from '../npm/manager.js';
import { entriesAt } from '../npm/manifest.js';
import { readYamlSettings } from '../npm/yaml-settings.js';
import { readPackages } from './packages.js';

const CATALOG_FILES = [PNPM_WORKSPACE, '.yarnrc.yml'];
/** Settings whose whole effect shows in the members and their dependencies. */
const TRACEABLE = new Set(['packages', 'catalog', 'catalogs']);

/** For the lock file, and for a change to catalogs or member patterns: the units that now install something else. */
export async function unitsAffectedBy(
  path: string,
  head: ProjectContext,
  base: ProjectContext,
): Promise<string[] | undefined> {
  const isAmong = (names: readonly string[]): boolean =>
    names.some((name) => path === childPath(head.folder, name));
  const isTraceable = isAmong(CATALOG_FILES)
    ? isDeepStrictEqual(await otherSettings(head, path), await otherSettings(base, path))
    : isAmong(LOCK_FILES[(await readPackages(head)).workspace.manager]);
  if (!isTraceable) return undefined;
  const { installDigests } = await import('./installs.js');
  const [now, before] = [await installDigests(head), await installDigests(base)];
  return [...now.keys()].filter((name) => now.get(name) !== before.get(name));
}

async function otherSettings({ snapshot }: ProjectContext, path: string): Promise<Map<string, unknown>> {
  const fields = (await readYamlSettings(snapshot, path))?.fields;
  return new Map(entriesAt(fields).filter(([key]) => !TRACEABLE.has(key)));
}
