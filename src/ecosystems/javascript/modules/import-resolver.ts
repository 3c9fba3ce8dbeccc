import { foldersUpFrom, joinPath } from '../../../common/paths.js';
import type { ProjectContext } from '../../shared/ecosystem.js';
import {
  type Alias,
  type AliasRules,
  type AliasTarget,
  createFolderAlias,
  SUPPLIED,
} from './aliases/alias.js';
import { AliasConfigs } from './aliases/alias-configs.js';
import { parseAliasOption } from './aliases/alias-option.js';
import { ember } from './aliases/ember.js';
import { nuxt } from './aliases/frameworks.js';
import { isDeclaration } from './file-kinds.js';
import { type FileResolution, type Importer, Importers, type Resolution } from './importers.js';
import { followRelative, isRelative, isSamePackage, stripBundlerSyntax } from './packages/specifiers.js';
import { PlainImports } from './plain-imports.js';
import type { ResolutionContext } from './resolution-context.js';

/**
 * Resolves the imports of one snapshot. A specifier that is not relative is tried against the `js.alias` option,
 * the tsconfig's `paths`, the aliases of other tools, the tsconfig's `baseUrl`, and then the repository's packages.
 */
export class ImportResolver {
  /** The aliases depend on the content of these files. The set grows as imports are resolved. */
  readonly aliasInputs = new Set<string>();
  private readonly configs: AliasConfigs;
  private readonly optionAliases: readonly Alias[];
  private readonly importers: Importers;
  private readonly plainImports: PlainImports;
  private readonly fileResolutions = new Map<string, FileResolution>();

  constructor(
    { snapshot, folder, repeatedOptions }: Pick<ProjectContext, 'snapshot' | 'folder' | 'repeatedOptions'>,
    private readonly resolution: ResolutionContext,
  ) {
    this.configs = new AliasConfigs(snapshot.withReadLog(this.aliasInputs), resolution.files);
    this.importers = new Importers(resolution, this.configs);
    this.plainImports = new PlainImports(resolution, (path) => this.toFile(path));
    // The longest prefix wins, and among equal ones the later option.
    this.optionAliases = (repeatedOptions.alias ?? [])
      .flatMap((value) => parseAliasOption(value) ?? [])
      .reverse()
      .sort((left, right) => right.prefix.length - left.prefix.length)
      .map((option) => createFolderAlias(option.prefix, joinPath(folder, option.folder)));
  }

  /** This is true while answers may be wrong, because a config must be evaluated and Babel is not loaded yet. */
  get isIncomplete(): boolean {
    return this.configs.needsEvaluator;
  }

  loadEvaluator(): Promise<void> {
    return this.configs.loadEvaluator();
  }

  /** Runs work that resolves imports. If the work needed Babel, this loads Babel and runs the work again. */
  async withAliases<Result>(work: () => Result): Promise<Result> {
    const result = work();
    if (!this.isIncomplete) return result;
    await this.loadEvaluator();
    return work();
  }

  describeImporter(path: string): Importer {
    return this.importers.describe(path);
  }

  /** Returns the file that an import in the file `path` leads to. Call it inside `withAliases`. */
  resolveFile(path: string, specifier: string, isRequire: boolean): string | undefined {
    const resolution = this.resolve(this.describeImporter(path), specifier, isRequire);
    return resolution.kind === 'file' ? resolution.path : undefined;
  }

  /** Returns whether the `js.alias` option, a tsconfig's `paths` or a tool's alias matches the specifier. */
  isAliased(importer: Importer, specifier: string): boolean {
    if (isRelative(specifier)) return false;
    if (this.applyAliases(this.optionAliases, importer, specifier, false)) return true;
    if (importer.settings.resolver.expandPaths(specifier).length > 0) return true;
    return this.applyConfigs(importer, specifier, false) !== undefined;
  }

  resolve(importer: Importer, writtenSpecifier: string, isRequire: boolean): Resolution {
    const known =
      writtenSpecifier[0] === '.'
        ? this.resolvePlain(importer, writtenSpecifier)
        : (isRequire ? importer.bareCache.required : importer.bareCache.imported).get(writtenSpecifier);
    return known ?? this.resolveInFull(importer, writtenSpecifier, isRequire);
  }

