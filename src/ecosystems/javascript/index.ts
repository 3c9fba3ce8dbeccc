// Registers the `js` ecosystem, whose units are files. `workspaces/` registers the one for packages.
import { childPath, foldersUpFrom } from '../../common/paths.js';
import type { ProjectGraph } from '../../model/graph.js';
import { findManifestFolders } from '../shared/detection.js';
import type { Ecosystem, ProjectContext, SearchContext } from '../shared/ecosystem.js';
import { validateAliasOption } from './modules/aliases/alias-option.js';
import { suggestRemedy } from './modules/edge.js';
import { CONFIG_NAMES, isSource } from './modules/file-kinds.js';

const PROJECT_FILES = ['package.json', ...CONFIG_NAMES, 'deno.json', 'deno.jsonc'];

export const js: Ecosystem = {
  name: 'js',
  looksFor: 'JavaScript or TypeScript files, with a package.json, tsconfig.json or jsconfig.json',
  words: { unit: 'module', edge: 'import', edges: 'imports' },
  grain: 'file',
  cycleSeverity: 'risk',
  whyCyclesAreLegal: 'This cycle lies wholly inside test fixtures, which often have cycles on purpose.',
  family: 'npm',
  options: {
    generated: {
      about: 'Whether committed build output and vendored bundles are modules',
      values: ['skip', 'keep'],
      default: 'skip',
    },
    alias: {
      about: 'An import prefix and the folder that it stands for, when no config spells it out',
      isRepeatable: true,
      placeholder: 'PREFIX=FOLDER',
      validate: validateAliasOption,
    },
  },

  detect(context: SearchContext): string[] {
    const { snapshot, scope } = context;
    const isAbove = (name: string): boolean =>
      foldersUpFrom(scope).some((folder) => snapshot.isListed(childPath(folder, name)));
    const isProject =
      context.requested ||
      context.entries.some(({ path }) => isSource(path) && snapshot.isFile(path)) ||
      PROJECT_FILES.some((name) => isAbove(name) || findManifestFolders(context, name).length > 0);
    const isOwnSource = (path: string): boolean => isSource(path) && !context.isExcluded(path);
    return isProject && snapshot.filesUnder(scope).some(isOwnSource) ? [scope] : [];
  },

  preload: {
    manifests: ['package.json'],
    async load(): Promise<void> {
      await import('./modules/graph.js');
      (await import('./parser/parser.js')).getParser();
    },
  },

  async read(context: ProjectContext): Promise<ProjectGraph> {
    return (await import('./modules/graph.js')).readGraph(context);
  },

  async findAffectedUnits(path, head, base): Promise<string[] | undefined> {
    return (await import('./modules/affected.js')).findAffectedUnits(path, head, base);
  },

  describeLoadOrder: async (context, graph, cycles) =>
    (await import('./load-order/index.js')).describeLoadOrder(context, graph, cycles),

  openFixer: async (context, graph) => (await import('./fixes/index.js')).openFixer(context, graph),

  listPackageCaches: async (context) => (await import('./npm/store.js')).listStoreCaches(context),

  createRecipe: async (context) => (await import('./npm/recipe.js')).createModulesRecipe(context),

  suggestRemedy,
};
