import { InputError } from '../common/errors.js';
import { childPath } from '../common/paths.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import type { Config } from './schema.js';
import { CONFIG_FILE } from './settings.js';

/** Loads the config file in `scope`. The YAML and schema libraries load only when there is one. */
export async function loadConfig(snapshot: Snapshot, scope: string): Promise<Config> {
  const path = childPath(scope, CONFIG_FILE);
  const text = snapshot.read(path);
  const problem = snapshot.problemWith(path);
  if (text !== undefined) {
    const { parseConfig } = await import('./parse.js');
    return snapshot.once('config', path, () => parseConfig(text, path));
  }
  if (problem) throw new InputError(problem.message, { path });
  const misnamed = childPath(scope, 'buildplan.yaml');
  if (snapshot.isFile(misnamed))
    throw new InputError(`this file is not read. Rename it to ${CONFIG_FILE}.`, { path: misnamed });
  return {};
}
