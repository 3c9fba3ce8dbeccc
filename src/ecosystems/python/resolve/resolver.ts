// Resolves the name in a Python import to modules of the project.
import { addTo, getOrCreate } from '../../../common/collections.js';
import { baseName, isInside, relativePath } from '../../../common/paths.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import { PACKAGE_FILE } from '../file-kinds.js';
import type { ImportClause } from '../syntax/import-statement.js';
import type { Folder, FolderTree, SourceFile } from './folders.js';
import { isNamespacePackage, type Module, ModuleFinder, type Resolution } from './modules.js';
import { SearchPath } from './search-path.js';
import { STANDARD_LIBRARY } from './standard-library.js';
import { findEnclosingSubproject, type Subproject, type Subprojects } from './subprojects.js';

export interface ImportingFile extends SourceFile {
  readonly imports: readonly { readonly clauses: readonly ImportClause[] }[];
}

const STANDARD: Resolution = { status: 'standard', modules: [] };
const EXTERNAL: Resolution = { status: 'external', modules: [] };

export class Resolver {
  readonly finder: ModuleFinder;
  private readonly installed: SearchPath;
  private readonly searchPaths = new Map<Folder, SearchPath>();
  private readonly rootSearchPaths = new Map<Folder, SearchPath>();
  /** Folders without `__init__.py` that some import treats as a package. */
  private readonly implicitPackages = new Set<Folder>();

  constructor(
    snapshot: Snapshot,
    tree: FolderTree,
    private readonly subprojects: Subprojects,
    files: readonly ImportingFile[],
  ) {
    this.finder = new ModuleFinder(snapshot);
    this.installed = new SearchPath(this.finder, [], indexProviders(subprojects));
    const bareNames = listBareFolderNames(tree, subprojects);
    for (const file of files) this.noteImplicitPackages(file, bareNames);
  }

  resolve(importer: SourceFile, clause: ImportClause): Resolution {
    if (clause.level > 0) return this.resolveRelative(importer.folder, clause);
    const searchPath = this.searchPaths.get(importer.folder) ?? this.getSearchPath(importer.folder);
    // Files share the clauses of equal statements, so most have been resolved before.
    let resolution = searchPath.resolutions.get(clause);
    if (!resolution) {
      resolution = this.resolveAbsolute(searchPath, clause);
      searchPath.resolutions.set(clause, resolution);
    }
    // A script such as bin/tool.py that imports `tool` means the package.
    const first = resolution.modules[0];
    if (first?.file !== importer.path) return resolution;
    const fromRoots = this.resolveAbsolute(this.getRootSearchPath(importer.folder), clause);
    if (first.folders.length > 0) return fromRoots.status === 'found' ? fromRoots : resolution;
    return fromRoots.modules[0]?.file === importer.path ? EXTERNAL : fromRoots;
  }

  /** Finds a module by its dotted name, as a program does once the subproject in this folder is installed. */
  findInstalled(folder: Folder, dottedName: string): Module | undefined {
    const clause = { parts: dottedName.split('.'), names: undefined };
    const { status, modules } = this.resolveAbsolute(this.getRootSearchPath(folder), clause);
    return status === 'found' ? modules.at(-1) : undefined;
  }

  /** Returns whether the folder has an `__init__.py`, or some import treats it as a package. */
  isPackage(folder: Folder): boolean {
    return folder.files.has(PACKAGE_FILE) || this.implicitPackages.has(folder);
  }

  private resolveAbsolute(searchPath: SearchPath, clause: Pick<ImportClause, 'parts' | 'names'>): Resolution {
    const name = clause.parts[0] as string;
    if (STANDARD_LIBRARY.has(name)) return STANDARD;
    const candidates = searchPath.find(name);
    const first = candidates[0];
    if (!first) return EXTERNAL;
    const resolution = candidates.length > 1 ? undefined : this.descend(first, clause.parts, 1);
    if (resolution?.status === 'found') return resolution;
    // Several subprojects can each have a `tests` folder, with or without `__init__.py`.
    const namespace = searchPath.findOwnNamespace(name);
    const own = namespace && this.descend(namespace, clause.parts, 1);
    if (own && this.leadsToFile(own, clause)) return own;
    return resolution ?? { status: 'ambiguous', modules: candidates };
  }

