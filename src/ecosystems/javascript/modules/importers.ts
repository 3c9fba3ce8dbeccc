import { getOrCreate } from '../../../common/collections.js';
import { parentFolder } from '../../../common/paths.js';
import type { Manifest } from '../npm/manifest.js';
import type { AliasConfig, AliasConfigs } from './aliases/alias-configs.js';
import { isTest, isTypeScript } from './file-kinds.js';
import type { FileSettings, ResolutionContext } from './resolution-context.js';

/** The import leads to this file, which git does not ignore. One `ImportResolver` has one such object for each file. */
export interface FileResolution {
  readonly kind: 'file';
  readonly path: string;
}

export type Resolution =
  | FileResolution
  /** The import is relative or matches an alias, but there is no file for this path. */
  | { readonly kind: 'missing'; readonly path: string }
  /** The import is not in the repository. It may name an external package, or it may be a mistake. */
  | { readonly kind: 'package'; readonly specifier: string }
  /** A framework or bundler supplies the module. */
  | { readonly kind: 'supplied' };

/** Files with the same tsconfig, alias configs and package share these results for specifiers that are not relative. */
interface BareCache {
  readonly imported: Map<string, Resolution>;
  readonly required: Map<string, Resolution>;
}

/** This describes a file whose imports are being resolved. */
export interface Importer {
  readonly path: string;
  readonly folder: string;
  readonly isTypeScript: boolean;
  readonly settings: FileSettings;
  /** These configs govern the file, in the order in which their aliases are tried. */
  readonly aliasConfigs: readonly AliasConfig[];
  readonly bareCache: BareCache;
  /** Files that differ in nothing here but their path share these results for relative specifiers. */
  readonly relativeCache: Map<string, Resolution>;
}

/** Describes each file, and gives files that resolve a specifier in the same way the same caches. */
export class Importers {
  private readonly byPath = new Map<string, Importer>();
  /** For each folder, this has one file of every group that shares a `relativeCache`. */
  private readonly examples = new Map<string, Importer[]>();
  private readonly bareCaches = new Map<
    FileSettings,
    Map<readonly AliasConfig[], Map<Manifest | string, BareCache>>
  >();

  constructor(
    private readonly resolution: ResolutionContext,
    private readonly configs: AliasConfigs,
  ) {}

  describe(path: string): Importer {
    const known = this.byPath.get(path);
    if (known) return known;
    const folder = parentFolder(path);
    const settings = this.resolution.settingsFor(path);
    const aliasConfigs = this.configs.findGoverning(folder, this.configs.hasTestConfig && isTest(path));
    const typescript = isTypeScript(path);
    const examples = getOrCreate(this.examples, folder, () => []);
    const example = examples.find(
      (other) =>
        other.settings === settings &&
        other.aliasConfigs === aliasConfigs &&
        other.isTypeScript === typescript,
    );
    const importer: Importer = {
      path,
      folder: example?.folder ?? folder,
      isTypeScript: typescript,
      settings,
      aliasConfigs,
      bareCache: example?.bareCache ?? this.findBareCache(folder, settings, aliasConfigs),
      relativeCache: example?.relativeCache ?? new Map(),
    };
    if (!example) examples.push(importer);
    this.byPath.set(path, importer);
    return importer;
  }

  private findBareCache(
    folder: string,
    settings: FileSettings,
    aliasConfigs: readonly AliasConfig[],
  ): BareCache {
    const manifest = this.resolution.packages.listEnclosingManifests(folder)[0];
    const byConfigs = getOrCreate(this.bareCaches, settings, () => new Map());
    const byPackage = getOrCreate(byConfigs, aliasConfigs, () => new Map());
    return getOrCreate(byPackage, manifest ?? folder, () => ({ imported: new Map(), required: new Map() }));
  }
}
