// Registers the `termux` ecosystem, with its options and hooks.
import { childPath, isInside, parentFolder } from '../../common/paths.js';
import type { ProjectGraph } from '../../model/graph.js';
import { findManifestFolders } from '../shared/detection.js';
import type { Ecosystem, ProjectContext, SearchContext } from '../shared/ecosystem.js';
import { suggestRemedy } from './resolve/edge.js';

export const termux: Ecosystem = {
  name: 'termux',
  looksFor: 'a repo.json beside folders of packages, each with a build.sh',
  words: { unit: 'package', edge: 'dependency', edges: 'dependencies' },
  grain: 'package',
  cycleSeverity: 'error',
  options: {
    mode: {
      about: 'Whether dependencies are built from source (offline) or downloaded (online)',
      default: 'offline',
      values: ['offline', 'online'],
    },
    arch: {
      about: 'The architecture to plan for',
      default: 'aarch64',
      values: ['aarch64', 'arm', 'i686', 'x86_64'],
    },
  },

  detect(context: SearchContext): string[] {
    const { snapshot, scope, requested } = context;
    const roots = findManifestFolders(context, 'repo.json').filter(
      (folder) =>
        (requested && folder === scope) ||
        snapshot.read(childPath(folder, 'repo.json'))?.includes('"pkg_format"') ||
        holdsPackages(context, folder),
    );
    // Trees from before repo.json have one folder, `packages`.
    const isOldTree = roots.length === 0 && requested && snapshot.isFolder(childPath(scope, 'packages'));
    return isOldTree && holdsPackages(context, scope) ? [scope] : roots;
  },

  async read(context: ProjectContext): Promise<ProjectGraph> {
    return (await import('./read.js')).readGraph(context);
  },

  async findAffectedUnits(path, head, base): Promise<string[] | undefined> {
    return (await import('./affected.js')).isInUnusedPackage(path, head, base) ? [] : undefined;
  },

  createRecipe: async (context) => (await import('./recipe.js')).createRecipe(context),

  suggestRemedy,
};

function holdsPackages({ snapshot }: SearchContext, root: string): boolean {
  return snapshot
    .filesNamed('build.sh')
    .some(
      (path) =>
        isInside(root, path) &&
        parentFolder(parentFolder(parentFolder(path))) === root &&
        snapshot.read(path)?.includes('TERMUX_PKG_'),
    );
}
