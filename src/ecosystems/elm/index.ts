import { findManifestFolders } from '../shared/detection.js';
import type { Ecosystem, SearchContext } from '../shared/ecosystem.js';
import { findOwningProject } from './modules/entry-owner.js';

export const elm: Ecosystem = {
  name: 'elm',
  looksFor: 'elm.json (not elm-package.json, which is Elm 0.18)',
  words: { unit: 'module', edge: 'import', edges: 'imports' },
  grain: 'file',
  cycleSeverity: 'error',
  detect,
  read: async (context) => (await import('./read.js')).readGraph(context),
  listPackageCaches: async (context) => (await import('./packages/caches.js')).listPackageCaches(context),
  createRecipe: async (context) => (await import('./recipe.js')).createRecipe(context),
  suggestRemedy: () =>
    'Elm refuses to compile a cycle. Move what these modules share into a new one that each imports.',
};

function detect(context: SearchContext): string[] {
  const owners = context.entries.map((entry) => findOwningProject(entry, context));
  const named = owners.filter((owner) => owner !== undefined);
  const found = findManifestFolders(context, 'elm.json').filter(
    (folder) => !folder.split('/').includes('elm-stuff'),
  );
  // When every entry is an Elm file, only their projects are planned.
  const areAllEntriesElm = named.length > 0 && named.length === owners.length;
  return [...new Set(areAllEntriesElm ? named : [...named, ...found])];
}
