import { isRecord } from '../../../../common/collections.js';
import { joinPath } from '../../../../common/paths.js';
import { entriesAt, valueAt } from '../manifest.js';
import {
  folderId,
  type Lock,
  type LockedDependency,
  type LockedPackage,
  listEntries,
  UNRESOLVED,
} from './lock.js';

const FIELDS = ['dependencies', 'optionalDependencies', 'devDependencies'];
// These keys show in the entries that they concern. For example, a patch's hash is part of the patched package's key.
const NOT_SETTINGS = new Set([
  'importers',
  'packages',
  'snapshots',
  'catalogs',
  'overrides',
  'patchedDependencies',
  'time',
]);

/** Reads pnpm-lock.yaml of version 5, 6 or 9. The YAML documents before the last one lock pnpm's own tools. */
export function readPnpmLock(documents: readonly unknown[]): Lock | undefined {
  const top = documents.at(-1);
  if (!isRecord(valueAt(top, 'importers'))) return undefined;
  // Version 9 splits a package into its content and one snapshot for each set of peers.
  const hasSnapshots = valueAt(top, 'snapshots') !== undefined;
  const entries = new Map(entriesAt(top, hasSnapshots ? 'snapshots' : 'packages'));
  const packages = new Map<string, LockedPackage>();
  const resolveDependencies = (entry: unknown, folder: string): LockedDependency[] =>
    listEntries(entry, ...FIELDS).map(([name, value]): LockedDependency => {
      const reference = String(isRecord(value) ? value.version : value);
      if (reference.startsWith('link:')) {
        const id = folderId(joinPath(folder, reference.slice('link:'.length)));
        // A linked folder that is not in the workspace installs nothing.
        if (!packages.has(id)) packages.set(id, { identity: '', needs: [] });
        return [name, id];
      }
      const keys = [`${name}@${reference}`, `/${name}@${reference}`, `/${name}/${reference}`, reference];
      return [name, keys.find((key) => entries.has(key)) ?? UNRESOLVED];
    });
  for (const [key, entry] of entries) {
    const content = hasSnapshots ? valueAt(top, 'packages', key.split('(', 1)[0] as string) : entry;
    const identity = JSON.stringify([key, valueAt(content, 'resolution')]);
    packages.set(key, { identity, needs: resolveDependencies(entry, '') });
  }
  for (const [folder, entry] of entriesAt(top, 'importers')) {
    packages.set(folderId(joinPath(folder)), { identity: '', needs: resolveDependencies(entry, folder) });
  }
  const settings = entriesAt(top).filter(([key]) => !NOT_SETTINGS.has(key));
  return { settings: [documents.slice(0, -1), settings], packages };
}
