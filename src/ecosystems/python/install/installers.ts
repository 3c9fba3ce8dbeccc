import { childPath } from '../../../common/paths.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import { findValues } from '../resolve/manifests.js';

export type Installer = 'pip' | 'uv' | 'poetry';

/** `pyproject` is the parsed pyproject.toml of the folder. A lock file says more than a table of settings. */
export function findInstaller(snapshot: Snapshot, folder: string, pyproject: unknown): Installer {
  if (snapshot.isListed(childPath(folder, 'uv.lock'))) return 'uv';
  if (snapshot.isListed(childPath(folder, 'poetry.lock'))) return 'poetry';
  if (findValues(pyproject, 'tool.uv').length > 0) return 'uv';
  return findValues(pyproject, 'tool.poetry').length > 0 ? 'poetry' : 'pip';
}
