import { isRecord } from '../../../../common/collections.js';
import { childPath, foldersUpFrom } from '../../../../common/paths.js';
import { entriesAt, valueAt } from '../manifest.js';
import { splitAtVersion } from '../specifier.js';
import { folderId, type Lock, type Locked, MAX_INSTALL_PATH, type Need, needsByLookup } from './lock.js';

/** bun.lock. A key is the chain of names that leads to a package; its value starts with `NAME@RESOLUTION`. */
export function readBunLock(top: unknown): Lock | undefined {
  if (!isRecord(valueAt(top, 'workspaces'))) return undefined;
  const entries = new Map<string, unknown[]>();
  for (const [chain, entry] of entriesAt(top, 'packages')) {
    if (Array.isArray(entry) && chain.length <= MAX_INSTALL_PATH) entries.set(chain, entry);
  }
  const idOf = (chain: string): string => {
    const [, resolution] = splitAtVersion(String(entries.get(chain)?.[0]));
    return resolution?.startsWith('workspace:') ? folderId(resolution.slice('workspace:'.length)) : chain;
  };
  const needsOf = (chain: string, entry: unknown): Need[] => {
    // A scope alone is no package, though `@types` and `node` would spell one.
    const parents = foldersUpFrom(chain).filter((parent) => !/(?:^|\/)@[^/]*$/.test(parent));
    return needsByLookup(entry, (name) => {
      const found = parents.find((parent) => entries.has(childPath(parent, name)));
      return found === undefined ? undefined : idOf(childPath(found, name));
    });
  };
  const packages = new Map<string, Locked>();
  for (const [chain, entry] of entries) {
    const identity = JSON.stringify(entry.filter((part) => typeof part === 'string'));
    packages.set(chain, { identity, needs: needsOf(chain, entry.find(isRecord)) });
  }
  for (const [folder, entry] of entriesAt(top, 'workspaces')) {
    const chain = folder === '' ? '' : String(valueAt(entry, 'name')).slice(0, MAX_INSTALL_PATH);
    packages.set(folderId(folder), { identity: '', needs: needsOf(chain, entry) });
  }
  return {
    settings: ['patchedDependencies', 'trustedDependencies'].map((key) => valueAt(top, key)),
    packages,
  };
}
