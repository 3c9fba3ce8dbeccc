// Indexes the modules of a tree, and which of them can import each other from disk.
import { getOrCreate } from '../../../common/collections.js';
import { childPath, foldersUpFrom, isInside, parentFolder, relativePath } from '../../../common/paths.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import { type Directive, findDirectives, type ModuleFile, readModuleFile } from './module-file.js';

export interface Module {
  readonly folder: string;
  /** The path of its `module` line. It is '' when that line is missing. */
  readonly importPath: string;
  readonly file: ModuleFile;
  /** The go.work that lists this module, if the nearest one does. */
  readonly work: ModuleFile | undefined;
}

/** A module that imports starting with `importPath` are read from. An external module has no `module`. */
export interface Provider {
  readonly importPath: string;
  readonly module: Module | undefined;
}

export class Modules {
  private readonly byFolder = new Map<string, Module | undefined>();
  private readonly providers = new Map<ModuleFile, readonly Provider[]>();

  constructor(readonly snapshot: Snapshot) {}

  /** Returns the module whose go.mod is in exactly this folder. */
  findAt(folder: string): Module | undefined {
    return getOrCreate(this.byFolder, folder, () => {
      const path = childPath(folder, 'go.mod');
      if (!this.snapshot.isFile(path)) return undefined;
      const file = readModuleFile(this.snapshot, path);
      const importPath = findDirectives(file, 'module')[0]?.args[0] ?? '';
      return { folder, importPath, file, work: this.findWork(folder) };
    });
  }

  /** Returns the innermost module that holds the folder. */
  findAround(folder: string): Module | undefined {
    const moduleFolder = foldersUpFrom(folder).find((candidate) =>
      this.snapshot.isListed(childPath(candidate, 'go.mod')),
    );
    return moduleFolder === undefined ? undefined : this.findAt(moduleFolder);
  }

  /** Lists the modules that a build in `module` knows of, with the longest path first. */
  listProviders(module: Module): readonly Provider[] {
    return getOrCreate(this.providers, module.work ?? module.file, () => {
      const mainModules = this.listMainModules(module);
      const files = [...mainModules.map(({ file }) => file), ...(module.work ? [module.work] : [])];
      const requirements = files.flatMap((file) => findDirectives(file, 'require'));
      // A later entry wins: a replacement over a requirement, and a main module over both.
      const byPath = new Map<string, Module | undefined>(
        requirements.map(({ args }) => [args[0] as string, undefined]),
      );
      for (const file of files) {
        for (const replace of findDirectives(file, 'replace')) {
          if (!replacesRequiredVersion(replace, requirements)) continue;
          const folder = this.locateReplacement(file, replace);
          byPath.set(replace.args[0] as string, folder === undefined ? undefined : this.findAt(folder));
        }
      }
      for (const main of mainModules) byPath.set(main.importPath, main);
      return [...byPath]
        .map(([importPath, provider]) => ({ importPath, module: provider }))
        .sort((left, right) => right.importPath.length - left.importPath.length);
    });
  }

  /** Lists the modules of the go.work, or else the module alone. Only their `replace` lines count. */
  listMainModules(module: Module): Module[] {
    return module.work
      ? this.listUsedFolders(module.work).flatMap((folder) => this.findAt(folder) ?? [])
      : [module];
  }

  /** Returns the folder that a `replace` points at, or `undefined` when it points at another download. */
  locateReplacement(file: ModuleFile, { args }: Directive): string | undefined {
    const target = args[args.indexOf('=>') + 1] as string;
    return /^(?:\.\.?(?:[\\/]|$)|\/)/.test(target) ? this.locate(file, target) : undefined;
  }

  locate(file: ModuleFile, written: string): string {
    return this.snapshot.locate(parentFolder(file.path), written.replace(/\\+/g, '/'));
  }

  /** Returns the path of the nearest go.work in this folder or above it. */
  findWorkPath(folder: string): string | undefined {
    const candidates = foldersUpFrom(folder).map((candidate) => childPath(candidate, 'go.work'));
    // A go.work that git ignores is one developer's own, and CI would not see it.
    return candidates.find((path) => this.snapshot.isListed(path));
  }

  private findWork(folder: string): ModuleFile | undefined {
    const nearest = this.findWorkPath(folder);
    const candidates = nearest === undefined ? this.snapshot.filesNamed('go.work') : [nearest];
    return candidates
      .filter((path) => path === nearest || !isSkippedPath(path))
      .map((path) => readModuleFile(this.snapshot, path))
      .find((work) => work.error || this.listUsedFolders(work).includes(folder));
  }

  private listUsedFolders(work: ModuleFile): string[] {
    return findDirectives(work, 'use').map(({ args }) => this.locate(work, args[0] as string));
  }
}

/** A `replace` that names a version applies only when that version is required. */
function replacesRequiredVersion(
  { args: [path, version] }: Directive,
  requirements: readonly Directive[],
): boolean {
  return version === '=>' || requirements.some(({ args }) => args[0] === path && args[1] === version);
}

/** Tells whether `./...` skips a path, given relative to its module. A folder that is itself called `vendor` counts. */
export function isSkippedPath(localPath: string): boolean {
  return /(?:^|\/)(?:[._]|testdata(?:\/|$)|vendor\/)/.test(localPath);
}

/** Tells whether `./...` in the module skips the folder, by its name or by an `ignore` line. */
export function isSkippedFolder(module: Module, folder: string): boolean {
  const local = relativePath(module.folder, folder);
  if (isSkippedPath(local)) return true;
  return findDirectives(module.file, 'ignore').some(({ args }) => {
    const ignored = (args[0] as string).replace(/\/$/, '');
    return ignored.startsWith('./')
      ? isInside(ignored.slice(2), local)
      : `/${local}/`.includes(`/${ignored}/`);
  });
}