  private resolvePlain(importer: Importer, specifier: string): Resolution | null {
    if (!importer.hasPlainImports || prefersExactFile(importer, specifier)) return null;
    return this.plainImports.resolve(importer.folderNode, specifier);
  }

  private resolveInFull(importer: Importer, writtenSpecifier: string, isRequire: boolean): Resolution {
    const specifier = stripBundlerSyntax(writtenSpecifier);
    if (specifier === '') return { kind: 'supplied' };
    if (isRelative(specifier)) return this.resolveRelative(importer, specifier);
    const { aliasConfigs, bareCache, folder, path } = importer;
    // The aliases of a config do not apply to the config itself, so its answers hold for no other file.
    if (aliasConfigs.some((config) => config.path === path))
      return this.resolveBare(importer, specifier, isRequire);
    const cache = isRequire ? bareCache.required : bareCache.imported;
    const chooseKey = (): string =>
      this.configs.mayDependOnFolder(aliasConfigs) ? `${folder}\0${writtenSpecifier}` : writtenSpecifier;
    const resolution = cache.get(chooseKey()) ?? this.resolveBare(importer, specifier, isRequire);
    // Resolving may have evaluated a config, which changes the key.
    if (!this.isIncomplete) cache.set(chooseKey(), resolution);
    return resolution;
  }

  private toFile(path: string): FileResolution {
    let resolution = this.fileResolutions.get(path);
    if (resolution === undefined) {
      resolution = { kind: 'file', path };
      this.fileResolutions.set(path, resolution);
    }
    return resolution;
  }

  private resolveRelative(importer: Importer, specifier: string): Resolution {
    const { folder, settings } = importer;
    const emberConfig = importer.aliasConfigs.find(({ tool }) => tool === ember);
    if (emberConfig) {
      const rules = this.configs.readRules(emberConfig, specifier);
      const renamed = rules.renameRelative?.(specifier, folder);
      const resolution = renamed && this.applyAliases(rules.aliases, importer, renamed, false);
      if (resolution && resolution.kind !== 'missing') return resolution;
    }
    if (prefersExactFile(importer, specifier)) {
      const exact = this.resolution.files.findExactFile(followRelative(folder, specifier));
      if (exact !== undefined && !this.resolution.isGenerated(exact)) return this.toFile(exact);
    }
    const path = settings.resolver.resolveRelative(folder, specifier);
    return path === undefined
      ? { kind: 'missing', path: followRelative(folder, specifier) }
      : this.toFile(path);
  }

  private resolveBare(importer: Importer, specifier: string, isRequire: boolean): Resolution {
    const { resolver } = importer.settings;
    const fromOption = this.applyAliases(this.optionAliases, importer, specifier, isRequire);
    if (fromOption) return fromOption;
    const fromPaths = resolver.resolveByPaths(specifier);
    if (fromPaths !== undefined) return this.toFile(fromPaths);

    const aliased = this.applyConfigs(importer, specifier, isRequire);
    if (aliased?.kind === 'package' && importer.isTypeScript && isSamePackage(aliased.specifier, specifier)) {
      // The bundler would fail here, so only the compiler sees this import, and it ignores the alias.
      const path = resolver.resolvePackage(importer.folder, specifier, isRequire);
      if (path !== undefined) return this.toFile(path);
    }
    if (aliased && aliased.kind !== 'missing') return aliased;
    // An alias with a missing target hides the package of the same name, but no bundler reads a declaration file.
    const hidesPackage = aliased !== undefined && !isDeclaration(importer.path);
    const path =
      resolver.resolveByBaseUrl(specifier) ??
      (hidesPackage ? undefined : resolver.resolvePackage(importer.folder, specifier, isRequire));
    if (path !== undefined) return this.toFile(path);
    return aliased ?? this.applyFallbacks(importer, specifier, isRequire) ?? { kind: 'package', specifier };
  }

