import { sortedUnique } from '../../common/order.js';
import { findManifestFolders } from '../shared/detection.js';
import type { Ecosystem } from '../shared/ecosystem.js';
import { PLATFORMS } from './libraries/platforms.js';

export const dart: Ecosystem = {
  name: 'dart',
  looksFor: 'pubspec.yaml or melos.yaml',
  words: { unit: 'module', edge: 'import', edges: 'imports' },
  grain: 'file',
  cycleSeverity: 'risk',
  options: {
    strategy: {
      about: 'One Dart module for each library, or as few as the entrypoints allow',
      default: 'fine',
      values: ['fine', 'coarse'],
    },
    platform: {
      about: "The platform that decides Dart's conditional imports",
      default: 'vm',
      values: PLATFORMS,
    },
  },
  async detect(context) {
    const folders = sortedUnique(
      ['pubspec.yaml', 'melos.yaml'].flatMap((name) => findManifestFolders(context, name)),
    );
    return folders.length === 0 ? [] : (await import('./pub/project-roots.js')).findRoots(context, folders);
  },
  read: async (context) => (await import('./read.js')).readGraph(context),
  unitsAffectedBy: async (path, head, base) =>
    (await import('./affected.js')).unitsAffectedBy(path, head, base),
  packageCaches: async (context) => (await import('./toolchain.js')).packageCaches(context),
  externalVersions: async (context, graph) =>
    (await import('./toolchain.js')).externalVersions(context, graph),
  recipe: async (context) => (await import('./toolchain.js')).recipe(context),
  remedyFor: () =>
    'Dart allows the cycle, but builds its libraries as one module. Import the library that declares what is needed, ' +
    'not one that exports it, or move what they share into a new one.',
};
