import { getOrCreate } from '../../../../common/collections.js';
import { childPath, isInside, joinPath, parentFolder, relativePath } from '../../../../common/paths.js';
import { entriesAt, type Manifest } from '../../npm/manifest.js';
import type { TsConfig } from '../config/tsconfig.js';
import { fillStar, listStrings, lookUpTargets, matchKey } from '../packages/package-map.js';
import { type Packages, splitPackageName } from '../packages/packages.js';
import type { Files } from './files.js';
import type { Outputs } from './outputs.js';

/** React Native's bundler adds these to a name that is not found without one. */
const PLATFORMS = ['.native', '.ios', '.android', '.web'];
/** Tried only when the conditions that load lead to no file. */
const LAST_CONDITIONS = ['source', 'development', 'module', 'browser', 'types', 'import', 'require'];
const ENTRY_FIELDS = ['source', 'module', 'types', 'typings'];
const FOLDER_ONLY = /(?:^|\/)\.{0,2}$/;
const UNTIDY = /(?:^|\/)\.{0,2}(?:\/|$)/;

type Answers = Map<string, string | null>;

export interface Layout {
  readonly files: Files;
  readonly packages: Packages;
  readonly outputs: Outputs;
  /** Committed output, whose source is the better answer. */
  isGenerated(path: string): boolean;
}

export function isRelative(specifier: string): boolean {
  return specifier[0] === '.' && /^\.\.?(?:\/|$)/.test(specifier);
}

/** Like `joinPath`, and quicker for the usual `../../name`. */
export function followRelative(folder: string, specifier: string): string {
  let [from, at] = [folder, specifier.startsWith('./') ? 2 : 0];
  for (; from !== '' && from[0] !== '.' && specifier.startsWith('../', at); at += 3)
    from = parentFolder(from);
  const rest = specifier.slice(at);
  return UNTIDY.test(rest) ? joinPath(from, rest) : childPath(from, rest);
}

/** Resolves specifiers for the files that one config governs. Every answer is a real, listed file. */
export class Resolver {
  private readonly aliases: ReadonlyMap<string, unknown>;
  private readonly aliasKeys: readonly string[];
  private readonly baseUrl: string | undefined;
  private readonly rootDirs: readonly string[];
  private readonly suffixes: readonly string[];
  private readonly byPath: Answers = new Map();
  private readonly byAlias = new Map<string, string | undefined>();
  private readonly byPackage = new Map<Manifest | string, [imported: Answers, required: Answers]>();
  private readonly byFolder = new Map<string, [imported: Answers, required: Answers]>();

  constructor(
    private readonly layout: Layout,
    private readonly config: TsConfig | undefined,
  ) {
    this.aliases = new Map(entriesAt(config?.value('paths')));
    this.aliasKeys = [...this.aliases.keys()];
    this.baseUrl = config?.location('baseUrl');
    this.rootDirs = config?.locations('rootDirs') ?? [];
    const suffixes = config?.texts('moduleSuffixes');
    this.suffixes = suffixes?.length ? suffixes : [''];
  }

  resolve(folder: string, specifier: string, isRequire: boolean): string | undefined {
    const isLocal = isRelative(specifier);
    // Most specifiers recur, and this runs for each of tens of thousands: `null` stands for a known miss.
    const known = isLocal ? this.byPath : this.answersIn(folder, isRequire);
    const key = isLocal ? followRelative(folder, specifier) : specifier;
    if (isLocal && FOLDER_ONLY.test(specifier)) return this.relative(key, true);
    let found = known.get(key);
    if (found === undefined) {
      found = (isLocal ? this.relative(key, false) : this.bare(folder, specifier, isRequire)) ?? null;
      known.set(key, found);
    }
    return found ?? undefined;
  }

  /** Bare specifiers mean the same throughout a package. */
  private answersIn(folder: string, isRequire: boolean): Answers {
    let both = this.byFolder.get(folder);
    if (both === undefined) {
      const home = this.layout.packages.around(folder)[0];
      both = getOrCreate(this.byPackage, home ?? folder, () => [new Map(), new Map()]);
      this.byFolder.set(folder, both);
    }
    return both[isRequire ? 1 : 0];
  }

