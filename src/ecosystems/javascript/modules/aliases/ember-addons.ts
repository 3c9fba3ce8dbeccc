// An addon in Ember's classic format has no `exports`. Its modules are in `addon`, and its `app` is merged into the app's.
import { childPath, joinPath, parentFolder } from '../../../../common/paths.js';
import type { Snapshot } from '../../../../snapshot/snapshot.js';
import { listDependencyNames, MANIFEST, type Manifest, readManifest, valueAt } from '../../npm/manifest.js';
import { listStrings } from '../packages/package-map.js';

const ADDON_FOLDERS = ['addon', 'addon-test-support', 'app'];

/** Returns the classic addons of the repository that a package uses, directly or not. It may be one of them itself. */
export function findAddons(snapshot: Snapshot, user: Manifest): Manifest[] {
  const addons = snapshot
    .filesNamed(MANIFEST)
    .map(parentFolder)
    .filter((folder) => ADDON_FOLDERS.some((name) => snapshot.filesUnder(childPath(folder, name)).length > 0))
    .flatMap((folder) => readManifest(snapshot, folder) ?? [])
    .filter(isClassicAddon);
  const usedFolders = new Set([user.folder]);
  for (const folder of usedFolders) {
    const fields = readManifest(snapshot, folder)?.fields;
    const names = listDependencyNames(fields);
    const paths = listStrings(valueAt(fields, 'ember-addon', 'paths')).map((path) => joinPath(folder, path));
    for (const addon of addons) {
      if (names.includes(addon.name ?? '') || paths.includes(addon.folder)) usedFolders.add(addon.folder);
    }
  }
  return addons.filter(({ folder }) => usedFolders.has(folder));
}

function isClassicAddon({ fields }: Manifest): boolean {
  return (
    listStrings(fields.keywords).includes('ember-addon') && valueAt(fields, 'ember-addon', 'version') !== 2
  );
}
