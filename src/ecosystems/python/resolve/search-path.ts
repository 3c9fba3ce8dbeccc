import { getOrCreate } from '../../../common/collections.js';
import type { ImportClause } from '../syntax/import-statement.js';
import type { Folder } from './folders.js';
import { isNamespacePackage, type Module, type ModuleFinder, type Resolution } from './modules.js';
import type { Subproject } from './subprojects.js';

/** Stands for `sys.path`: the folders in which an importer looks for the first part of an absolute name. */
export class SearchPath {
  /** The resolver keeps its results for this search path here. */
  readonly resolutions = new Map<ImportClause, Resolution>();
  private readonly found = new Map<string, readonly Module[]>();

  constructor(
    private readonly finder: ModuleFinder,
    /** The folders around the importer, nearest first. */
    readonly folders: readonly Folder[],
    /** All subprojects, by the names that their roots hold. They count as installed. */
    private readonly providers: ReadonlyMap<string, readonly Subproject[]>,
  ) {}

  /** Returns a search path that looks in `nearer` first. */
  prepend(nearer: readonly Folder[]): SearchPath {
    return new SearchPath(this.finder, [...nearer, ...this.folders], this.providers);
  }

  /** Returns several modules when several other subprojects have the name, so that it is ambiguous. */
  find(name: string): readonly Module[] {
    return this.found.get(name) ?? getOrCreate(this.found, name, () => this.search(name));
  }

  /** Returns the namespace package that the folders around the importer alone make of this name. */
  findOwnNamespace(name: string): Module | undefined {
    const module = this.finder.find(name, this.folders);
    return module && isNamespacePackage(module) ? module : undefined;
  }

  private search(name: string): readonly Module[] {
    const providers = this.providers.get(name) ?? [];
    const near = this.finder.find(name, this.folders);
    if (!near || isNamespacePackage(near)) {
      const candidates = providers.flatMap(({ roots }) => this.finder.find(name, roots) ?? []);
      const exclusive = candidates.filter((module) => !this.sharesItsName(module));
      if (new Set(exclusive.map(({ file }) => file)).size > 1) return exclusive;
    }
    // A nearby stub or Cython module wins over another subproject's source.
    if (near && !this.sharesItsName(near)) return [near];
    const module = this.finder.find(name, [...this.folders, ...providers.flatMap(({ roots }) => roots)]);
    return module ? [module] : [];
  }

  /** Returns whether the package joins the other folders of its name. */
  private sharesItsName({ file, folders }: Module): boolean {
    return folders.length > 0 && (file === undefined || this.finder.extendsItsPath(file));
  }
}
