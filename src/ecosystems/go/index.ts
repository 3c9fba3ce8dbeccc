// Registers the `go` ecosystem, with its options and hooks.
import { foldersUpFrom, isInside, parentFolder } from '../../common/paths.js';
import type { Ecosystem } from '../shared/ecosystem.js';
import { ARCHITECTURES, SYSTEMS } from './source/platforms.js';

export const go: Ecosystem = {
  name: 'go',
  looksFor: 'go.mod',
  words: { unit: 'package', edge: 'import', edges: 'imports' },
  grain: 'package',
  cycleSeverity: 'error',
  isOptIn: true,
  compiler: { secondsPerUnit: 2, bytesPerSecond: 40_000, secondsPerExternalPackage: 0.5 },
  options: {
    os: {
      about: 'The GOOS that build constraints are evaluated for',
      default: 'linux',
      placeholder: 'GOOS',
      validate: (value) =>
        SYSTEMS.has(value) ? undefined : 'Give a GOOS, such as linux, darwin or windows.',
    },
    arch: {
      about: 'The GOARCH that build constraints are evaluated for',
      default: 'amd64',
      placeholder: 'GOARCH',
      validate: (value) => (ARCHITECTURES.has(value) ? undefined : 'Give a GOARCH, such as amd64 or arm64.'),
    },
    tags: { about: 'Build tags, with commas between them', placeholder: 'TAGS' },
  },
  async detect(context) {
    const folders = context.snapshot.filesNamed('go.mod').map(parentFolder);
    const above = foldersUpFrom(context.scope);
    if (!folders.some((folder) => isInside(context.scope, folder) || above.includes(folder))) return [];
    return [...(await import('./modules/projects.js')).groupModules(context).keys()];
  },
  preload: { manifests: ['go.mod'], load: () => import('./graph.js') },
  read: async (context) => (await import('./graph.js')).readGraph(context),
  findAffectedUnits: async (path, head, base) =>
    (await import('./affected.js')).findAffectedPackages(path, head, base),
  findAffectedTests: async (path, head, base) =>
    (await import('./affected.js')).findAffectedTests(path, head, base),
  openInputScanner: async (context, graph) =>
    (await import('./other-inputs.js')).openInputScanner(context, graph),
  listPackageCaches: async (context) => (await import('./toolchain.js')).describePackageCaches(context),
  createRecipe: async (context) => (await import('./toolchain.js')).describeRecipe(context),
  suggestRemedy: () =>
    'Go refuses an import cycle. Move what both packages need into a third one, ' +
    'or declare an interface in the package that uses it.',
};
