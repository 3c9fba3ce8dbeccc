// Answers questions about the names of other modules, which are parsed only when one is asked.
import { addTo, getOrCreate } from '../../../common/collections.js';
import { PACKAGE_FILE } from '../file-kinds.js';
import type { PythonProject, ScannedFile } from '../project.js';
import type { Module } from '../resolve/modules.js';
import type { ImportClause } from '../syntax/import-statement.js';
import { type FileActions, listBindingActions, listBoundNames } from './actions.js';
import { readFileActions } from './file-actions.js';

/** A statement that binds a name. */
interface Binding {
  /** The planned file from which it imports the name, if it does. */
  readonly source: ScannedFile | undefined;
  readonly sourceName: string;
}

export class ModuleFacts {
  /** The names that some file assigns from outside, as in `package.name = 1`, by the module's path. */
  private readonly assignedFromOutside = new Map<string, Set<string>>();
  private readonly unknownNames = new Map<string, boolean>();
  private readonly bindings = new Map<ScannedFile, ReadonlyMap<string, readonly Binding[]>>();

  constructor(
    readonly project: PythonProject,
    /** The `.py` files that are planned, by path. Only they take part in the simulation. */
    private readonly files: ReadonlyMap<string, ScannedFile>,
  ) {}

  getFile(module: Module | undefined): ScannedFile | undefined {
    return module?.file === undefined ? undefined : this.files.get(module.file);
  }

  readActions({ path }: ScannedFile): FileActions {
    return readFileActions(this.project.context.snapshot, path);
  }

  noteAssignment({ path }: ScannedFile, name: string): void {
    getOrCreate(this.assignedFromOutside, path, () => new Set<string>()).add(name);
  }

  /** Returns whether the file's own statements tell when the name is bound. */
  isPredictable(file: ScannedFile, name: string, isSubmodule: boolean): boolean {
    // The import system binds names such as `__doc__` before the first statement.
    if (/^__(?:name|doc|file|path|package|spec|loader)__$/.test(name)) return false;
    if (this.assignedFromOutside.get(file.path)?.has(name)) return false;
    if (this.readActions(file).globalNames.has(name) || this.hasUnknownNames(file)) return false;
    return isSubmodule || !this.mayBeBuiltSubmodule(file, name);
  }

  /**
   * Returns whether the package binds this name to something other than its submodule, as `from .app import app` does.
   */
  shadowsSubmodule(parent: Module, name: string): boolean {
    const file = this.getFile(parent);
    return (
      file !== undefined &&
      this.listBindings(file, name).some((binding) => !isSelfImport(binding, file, name))
    );
  }

  /** Returns whether a star import of the package may bind the name of its submodule to something else. */
  mayCopyByStar(parent: Module, name: string): boolean {
    const file = this.getFile(parent);
    if (!file) return false;
    const sources = new Set(this.listStarSources(file));
    for (const source of sources) {
      if (!source || source === file) continue;
      const { exportedNames } = this.readActions(source);
      if (Array.isArray(exportedNames) && !exportedNames.includes(name)) continue;
      if (this.listBindings(source, name).some((binding) => !isSelfImport(binding, file, name))) return true;
      if (this.hasSubmodule(source, name)) return true;
      for (const next of this.listStarSources(source)) sources.add(next);
    }
    return false;
  }

  /**
   * A compiled or generated submodule has no file in a fresh checkout. It shows as a name that the package imports
   * from itself, or that modules only pass to each other.
   */
  private mayBeBuiltSubmodule(start: ScannedFile, startName: string): boolean {
    if (!start.path.endsWith(PACKAGE_FILE)) return false;
    if (this.listBindings(start, startName).some((binding) => isSelfImport(binding, start, startName)))
      return true;
    const pending = new Map([[`${start.path}:${startName}`, { file: start, name: startName }]]);
    for (const { file, name } of pending.values()) {
      for (const { source, sourceName } of [
        ...this.listBindings(file, name),
        ...this.listBindings(file, '*'),
      ]) {
        if (!source || this.hasSubmodule(source, sourceName)) return false;
        const next = { file: source, name: sourceName === '*' ? name : sourceName };
        pending.set(`${source.path}:${next.name}`, next);
      }
    }
    return true;
  }

  private hasSubmodule({ path, folder }: ScannedFile, name: string): boolean {
    const { finder } = this.project.resolver;
    return path.endsWith(PACKAGE_FILE) && finder.findSubmodule(finder.getPackage(folder), name) !== undefined;
  }

  /** The name `*` lists the star imports. */
  private listBindings(file: ScannedFile, name: string): readonly Binding[] {
    return getOrCreate(this.bindings, file, () => this.indexBindings(file)).get(name) ?? [];
  }

  private indexBindings(file: ScannedFile): Map<string, Binding[]> {
    const bindings = new Map<string, Binding[]>();
    for (const action of listBindingActions(this.readActions(file).actions)) {
      if (action.kind === 'import' && action.clause.names) {
        const source = this.findImportedFile(file, action.clause);
        for (const { name, alias } of action.clause.names)
          addTo(bindings, alias ?? name, { source, sourceName: name });
      } else {
        for (const name of listBoundNames(action))
          addTo(bindings, name, { source: undefined, sourceName: name });
      }
    }
    return bindings;
  }

  private findImportedFile(importer: ScannedFile, clause: ImportClause): ScannedFile | undefined {
    const { status, modules } = this.project.resolver.resolve(importer, clause);
    return status === 'found' ? this.getFile(modules.at(-1)) : undefined;
  }

  /** Returns whether the file is dynamic, or takes all names from a module that is dynamic or not planned. */
  private hasUnknownNames(start: ScannedFile): boolean {
    return getOrCreate(this.unknownNames, start.path, () => {
      const pending = new Set([start]);
      for (const file of pending) {
        if (this.readActions(file).isDynamic) return true;
        for (const source of this.listStarSources(file)) {
          if (!source) return true;
          pending.add(source);
        }
      }
      return false;
    });
  }

  /** Lists the files behind its star imports, with `undefined` for a module that is not planned. */
  listStarSources(file: ScannedFile): (ScannedFile | undefined)[] {
    return file.imports
      .filter(({ kind, clauses }) => kind === 'load' && clauses[0]?.names?.[0]?.name === '*')
      .flatMap(({ clauses }) => clauses)
      .map((clause) => this.findImportedFile(file, clause));
  }
}

/** Returns whether a package's `__init__.py` binds the name with `from . import name`. */
function isSelfImport({ source, sourceName }: Binding, file: ScannedFile, name: string): boolean {
  return source === file && sourceName === name;
}
