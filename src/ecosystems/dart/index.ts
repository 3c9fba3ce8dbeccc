// Registers the `dart` ecosystem, with its options and hooks.
import { findManifestFolders } from '../shared/detection.js';
import type { Ecosystem } from '../shared/ecosystem.js';
import { PLATFORMS } from './libraries/platforms.js';

export const dart: Ecosystem = {
  name: 'dart',
  looksFor: 'pubspec.yaml or melos.yaml',
  words: { unit: 'module', edge: 'import', edges: 'imports' },
  grain: 'file',
  cycleSeverity: 'risk',
  whyCyclesAreLegal:
    'A cycle inside one Dart package is legal and ordinary. To make it fail, set the option dart.package-cycles=fail.',
  skipsNestedWhenNamed: true,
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
    'package-cycles': {
      about:
        'Whether a new cycle inside one Dart package is only reported, or fails like one between packages',
      default: 'report',
      values: ['report', 'fail'],
    },
  },
  async detect(context) {
    const hasManifest = ['pubspec.yaml', 'melos.yaml'].some(
      (name) => findManifestFolders(context, name).length > 0,
    );
    return hasManifest ? (await import('./pub/project-roots.js')).findProjectRoots(context) : [];
  },
  read: async (context) => (await import('./read.js')).readGraph(context),
  findAffectedUnits: async (path, head, base) =>
    (await import('./affected.js')).findAffectedUnits(path, head, base),
  listPackageCaches: async (context) => (await import('./downloads.js')).listPackageCaches(context),
  readExternalVersions: async (context, graph) =>
    (await import('./downloads.js')).describeExternalVersions(context, graph),
  createRecipe: async (context) => (await import('./recipe.js')).createRecipe(context),
  suggestRemedy: () =>
    'Dart allows the cycle, but builds its libraries as one module. Import the library that declares what is needed, ' +
    'not one that exports it, or move what they share into a new one.',
};
