import { FAILSAFE_SCHEMA, loadAll } from 'js-yaml';
import { parseJson } from '../../../../common/documents/json.js';
import type { Manager } from '../manager.js';
import { readBunLock } from './bun.js';
import type { Lock } from './lock.js';
import { readNpmLock } from './npm.js';
import { readPnpmLock } from './pnpm.js';
import { type Manifests, readYarnLock, yarnLockAsYaml } from './yarn.js';

/** Nothing when the text is not understood. Never throws. */
export function parseLock(manager: Manager, text: string, manifests: Manifests): Lock | undefined {
  try {
    if (manager === 'npm') return readNpmLock(parseJson(text, '').value);
    if (manager === 'bun') return readBunLock(parseJson(text, '', 'jsonc').value);
    if (manager === 'pnpm') return readPnpmLock(yamlDocuments(text));
    return readYarnLock(yamlDocuments(yarnLockAsYaml(text))[0], manifests);
  } catch {
    // The package manager will name the fault. Here it only means that any package may have changed.
    return undefined;
  }
}

/** No manager writes aliases, and they can make a small file stand for a huge value. */
function yamlDocuments(text: string): unknown[] {
  return loadAll(text, { schema: FAILSAFE_SCHEMA, maxAliases: 0 });
}
