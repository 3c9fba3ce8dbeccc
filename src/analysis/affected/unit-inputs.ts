// This module decides which files a unit reads. `diff` and `matrix` ask it about each changed file, and `run` asks
// it about every file, so they cannot disagree.

import { addTo, getOrCreate } from '../../common/collections.js';
import { isDocumentation } from '../../common/documentation.js';
import { fileExtension, foldersUpFrom, isInside, parentFolder } from '../../common/paths.js';
import type { Unit } from '../../model/graph.js';
import type { ProjectScan } from '../../model/scanned-inputs.js';
import type { Plan } from '../plan/plan.js';

/** A unit that reads a file, either as one of its own sources or as another input. */
export interface Reader {
  readonly unit: string;
  readonly kind: 'source' | 'input';
}

export interface UnitInputsOptions {
  /** The folder that the user asked about. */
  readonly scope: string;
  /** Returns true for a file that the `exclude` setting leaves out of the plan. */
  isExcluded(path: string): boolean;
  /** What a scan of the units' files found, for an ecosystem that scans them. */
  readonly scan?: ProjectScan | undefined;
  /** When set, only these paths will be asked about, which saves indexing all the others. */
  readonly onlyPaths?: ReadonlySet<string> | undefined;
}

export class UnitInputs {
  private readonly declaredReaders = new Map<string, Reader[]>();
  private readonly scannedReaders = new Map<string, Reader[]>();
  private readonly ownersByFolder = new Map<string, Reader[]>();
  private readonly innermostOwners = new Map<string, readonly Reader[]>();
  private sourceExtensions: ReadonlySet<string> | undefined;

  constructor(
    private readonly plan: Plan,
    private readonly options: UnitInputsOptions,
  ) {
    plan.units.forEach((unit) => {
      this.addUnit(unit);
    });
  }

  /** Returns the units that are known to read this file. The file need not exist. */
  findReaders(path: string): readonly Reader[] {
    const scanned = this.scannedReaders.get(path);
    const declared = this.findDeclaredReaders(path);
    return scanned ? declared.concat(scanned) : declared;
  }

  /** Returns the units with a file in a folder that git reports as one path: a submodule or a link. */
  findReadersInFolder(folder: string): string[] {
    const isInFolder = (path: string): boolean => isInside(folder, path);
    const readers: string[] = [];
    for (const { name, path, sources, inputs = [] } of this.plan.units.values()) {
      const scanned = this.options.scan?.get(name)?.files ?? [];
      if ([path, ...sources, ...inputs, ...scanned].some(isInFolder)) readers.push(name);
    }
    return readers;
  }

  /**
   * Returns true when the file belongs to no unit and nothing rules out that a build reads it. Such a file counts
   * for every unit. A scan does not change this, because it can miss readers.
   */
  mayBeReadByAnyUnit(path: string): boolean {
    if (this.findDeclaredReaders(path).length > 0 || isDocumentation(path, this.plan)) return false;
    if (!isInside(this.plan.folder, path) && isOutOfScope(path, this.options.scope)) return false;
    // An import of an excluded file leaves no edge, so that file may well be in use.
    return this.options.isExcluded(path) || !this.isUnimportedSource(path);
  }

  private addUnit({ name, path, sources, inputs = [], folder, sharesFolder }: Unit): void {
    this.addReader(
      this.declaredReaders,
      sources.includes(path) ? sources : [path, ...sources],
      name,
      'source',
    );
    this.addReader(this.declaredReaders, inputs, name, 'input');
    this.addReader(this.scannedReaders, this.options.scan?.get(name)?.files ?? [], name, 'input');
    // A unit at the project's root does not own the loose files there, since a shared script may serve every unit.
    if (folder !== undefined && folder !== this.plan.folder && !sharesFolder)
      addTo(this.ownersByFolder, folder, { unit: name, kind: 'source' });
  }

  private addReader(
    readers: Map<string, Reader[]>,
    paths: readonly string[],
    unit: string,
    kind: Reader['kind'],
  ): void {
    const { onlyPaths } = this.options;
    for (let index = 0; index < paths.length; index++) {
      const path = paths[index] as string;
      if (!onlyPaths || onlyPaths.has(path)) addTo(readers, path, { unit, kind });
    }
  }

  private findDeclaredReaders(path: string): readonly Reader[] {
    const named = this.declaredReaders.get(path);
    // A package's folder is itself a path to git when it is a submodule.
    const owners = this.ownersByFolder.get(path) ?? this.findOwners(parentFolder(path));
    return named ? named.concat(owners) : owners;
  }

  /** When packages are nested, the innermost one owns the file. */
  private findOwners(folder: string): readonly Reader[] {
    return getOrCreate(this.innermostOwners, folder, () => {
      const packageFolder = foldersUpFrom(folder).find((candidate) => this.ownersByFolder.has(candidate));
      return packageFolder === undefined ? [] : (this.ownersByFolder.get(packageFolder) ?? []);
    });
  }

  /** Returns true for a file that would be a module of the plan if anything imported it. */
  private isUnimportedSource(path: string): boolean {
    const { grain, sourceFolders, folder, units } = this.plan;
    if (grain !== 'file') return false;
    if (!sourceFolders.some((sourceFolder) => sourceFolder !== folder && isInside(sourceFolder, path)))
      return false;
    this.sourceExtensions ??= new Set([...units.values()].map((unit) => fileExtension(unit.path)));
    return this.sourceExtensions.has(fileExtension(path));
  }
}

/** Files in the scope, files directly in a folder above it, and the CI set-up can all take part in a build. */
function isOutOfScope(path: string, scope: string): boolean {
  return !isInside(scope, path) && !isInside(parentFolder(path), scope) && !isInside('.github', path);
}
