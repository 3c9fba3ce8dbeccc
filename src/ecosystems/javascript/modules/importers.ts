import { addTo, getOrCreate } from '../../../common/collections.js';
import { parentFolder } from '../../../common/paths.js';
import { PNPM_WORKSPACE } from '../npm/manager.js';
import { MANIFEST, type Manifest } from '../npm/manifest.js';
import { LERNA_CONFIG } from '../npm/workspace.js';
import type { AliasConfig, AliasConfigs } from './aliases/alias-configs.js';
import { ember } from './aliases/ember.js';
import { CONFIG_NAMES, isTest, isTypeScript } from './file-kinds.js';
import { type Folder, Folders } from './folders.js';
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
  readonly folderNode: Folder;
  readonly isTypeScript: boolean;
  readonly settings: FileSettings;
  /** These configs govern the file, in the order in which their aliases are tried. */
  readonly aliasConfigs: readonly AliasConfig[];
  readonly bareCache: BareCache;
  /** Neither a framework nor `moduleSuffixes` changes what its relative imports mean. */
  readonly hasPlainImports: boolean;
}

/** This is the part of an `Importer` that many files have in common. */
interface Group extends Pick<Importer, 'settings' | 'aliasConfigs' | 'bareCache' | 'hasPlainImports'> {
  readonly isTest: boolean;
}

/** Describes each file, and gives files that resolve a specifier in the same way the same caches. */
export class Importers {
  private readonly folders: Folders;
  private readonly groupsByFolder = new Map<string, Group[]>();
  private readonly bareCaches = new Map<
    FileSettings,
    Map<readonly AliasConfig[], Map<Manifest | string, BareCache>>
  >();

  constructor(
    private readonly resolution: ResolutionContext,
    private readonly configs: AliasConfigs,
  ) {
    const configFiles = [MANIFEST, PNPM_WORKSPACE, LERNA_CONFIG, ...CONFIG_NAMES].flatMap((name) =>
      resolution.snapshot.filesNamed(name),
    );
    this.folders = new Folders(new Set([...configFiles.map(parentFolder), ...configs.listGovernedFolders()]));
  }

  describe(path: string): Importer {
    const folder = this.folders.get(parentFolder(path));
    const settings = this.resolution.settingsFor(path, folder.configFolder);
    const group = this.findGroup(folder.configFolder, settings, this.configs.hasTestConfig && isTest(path));
    return {
      path,
      folder: folder.path,
      folderNode: folder,
      isTypeScript: isTypeScript(path),
      settings,
      aliasConfigs: group.aliasConfigs,
      bareCache: group.bareCache,
      hasPlainImports: group.hasPlainImports,
    };
  }

  private findGroup(configFolder: string, settings: FileSettings, isTest: boolean): Group {
    const known = this.groupsByFolder
      .get(configFolder)
      ?.find((group) => group.settings === settings && group.isTest === isTest);
    if (known) return known;
    const aliasConfigs = this.configs.findGoverning(configFolder, isTest);
    const bareCache = this.findBareCache(configFolder, settings, aliasConfigs);
    const hasPlainImports =
      !settings.resolver.hasSuffixes && !aliasConfigs.some(({ tool }) => tool === ember);
    const group = { settings, isTest, aliasConfigs, bareCache, hasPlainImports };
    addTo(this.groupsByFolder, configFolder, group);
    return group;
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
