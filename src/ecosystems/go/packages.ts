// Reads the package in a folder, and resolves its imports to folders.
import { getOrCreate, groupBy } from '../../common/collections.js';
import { baseName, childPath, isInside, parentFolder, relativePath } from '../../common/paths.js';
import type { EdgeKind } from '../../model/graph.js';
import type { Module, Modules } from './modules/modules.js';
import { createTagTest, isPossibleWithoutIgnore, isSatisfied, parseFileName } from './source/constraints.js';
import { type GoFile, readGoFile } from './source/file.js';

export interface PackageFile {
  readonly path: string;
  readonly content: GoFile;
  /** Says whether its build constraints hold for the chosen platform and tags. */
  readonly isSelected: boolean;
  /** The kind of edge that its imports make. */
  readonly importKind: EdgeKind;
}

export interface Package {
  readonly importPath: string;
  readonly folder: string;
  readonly module: Module;
  /** Its Go files, without those that only the tag `ignore` would build. */
  readonly files: readonly PackageFile[];
  /** When no file is selected, Go refuses to build or test the package. */
  readonly hasSelectedFiles: boolean;
}

/** `missing` means that the path belongs to a module on disk, which has no such package. */
export type ImportTarget = Package | 'standard' | 'external' | 'missing';

export class Packages {
  readonly goFilesByFolder: ReadonlyMap<string, readonly string[]>;
  private readonly byFolder = new Map<string, Package | undefined>();
  private readonly targets = new Map<unknown, Map<string, ImportTarget>>();
  private readonly isTagTrue: (tag: string) => boolean;

  constructor(
    readonly modules: Modules,
    options: Readonly<Record<string, string>>,
  ) {
    const goFiles = modules.snapshot.files.filter(
      (path) => path.endsWith('.go') && !/^[._]/.test(baseName(path)),
    );
    this.goFilesByFolder = groupBy(goFiles, parentFolder);
    this.isTagTrue = createTagTest(options);
  }

  /** Returns `undefined` when the folder has no Go files, or lies in no module. */
  findAt(folder: string): Package | undefined {
    return getOrCreate(this.byFolder, folder, () => {
      const paths = this.goFilesByFolder.get(folder);
      const module = paths && this.modules.findAround(folder);
      if (!paths || !module || module.importPath === '') return undefined;
      const files = paths.flatMap((path) => this.readFile(path) ?? []);
      return {
        importPath:
          folder === module.folder
            ? module.importPath
            : `${module.importPath}/${relativePath(module.folder, folder)}`,
        folder,
        module,
        files,
        hasSelectedFiles: files.some(({ isSelected }) => isSelected),
      };
    });
  }

  /** Resolves an import as a build that starts in `mainModule` would. */
  resolveImport(mainModule: Module, importPath: string): ImportTarget {
    const cached = this.targets.get(mainModule.work ?? mainModule)?.get(importPath);
    if (cached) return cached;
    const known = getOrCreate(this.targets, mainModule.work ?? mainModule, () => new Map());
    return getOrCreate(known, importPath, () => this.findTarget(mainModule, importPath));
  }

  /** An import belongs to the module with the longest path that has such a folder. */
  private findTarget(mainModule: Module, importPath: string): ImportTarget {
    const providers = this.modules
      .listProviders(mainModule)
      .filter((provider) => provider.importPath !== '' && isInside(provider.importPath, importPath));
    for (const { importPath: prefix, module } of providers) {
      if (!module) continue;
      const folder =
        importPath === prefix ? module.folder : childPath(module.folder, relativePath(prefix, importPath));
      const found = this.findAt(folder);
      if (found?.module === module) return found;
      // The folder is a nested module that this build does not use, so Go downloads that module.
      if (found) return 'external';
    }
    if (providers.some(({ module }) => !module)) return 'external';
    if (providers.length > 0) return 'missing';
    // Only the standard library has paths with no dot in their first part.
    return /^[^/]*\./.test(importPath) ? 'external' : 'standard';
  }

  private readFile(path: string): PackageFile | undefined {
    const content = readGoFile(this.modules.snapshot, path);
    if (!isPossibleWithoutIgnore(content.constraint) && !this.isTagTrue('ignore')) return undefined;
    const isSelected = isSatisfied(
      { all: [parseFileName(baseName(path)), content.constraint] },
      this.isTagTrue,
    );
    const buildKind = isSelected ? 'load' : 'deferred';
    return { path, content, isSelected, importKind: path.endsWith('_test.go') ? 'test' : buildKind };
  }
}
