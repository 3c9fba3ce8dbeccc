import { findManifestFolders } from '../shared/detection.js';
import type { Ecosystem, SearchContext } from '../shared/ecosystem.js';
import { ownerOf } from './modules/entry-owner.js';

export const elm: Ecosystem = {
  name: 'elm',
  looksFor: 'elm.json (not elm-package.json, which is Elm 0.18)',
  words: { unit: 'module', edge: 'import', edges: 'imports' },
  grain: 'file',
  cycleSeverity: 'error',
  detect,
  read: async (context) => (await import('./read.js')).readElm(context),
  packageCaches: async (context) => (await import('./packages/caches.js')).elmCaches(context),
  recipe: async (context) => (await import('./recipe.js')).elmRecipe(context),
  remedyFor: () =>
    'Elm refuses to compile a cycle. Move what these modules share into a new one that each imports.',
};

function detect(context: SearchContext): string[] {
  const owners = context.entries.map((entry) => ownerOf(entry, context));
  const named = owners.filter((owner) => owner !== undefined);
  const found = findManifestFolders(context, 'elm.json').filter(
    (folder) => !folder.split('/').includes('elm-stuff'),
  );
  return [...new Set(named.length > 0 && named.length === owners.length ? named : [...named, ...found])];
}
