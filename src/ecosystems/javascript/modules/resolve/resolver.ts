import { getOrCreate } from '../../../../common/collections.js';
import { childPath, isInside, joinPath, relativePath } from '../../../../common/paths.js';
import { entriesAt, type Manifest } from '../../npm/manifest.js';
import type { TsConfig } from '../config/tsconfig.js';
import { fillStar, listStrings, lookUpTargets, matchKey } from '../packages/package-map.js';
import type { Packages } from '../packages/packages.js';
import { followRelative, splitPackageName } from '../packages/specifiers.js';
import type { FileLookup } from './files.js';
import type { CompilerOutputs } from './outputs.js';

/** React Native's bundler adds these suffixes to a name that is not found without one. */
const PLATFORMS = ['.native', '.ios', '.android', '.web'];
/** These conditions are tried only when those that Node uses lead to no file. */
const FALLBACK_CONDITIONS = [
  'source',
  'development',
  'module',
  'svelte',
  'browser',
  'types',
  'import',
  'require',
];
const FALLBACK_ENTRY_FIELDS = ['source', 'module', 'svelte', 'types', 'typings'];
const FOLDER_ONLY = /(?:^|\/)\.{0,2}$/;

/** This is what every resolver of a project shares. */
export interface Layout {
  readonly files: FileLookup;
  readonly packages: Packages;
  readonly outputs: CompilerOutputs;
  /** Returns whether a file is committed build output. An import of one leads to its source, if that is found. */
  isGenerated(path: string): boolean;
}

/**
 * Resolves specifiers by the rules of TypeScript and Node, for the files that one tsconfig governs. Each method
 * returns a file that git does not ignore, or `undefined`. `ImportResolver` adds the aliases of other tools.
 */
export class Resolver {
  private readonly paths: ReadonlyMap<string, unknown>;
  private readonly pathKeys: readonly string[];
  private readonly baseUrl: string | undefined;
  private readonly rootDirs: readonly string[];
  private readonly suffixes: readonly string[];
  // Most of a project's tens of thousands of imports repeat an earlier one, so every lookup is cached.
  private readonly byPath = new Map<string, string | undefined>();
  private readonly byPathsOption = new Map<string, string | undefined>();
  private readonly byPackage = new Map<string, string | undefined>();

  constructor(
    private readonly layout: Layout,
    private readonly config: TsConfig | undefined,
  ) {
    this.paths = new Map(entriesAt(config?.getValue('paths')));
    this.pathKeys = [...this.paths.keys()];
    this.baseUrl = config?.getPath('baseUrl');
    this.rootDirs = config?.getPaths('rootDirs') ?? [];
    const suffixes = config?.getTexts('moduleSuffixes');
    this.suffixes = suffixes?.length ? suffixes : [''];
  }

  get hasSuffixes(): boolean {
    return this.suffixes.some((suffix) => suffix !== '');
  }

  resolveRelative(folder: string, specifier: string): string | undefined {
    const path = followRelative(folder, specifier);
    return FOLDER_ONLY.test(specifier) ? this.findInRootDirs(path, true) : this.resolvePath(path);
  }

  /** Finds the file for a path that may lack its extension or name a folder. */
  resolvePath(path: string): string | undefined {
    return getOrCreate(this.byPath, path, () => this.findInRootDirs(path, false));
  }

  /** Resolves a specifier through the `paths` option. */
  resolveByPaths(specifier: string): string | undefined {
    if (this.pathKeys.length === 0) return undefined;
    return getOrCreate(this.byPathsOption, specifier, () =>
      findFirst(this.expandPaths(specifier), (path) => this.findFile(path, specifier.endsWith('/'))),
    );
  }

  /** Returns the paths that the `paths` option gives for a specifier, whether or not they exist. */
  expandPaths(specifier: string): string[] {
    const { config } = this;
    const match = matchKey(this.pathKeys, specifier, 'first');
    if (config === undefined || match === undefined) return [];
    // The compiler does not apply the catch-all key to an absolute path.
    if (specifier[0] === '/' && match.key[0] !== '/') return [];
    const start = this.baseUrl ?? config.getDeclaringFolder('paths');
    return listStrings(this.paths.get(match.key)).map((target) =>
      config.locate(start, fillStar(target, match)),
    );
  }

  resolveByBaseUrl(specifier: string): string | undefined {
    if (this.baseUrl === undefined || specifier[0] === '/') return undefined;
    if (matchKey(this.pathKeys, specifier, 'first')) return undefined;
    return this.resolveRelative(this.baseUrl, specifier);
  }

  /** Returns the path that `baseUrl` gives for a specifier whose first segment is a folder there. */
  expandBaseUrl(specifier: string): string[] {
    const slash = specifier.indexOf('/');
    if (this.baseUrl === undefined || slash < 1) return [];
    const isFolder = this.layout.files.isFolder(joinPath(this.baseUrl, specifier.slice(0, slash)));
    return isFolder ? [joinPath(this.baseUrl, specifier)] : [];
  }