  private resolveRelative(start: Folder, clause: ImportClause): Resolution {
    let base: Folder | undefined = start;
    for (let dots = 1; dots < clause.level; dots++) base = base?.parent;
    if (!base) return { status: 'missing', modules: [] };
    const basePackage = this.finder.getPackage(base);
    const resolution = this.descend(basePackage, clause.parts, 0);
    if (!isNamespacePackage(basePackage) || this.leadsToFile(resolution, clause)) return resolution;

    // Other subprojects may hold other parts of this namespace package.
    const { path } = base;
    const root = findEnclosingSubproject(base, this.subprojects).roots.find((folder) =>
      isInside(folder.path, path),
    );
    if (!root || root === base) return resolution;
    const parts = relativePath(root.path, path).split('/');
    const whole = this.resolveAbsolute(this.getRootSearchPath(base), { parts, names: undefined });
    const wholePackage = whole.status === 'found' ? whole.modules.at(-1) : undefined;
    return wholePackage?.folders.includes(base) ? this.descend(wholePackage, clause.parts, 0) : resolution;
  }

  private descend(first: Module, parts: readonly string[], firstIndex: number): Resolution {
    const modules = [first];
    let parent = first;
    for (let index = firstIndex; index < parts.length; index++) {
      const module = this.finder.findSubmodule(parent, parts[index] as string);
      if (!module) return { status: 'missing', modules };
      modules.push(module);
      parent = module;
    }
    return { status: 'found', modules };
  }

  private leadsToFile({ status, modules }: Resolution, { names }: Pick<ImportClause, 'names'>): boolean {
    if (status !== 'found') return false;
    const last = modules.at(-1) as Module;
    if (last.file !== undefined) return true;
    return names?.some(({ name }) => this.finder.findSubmodule(last, name)?.file !== undefined) === true;
  }

  private noteImplicitPackages({ folder, imports }: ImportingFile, bareNames: ReadonlySet<string>): void {
    const searchPath = this.getRootSearchPath(folder);
    for (const { clauses } of imports) {
      for (const clause of clauses) {
        if (clause.level === 0 && !mentionsAny(clause, bareNames)) continue;
        const resolution =
          clause.level > 0 ? this.resolveRelative(folder, clause) : this.resolveAbsolute(searchPath, clause);
        if (!resolution.modules.some(isNamespacePackage) || !this.leadsToFile(resolution, clause)) continue;
        for (const portion of resolution.modules.flatMap(({ folders }) => folders))
          this.implicitPackages.add(portion);
      }
    }
  }

  /** A script finds its neighbours, so every folder above the importer is searched, unless it is a package. */
  private getSearchPath(folder: Folder): SearchPath {
    return getOrCreate(this.searchPaths, folder, () => {
      const outer = folder.parent ? this.getSearchPath(folder.parent) : this.installed;
      const subproject = this.subprojects.get(folder);
      if (subproject) return outer.prepend([folder, ...subproject.roots]);
      return this.isPackage(folder) ? outer : outer.prepend([folder]);
    });
  }

  private getRootSearchPath(folder: Folder): SearchPath {
    return getOrCreate(this.rootSearchPaths, folder, () => {
      const outer = folder.parent ? this.getRootSearchPath(folder.parent) : this.installed;
      const subproject = this.subprojects.get(folder);
      return subproject ? outer.prepend(subproject.roots) : outer;
    });
  }
}

/** Lists the names of the folders that have no `__init__.py`, so that their imports decide what they are. */
function listBareFolderNames(tree: FolderTree, subprojects: Subprojects): Set<string> {
  const bare = [...tree.listAll()].filter(
    (folder) => !folder.files.has(PACKAGE_FILE) && !subprojects.has(folder),
  );
  return new Set(bare.map(({ path }) => baseName(path)));
}

function mentionsAny({ parts }: ImportClause, names: ReadonlySet<string>): boolean {
  return parts.some((part) => names.has(part));
}

function indexProviders(subprojects: Subprojects): Map<string, Subproject[]> {
  const providers = new Map<string, Subproject[]>();
  for (const subproject of subprojects.values()) {
    const entries = subproject.roots.flatMap((root) => [...root.subfolders.keys(), ...root.files.keys()]);
    const names = new Set(entries.map((entry) => entry.replace(/\.py[ix]?$/, '')));
    for (const name of names) addTo(providers, name, subproject);
  }
  return providers;
}
