import { isRecord } from '../../../../common/collections.js';
import { childPath, foldersUpFrom } from '../../../../common/paths.js';
import { entriesAt, valueAt } from '../manifest.js';
import { splitAtVersion } from '../specifier.js';
import {
  folderId,
  type Lock,
  type LockedDependency,
  type LockedPackage,
  MAX_INSTALL_PATH,
  resolveByLookup,
} from './lock.js';

/** Reads bun.lock. A key is the chain of names that leads to a package, and its value starts with `NAME@RESOLUTION`. */
export function readBunLock(top: unknown): Lock | undefined {
  if (!isRecord(valueAt(top, 'workspaces'))) return undefined;
  const entries = new Map<string, unknown[]>();
  for (const [chain, entry] of entriesAt(top, 'packages')) {
    if (Array.isArray(entry) && chain.length <= MAX_INSTALL_PATH) entries.set(chain, entry);
  }
  const findId = (chain: string): string => {
    const [, resolution] = splitAtVersion(String(entries.get(chain)?.[0]));
    return resolution?.startsWith('workspace:') ? folderId(resolution.slice('workspace:'.length)) : chain;
  };
  const resolveDependencies = (chain: string, entry: unknown): LockedDependency[] => {
    // A scope alone is not a package, although `@types` and `node` would spell one.
    const parents = foldersUpFrom(chain).filter((parent) => !/(?:^|\/)@[^/]*$/.test(parent));
    return resolveByLookup(entry, (name) => {
      const found = parents.find((parent) => entries.has(childPath(parent, name)));
      return found === undefined ? undefined : findId(childPath(found, name));
    });
  };
  const packages = new Map<string, LockedPackage>();
  for (const [chain, entry] of entries) {
    const identity = JSON.stringify(entry.filter((part) => typeof part === 'string'));
    packages.set(chain, { identity, needs: resolveDependencies(chain, entry.find(isRecord)) });
  }
  for (const [folder, entry] of entriesAt(top, 'workspaces')) {
    const chain = folder === '' ? '' : String(valueAt(entry, 'name')).slice(0, MAX_INSTALL_PATH);
    packages.set(folderId(folder), { identity: '', needs: resolveDependencies(chain, entry) });
  }
  return {
    settings: ['patchedDependencies', 'trustedDependencies'].map((key) => valueAt(top, key)),
    packages,
  };
}