  /** Resolves an import of a package of the repository, or a `#name` in the `imports` of the importer's package. */
  resolvePackage(folder: string, specifier: string, isRequire: boolean): string | undefined {
    const own = this.layout.packages.listEnclosingManifests(folder)[0];
    const start = own?.folder ?? folder;
    const form = isRequire ? 'require' : 'import';
    return getOrCreate(this.byPackage, `${form}\0${start}\0${specifier}`, () => {
      const conditions = ['node', form, ...(this.config?.getTexts('customConditions') ?? [])];
      if (specifier[0] !== '#') return this.findInPackage(start, specifier, conditions);
      return own && this.followMap(own, 'imports', specifier, conditions);
    });
  }

  /** The compiler treats the folders in `rootDirs` as one. */
  private findInRootDirs(path: string, isFolder: boolean): string | undefined {
    const found = this.findFile(path, isFolder);
    if (found !== undefined) return found;
    const ownRoots = this.rootDirs.filter((root) => isInside(root, path));
    const alternatives = ownRoots.flatMap((own) =>
      this.rootDirs.map((root) => joinPath(root, relativePath(own, path))),
    );
    return findFirst(alternatives, (other) => this.findFile(other, isFolder));
  }

  private findFile(path: string, isFolder: boolean): string | undefined {
    const { files, outputs, packages } = this.layout;
    const found = files.find(path, isFolder, this.suffixes);
    if (found !== undefined && !this.layout.isGenerated(found)) return found;
    const mains = listStrings(packages.readManifestIn(path)?.fields.main).map((main) => joinPath(path, main));
    const sources = [found ?? path, ...mains].flatMap((output) => outputs.findSources(output));
    return this.findFirstFile(sources) ?? found ?? files.find(path, isFolder, PLATFORMS);
  }

  private findFirstFile(paths: readonly string[]): string | undefined {
    return findFirst(paths, (path) => this.layout.files.find(path, false, this.suffixes));
  }

  private findInPackage(
    folder: string,
    specifier: string,
    conditions: readonly string[],
  ): string | undefined {
    const { packages } = this.layout;
    const [name, subpath] = splitPackageName(specifier);
    const own = packages.listEnclosingManifests(folder)[0];
    const target = own?.name === name && own.fields.exports != null ? own : packages.find(folder, name);
    if (target === undefined) return undefined;
    if (target.fields.exports != null) return this.followMap(target, 'exports', subpath, conditions);
    if (subpath !== '.') return this.findEntry(target, subpath);
    const mains = listStrings(target.fields.main);
    const others = FALLBACK_ENTRY_FIELDS.flatMap((key) => listStrings(target.fields[key]));
    const found = findFirst([...mains, './', ...others], (entry) => this.findEntry(target, entry));
    return found ?? this.guessEntry(target, subpath);
  }

  private followMap(
    manifest: Manifest,
    field: 'exports' | 'imports',
    name: string,
    conditions: readonly string[],
  ): string | undefined {
    const follow = (target: string): string | undefined => {
      if (target.startsWith('./')) return this.findEntry(manifest, target);
      return field === 'imports' ? this.findInPackage(manifest.folder, target, conditions) : undefined;
    };
    const lookUp = (extra: readonly string[]): string[] =>
      lookUpTargets(manifest.fields[field], name, new Set([...conditions, ...extra]));
    const targets = lookUp([]);
    if (targets.some((target) => !target.startsWith('./'))) return findFirst(targets, follow);
    const allTargets = [...targets, ...FALLBACK_CONDITIONS.flatMap((condition) => lookUp([condition]))];
    const found = findFirst(allTargets, follow);
    if (found !== undefined || field === 'imports' || allTargets.length === 0) return found;
    return this.guessEntry(manifest, name);
  }

  private findEntry({ folder }: Manifest, target: string): string | undefined {
    const path = joinPath(folder, target);
    const found = this.findFile(path, FOLDER_ONLY.test(target));
    if (found !== undefined && !this.layout.isGenerated(found)) return found;
    return this.findFirstFile(this.layout.outputs.guessSources(folder, path)) ?? found;
  }

  /** A bundler may give an entry any name, such as `dist/name.esm.js`. Its source is usually `src/index`. */
  private guessEntry({ folder }: Manifest, subpath: string): string | undefined {
    return this.layout.files.find(
      joinPath(childPath(folder, 'src'), subpath),
      subpath === '.',
      this.suffixes,
    );
  }
}

function findFirst(
  candidates: readonly string[],
  find: (candidate: string) => string | undefined,
): string | undefined {
  for (const candidate of candidates) {
    const found = find(candidate);
    if (found !== undefined) return found;
  }
  return undefined;
}
