// Answers questions about the names of other modules, which are parsed only when one is asked.
import { getOrCreate } from '../../../common/collections.js';
import type { PythonProject, ScannedFile } from '../project.js';
import type { Module } from '../resolve/modules.js';
import { type FileActions, type ImportAction, listBindingActions, listBoundNames } from './actions.js';
import { readFileActions } from './file-actions.js';

export class ModuleFacts {
  /** The names that some file assigns from outside, as in `package.name = 1`, by the module's path. */
  private readonly assignedFromOutside = new Map<string, Set<string>>();
  private readonly unknownNames = new Map<string, boolean>();
  private readonly shadowingNames = new Map<string, ReadonlySet<string>>();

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

  /** Whether the file's own statements tell when the name is bound. */
  isPredictable(file: ScannedFile, name: string): boolean {
    // The import system binds names such as `__doc__` before the first statement.
    if (/^__(?:name|doc|file|path|package|spec|loader)__$/.test(name)) return false;
    if (this.assignedFromOutside.get(file.path)?.has(name)) return false;
    return !this.readActions(file).globalNames.has(name) && !this.hasUnknownNames(file);
  }

  /** Whether the package binds this name to something other than its submodule, as `from .app import app` does. */
  shadowsSubmodule(parent: Module, name: string): boolean {
    const file = this.getFile(parent);
    if (!file) return false;
    const names = getOrCreate(this.shadowingNames, file.path, () => {
      const actions = listBindingActions(this.readActions(file).actions);
      return new Set(
        actions.flatMap((action) =>
          action.kind === 'bind' ? [action.name] : this.listForeignNames(file, action),
        ),
      );
    });
    return names.has(name);
  }

  /** Lists the names that an import in a package's `__init__.py` binds, except for the package's own submodules. */
  private listForeignNames(file: ScannedFile, action: ImportAction): string[] {
    const { status, modules } = this.project.resolver.resolve(file, action.clause);
    const isFromItself = status === 'found' && modules.at(-1)?.file === file.path;
    if (!isFromItself || !action.clause.names) return listBoundNames(action);
    return action.clause.names.flatMap(({ name, alias = name }) => (alias === name ? [] : [alias]));
  }

  /** Whether the file is dynamic, or takes all names from a module that is dynamic or not planned. */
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
      .map((clause) => this.project.resolver.resolve(file, clause))
      .map(({ status, modules }) => (status === 'found' ? this.getFile(modules.at(-1)) : undefined));
  }
}
