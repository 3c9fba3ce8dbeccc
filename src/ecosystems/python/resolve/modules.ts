// Finds one name in a list of folders, as Python's import system does.
import { getOrCreate } from '../../../common/collections.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import { PACKAGE_FILE } from '../file-kinds.js';
import type { Folder } from './folders.js';

export interface Module {
  /** Its `.py` or `.pyi` file. A namespace package and a Cython module have none. */
  readonly file: string | undefined;
  /** Where its submodules are. This is empty unless it is a package. */
  readonly folders: readonly Folder[];
  /** The submodules that have been looked up, with `undefined` for those that do not exist. */
  readonly submodules: Map<string, Module | undefined>;
}

export interface Resolution {
  /**
   * - `found`: the last of `modules` is the imported one.
   * - `missing`: the last of `modules`, if there is one, lacks the next part of the name.
   * - `ambiguous`: several subprojects have the name's first part, and `modules` lists what each has.
   * - `external`, `standard`: the name is not the repository's.
   */
  readonly status: 'found' | 'missing' | 'ambiguous' | 'external' | 'standard';
  /** One module for each part of the name. A relative import has the package of its dots before them. */
  readonly modules: readonly Module[];
}

export function isNamespacePackage({ file, folders }: Module): boolean {
  return file === undefined && folders.length > 0;
}

export class ModuleFinder {
  private readonly packages = new Map<Folder, Module>();

  constructor(private readonly snapshot: Snapshot) {}

  find(name: string, searched: readonly Folder[]): Module | undefined {
    const portions = [...new Set(searched.flatMap((folder) => folder.subfolders.get(name) ?? []))];
    for (const folder of searched) {
      const subfolder = folder.subfolders.get(name);
      const packageFile = subfolder?.files.get(PACKAGE_FILE);
      if (subfolder && packageFile !== undefined) {
        if (portions.length === 1 || !this.extendsItsPath(packageFile)) return this.getPackage(subfolder);
        return createModule(packageFile, [...new Set([subfolder, ...portions])]);
      }
      const file = folder.files.get(`${name}.py`);
      if (file !== undefined) return createModule(file, []);
    }
    for (const folder of searched) {
      const subfolder = folder.subfolders.get(name);
      if (subfolder?.files.has('__init__.pyi')) return this.getPackage(subfolder);
      const stub = folder.files.get(`${name}.pyi`);
      if (stub !== undefined || folder.files.has(`${name}.pyx`)) return createModule(stub, []);
    }
    if (portions.length === 1) return this.getPackage(portions[0] as Folder);
    return portions.length > 0 ? createModule(undefined, portions) : undefined;
  }

  findSubmodule(parent: Module, name: string): Module | undefined {
    if (parent.folders.length === 0) return undefined;
    const known = parent.submodules.get(name);
    if (known !== undefined || parent.submodules.has(name)) return known;
    const found = this.find(name, parent.folders);
    parent.submodules.set(name, found);
    return found;
  }

  /** Returns the package that consists of this one folder. */
  getPackage(folder: Folder): Module {
    return getOrCreate(this.packages, folder, () =>
      createModule(folder.files.get(PACKAGE_FILE) ?? folder.files.get('__init__.pyi'), [folder]),
    );
  }

  /** Before namespace packages, this was how an `__init__.py` joined the other folders of its name. */
  extendsItsPath(packageFile: string): boolean {
    return this.snapshot.once('python-extends-path', packageFile, () =>
      /extend_path|declare_namespace/.test(this.snapshot.read(packageFile) ?? ''),
    );
  }
}

function createModule(file: string | undefined, folders: readonly Folder[]): Module {
  return { file, folders, submodules: new Map() };
}
