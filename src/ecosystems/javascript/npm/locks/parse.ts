import { FAILSAFE_SCHEMA, loadAll } from 'js-yaml';
import { parseJson } from '../../../../common/documents/json.js';
import type { Manager } from '../manager.js';
import { readBunLock } from './bun.js';
import type { Lock } from './lock.js';
import { readNpmLock } from './npm.js';
import { readPnpmLock } from './pnpm.js';
import { convertYarnLockToYaml, type Manifests, readYarnLock } from './yarn.js';

/** Returns `undefined` when the text is not understood. It never throws. */
export function parseLock(manager: Manager, text: string, manifests: Manifests): Lock | undefined {
  try {
    if (manager === 'npm') return readNpmLock(parseJson(text, '').value);
    if (manager === 'bun') return readBunLock(parseJson(text, '', 'jsonc').value);
    if (manager === 'pnpm') return readPnpmLock(parseYamlDocuments(text));
    return readYarnLock(parseYamlDocuments(convertYarnLockToYaml(text))[0], manifests);
  } catch {
    // The package manager will report the error. Here it only means that any package may have changed.
    return undefined;
  }
}

/** Aliases are refused, because no package manager writes them and they can expand to a huge value. */
function parseYamlDocuments(text: string): unknown[] {
  return loadAll(text, { schema: FAILSAFE_SCHEMA, maxAliases: 0 });
}
