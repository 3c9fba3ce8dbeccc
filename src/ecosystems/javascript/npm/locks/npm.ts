import { isRecord } from '../../../../common/collections.js';
import { childPath, foldersUpFrom } from '../../../../common/paths.js';
import { valueAt } from '../manifest.js';
import { folderId, type Lock, type LockedPackage, MAX_INSTALL_PATH, resolveByLookup } from './lock.js';

const INSTALLED = /(?:^|\/)node_modules\//;

/** Reads package-lock.json of version 2 or 3, whose keys are install paths. Version 1 has no workspaces. */
export function readNpmLock(top: unknown): Lock | undefined {
  const listed = valueAt(top, 'packages');
  if (!isRecord(listed)) return undefined;
  const entries = new Map(Object.entries(listed).filter(([path]) => path.length <= MAX_INSTALL_PATH));
  const findId = (path: string): string => {
    const entry = entries.get(path);
    if (valueAt(entry, 'link') === true) return folderId(String(valueAt(entry, 'resolved')));
    return INSTALLED.test(path) ? path : folderId(path);
  };
  const packages = new Map<string, LockedPackage>();
  for (const [path, entry] of entries) {
    if (valueAt(entry, 'link') === true) continue;
    const folders = foldersUpFrom(path);
    const needs = resolveByLookup(entry, (name) => {
      const found = folders.find((folder) => entries.has(childPath(folder, `node_modules/${name}`)));
      return found === undefined ? undefined : findId(childPath(found, `node_modules/${name}`));
    });
    const content = INSTALLED.test(path) ? ['name', 'version', 'resolved', 'integrity'] : [];
    packages.set(findId(path), {
      identity: JSON.stringify(content.map((key) => valueAt(entry, key))),
      needs,
    });
  }
  return { settings: undefined, packages };
}
