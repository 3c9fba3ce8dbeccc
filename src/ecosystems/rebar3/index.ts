import type { Ecosystem } from '../shared/ecosystem.js';

const APP_FILE = /\.app(?:\.src(?:\.script)?)?$/;

export const rebar3: Ecosystem = {
  name: 'rebar3',
  looksFor: 'rebar.config, or an .app.src file in src, apps/*/src or lib/*/src',
  words: { unit: 'app', edge: 'dependency', edges: 'dependencies' },
  grain: 'package',
  cycleSeverity: 'error',
  skipsNestedWhenNamed: true,
  options: { profile: { about: 'The rebar3 profile to apply on top of the default one' } },
  async detect(context) {
    const { snapshot, scope, requested } = context;
    const appFiles = snapshot.filesUnder(scope).filter((path) => APP_FILE.test(path));
    if (!requested && appFiles.length === 0 && snapshot.filesNamed('rebar.config').length === 0) return [];
    return (await import('./detect.js')).findProjectRoots(context, appFiles);
  },
  read: async (context) => (await import('./read.js')).readGraph(context),
  listPackageCaches: async (context) =>
    (await import('./packages/package-cache.js')).listPackageCaches(context),
  createRecipe: async (context) => (await import('./recipe.js')).createRecipe(context),
  suggestRemedy: (edge) =>
    edge.path.endsWith('rebar.config')
      ? 'Every app depends on all of the root "deps": move this one to the apps that need it.'
      : 'If the app need not be started first, take it out of "applications". Otherwise move the shared code into a new app.',
};
