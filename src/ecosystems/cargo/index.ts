import { findManifestFolders } from '../shared/detection.js';
import type { Ecosystem } from '../shared/ecosystem.js';

export const cargo: Ecosystem = {
  name: 'cargo',
  looksFor: 'Cargo.toml',
  words: { unit: 'crate', edge: 'dependency', edges: 'dependencies' },
  grain: 'package',
  cycleSeverity: 'error',
  isOptIn: true,
  compiler: { secondsPerUnit: 5, bytesPerSecond: 40_000, secondsPerExternalPackage: 2 },
  async detect(context) {
    const folders = findManifestFolders(context, 'Cargo.toml');
    return folders.length === 0 ? [] : (await import('./workspace.js')).findProjectFolders(context, folders);
  },
  preload: { manifests: ['Cargo.toml'], load: () => import('./graph.js') },
  read: async (context) => (await import('./graph.js')).readGraph(context),
  findAffectedUnits: async (path, head, base) =>
    (await import('./affected.js')).findAffectedCrates(path, head, base),
  findAffectedTests: async (path, head, base) =>
    (await import('./affected.js')).findAffectedTests(path, head, base),
  openInputScanner: async (context, graph) =>
    (await import('./included-files.js')).openInputScanner(context, graph),
  readExternalVersions: async (context, graph) =>
    (await import('./lock-file.js')).describeLockedVersions(context, graph),
  listPackageCaches: async (context) => (await import('./toolchain.js')).describePackageCaches(context),
  createRecipe: async (context) => (await import('./toolchain.js')).describeRecipe(context),
  suggestRemedy: () =>
    'Cargo refuses a cycle. If only tests need this crate, move it to [dev-dependencies]. ' +
    'Otherwise move what both crates need into a third one.',
};