  private bare(folder: string, specifier: string, isRequire: boolean): string | undefined {
    const aliased = getOrCreate(this.byAlias, specifier, () => this.alias(specifier));
    if (aliased !== undefined) return aliased;
    const home = this.layout.packages.around(folder)[0];
    const conditions = [
      'node',
      isRequire ? 'require' : 'import',
      ...(this.config?.texts('customConditions') ?? []),
    ];
    if (specifier[0] !== '#') return this.inPackage(home?.folder ?? folder, specifier, conditions);
    return home && this.throughMap(home, 'imports', specifier, conditions);
  }

  private relative(path: string, isFolder: boolean): string | undefined {
    const found = this.file(path, isFolder);
    if (found !== undefined) return found;
    const ownRoots = this.rootDirs.filter((root) => isInside(root, path));
    const merged = ownRoots.flatMap((own) =>
      this.rootDirs.map((root) => joinPath(root, relativePath(own, path))),
    );
    return firstFound(merged, (other) => this.file(other, isFolder));
  }

  private file(path: string, isFolder = false): string | undefined {
    const { files, outputs, packages } = this.layout;
    const found = files.find(path, isFolder, this.suffixes);
    if (found !== undefined && !this.layout.isGenerated(found)) return found;
    const mains = listStrings(packages.at(path)?.fields.main).map((main) => joinPath(path, main));
    const sources = [found ?? path, ...mains].flatMap((output) => outputs.findSources(output));
    return this.firstFile(sources) ?? found ?? files.find(path, isFolder, PLATFORMS);
  }

  private firstFile(paths: readonly string[]): string | undefined {
    return firstFound(paths, (path) => this.layout.files.find(path, false, this.suffixes));
  }

  private alias(specifier: string): string | undefined {
    const { config, baseUrl } = this;
    if (config === undefined || specifier[0] === '/') return undefined;
    const match = matchKey(this.aliasKeys, specifier, 'first');
    if (!match && baseUrl === undefined) return undefined;
    const targets = match
      ? listStrings(this.aliases.get(match.key)).map((target) => fillStar(target, match))
      : [specifier];
    const start = baseUrl ?? config.folderOf('paths');
    return firstFound(targets, (target) => this.file(config.locate(start, target), FOLDER_ONLY.test(target)));
  }

  private inPackage(folder: string, specifier: string, conditions: readonly string[]): string | undefined {
    const { packages } = this.layout;
    const [name, subpath] = splitPackageName(specifier);
    const own = packages.around(folder)[0];
    const target = own?.name === name && own.fields.exports != null ? own : packages.find(folder, name);
    if (target === undefined) return undefined;
    if (target.fields.exports != null) return this.throughMap(target, 'exports', subpath, conditions);
    if (subpath !== '.') return this.entry(target, subpath);
    const [main, others] = [
      listStrings(target.fields.main),
      ENTRY_FIELDS.flatMap((key) => listStrings(target.fields[key])),
    ];
    return firstFound([...main, './', ...others], (entry) => this.entry(target, entry));
  }

  private throughMap(
    manifest: Manifest,
    field: 'exports' | 'imports',
    name: string,
    conditions: readonly string[],
  ): string | undefined {
    const follow = (target: string): string | undefined => {
      if (target.startsWith('./')) return this.entry(manifest, target);
      return field === 'imports' ? this.inPackage(manifest.folder, target, conditions) : undefined;
    };
    const targetsWith = (extra: readonly string[]): string[] =>
      lookUpTargets(manifest.fields[field], name, new Set([...conditions, ...extra]));
    const targets = targetsWith([]);
    if (targets.some((target) => !target.startsWith('./'))) return firstFound(targets, follow);
    return firstFound(
      [...targets, ...LAST_CONDITIONS.flatMap((condition) => targetsWith([condition]))],
      follow,
    );
  }

  private entry({ folder }: Manifest, target: string): string | undefined {
    const path = joinPath(folder, target);
    const found = this.file(path, FOLDER_ONLY.test(target));
    if (found !== undefined && !this.layout.isGenerated(found)) return found;
    return this.firstFile(this.layout.outputs.guessSources(folder, path)) ?? found;
  }
}

function firstFound(
  candidates: readonly string[],
  find: (candidate: string) => string | undefined,
): string | undefined {
  for (const candidate of candidates) {
    const found = find(candidate);
    if (found !== undefined) return found;
  }
  return undefined;
}
