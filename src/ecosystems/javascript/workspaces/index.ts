// Registers the `workspaces` ecosystem, whose units are the packages of a JavaScript monorepo. Each part is loaded only
// when it is used.
import type { ProjectGraph } from '../../../model/graph.js';
import type { Recipe } from '../../../model/recipe.js';
import { findManifestFolders } from '../../shared/detection.js';
import type { Ecosystem, PackageCache, ProjectContext, SearchContext } from '../../shared/ecosystem.js';
import { suggestRemedy } from './edge.js';

const ROOT_FILES = ['package.json', 'pnpm-workspace.yaml', 'lerna.json'];

export const workspaces: Ecosystem = {
  name: 'workspaces',
  looksFor: 'a package.json with "workspaces", a pnpm-workspace.yaml with "packages", or a lerna.json',
  words: { unit: 'package', edge: 'dependency', edges: 'dependencies' },
  grain: 'package',
  cycleSeverity: 'risk',
  family: 'npm',
  options: {
    'root-dependencies': {
      about:
        'Whether what the root depends on or imports affects every package. Default: global, but ignore with nx.json',
      values: ['global', 'ignore'],
    },
  },

  async detect(context: SearchContext): Promise<string[]> {
    const folders = ROOT_FILES.flatMap((name) => findManifestFolders(context, name));
    if (folders.length === 0) return [];
    const { findWorkspaces } = await import('../npm/workspace.js');
    const found = await findWorkspaces(context.snapshot, folders);
    return found
      .filter(
        ({ members, missingSubmodules, error }) =>
          members.size > 0 || missingSubmodules.length > 0 || error || context.requested,
      )
      .map(({ folder }) => folder);
  },

  async read(context: ProjectContext): Promise<ProjectGraph> {
    return (await import('./graph.js')).readGraph(context);
  },

  async findAffectedUnits(
    path: string,
    head: ProjectContext,
    base: ProjectContext,
  ): Promise<string[] | undefined> {
    return (await import('./affected.js')).findUnitsWithChangedInstalls(path, head, base);
  },

  async readExternalVersions(context: ProjectContext): Promise<Map<string, string>> {
    return (await import('./installs.js')).hashInstalledPackages(context);
  },

  async openInputScanner(context, graph, sources) {
    return (await import('./inputs/scan.js')).openInputScanner(context, graph, sources);
  },

  async summarizeFile(snapshot, path) {
    return (await import('./inputs/file-summary.js')).summarizeFile(snapshot, path);
  },

  async readTaskRules(context, request) {
    return (await import('./tasks/index.js')).readTaskRules(context, request);
  },

  async readScripts(context) {
    return (await import('./tasks/index.js')).readScripts(context);
  },

  async listPackageCaches(context: ProjectContext): Promise<PackageCache[]> {
    return (await import('../npm/store.js')).listStoreCaches(context);
  },

  async createRecipe(context: ProjectContext): Promise<Recipe> {
    return (await import('../npm/recipe.js')).createWorkspaceRecipe(context);
  },

  suggestRemedy,
};