  /** Asks each config in turn. If one config's target is missing, another config in the same folder may be right. */
  private applyConfigs(importer: Importer, specifier: string, isRequire: boolean): Resolution | undefined {
    let missing: Resolution | undefined;
    // A config that knows the specifier hides it from the configs in outer folders.
    let decidingFolder: string | undefined;
    for (const config of importer.aliasConfigs) {
      const isHidden = decidingFolder !== undefined && config.folder !== decidingFolder;
      // A Nuxt layer still falls back on the aliases of the app around it.
      if (isHidden && config.tool !== nuxt) break;
      // A bundler's aliases do not apply to its own config.
      if (config.path === importer.path) continue;
      const rules = this.configs.readRules(config, specifier);
      const resolution =
        this.applyAliases(rules.aliases, importer, specifier, isRequire) ??
        this.searchFolders(rules, importer, specifier);
      if (resolution && resolution.kind !== 'missing') return resolution;
      // An alias to one file cannot be meant for the subpaths of its key, as `vue/server-renderer` is for `vue`.
      if (
        resolution &&
        foldersUpFrom(resolution.path).some((above) => this.resolution.files.findExactFile(above))
      )
        continue;
      missing ??= resolution;
      if (resolution || rules.fallback?.(specifier, importer.folder)?.includes(SUPPLIED))
        decidingFolder = config.folder;
    }
    return missing;
  }

  private applyFallbacks(importer: Importer, specifier: string, isRequire: boolean): Resolution | undefined {
    const fallbacks: Alias[] = [];
    for (const config of importer.aliasConfigs) {
      const { fallback } = this.configs.readRules(config, specifier);
      if (fallback) fallbacks.push(fallback);
    }
    return this.applyAliases(fallbacks, importer, specifier, isRequire);
  }

  /** Follows the first alias that matches, to the first of its targets that exists. */
  private applyAliases(
    aliases: readonly Alias[],
    importer: Importer,
    specifier: string,
    isRequire: boolean,
  ): Resolution | undefined {
    for (const alias of aliases) {
      const targets = alias(specifier, importer.folder);
      if (targets === undefined) continue;
      const resolutions = targets.map((target) => this.follow(target, importer, isRequire));
      return resolutions.find(({ kind }) => kind !== 'missing') ?? resolutions[0];
    }
    return undefined;
  }

  private follow(target: AliasTarget, importer: Importer, isRequire: boolean): Resolution {
    const { resolver } = importer.settings;
    if (target.kind === 'supplied') return target;
    if (target.kind === 'path') {
      const path = resolver.resolvePath(target.path);
      return path === undefined ? { kind: 'missing', path: target.path } : this.toFile(path);
    }
    // A `jsr:` package may be a member of the Deno workspace. Only an import map could alias it again.
    if (target.specifier.startsWith('jsr:')) return this.findDenoMember(importer, target.specifier);
    const path = resolver.resolvePackage(importer.folder, target.specifier, isRequire);
    return path === undefined ? target : this.toFile(path);
  }

  private findDenoMember(importer: Importer, specifier: string): Resolution {
    for (const config of importer.aliasConfigs) {
      const { aliases } = this.configs.readRules(config, specifier);
      const targets = aliases.flatMap((alias) => alias(specifier, importer.folder) ?? []);
      const member = targets.find(({ kind }) => kind === 'path');
      if (member) return this.follow(member, importer, false);
    }
    return { kind: 'supplied' };
  }

  private searchFolders(
    { searchPaths }: AliasRules,
    importer: Importer,
    specifier: string,
  ): Resolution | undefined {
    if (searchPaths === undefined || specifier[0] === '/') return undefined;
    for (const candidate of searchPaths(specifier, importer.folder)) {
      const path = importer.settings.resolver.resolvePath(candidate);
      if (path !== undefined) return this.toFile(path);
    }
    return undefined;
  }
}

/** Where no compiler is involved, `./x.js` means that file even beside an `x.ts`. */
function prefersExactFile({ settings, isTypeScript }: Importer, specifier: string): boolean {
  return settings.config === undefined && !isTypeScript && specifier.endsWith('js');
}
