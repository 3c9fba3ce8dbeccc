import { isBuiltin } from 'node:module';
import { getOrCreate } from '../../../../common/collections.js';
import { MAX_FILE_BYTES } from '../../../../common/limits.js';
import { childPath, foldersUpFrom, parentFolder } from '../../../../common/paths.js';
import { LOCK_FILES } from '../../npm/manager.js';
import { listDependencyNames, MANIFEST, type Manifest } from '../../npm/manifest.js';
import { isDeclaration } from '../file-kinds.js';
import { lookUpTargets, matchKey } from '../packages/package-map.js';
import { isPackageName, splitPackageName } from '../packages/specifiers.js';
import type { ResolutionContext } from '../resolution-context.js';
import { listSubmodules } from './generated-paths.js';

/** A runtime or a bundler's plugin supplies these: URLs, `bun:test`, `astro:content`, `virtual:x`, `~icons/x`, `uno.css`. */
const SUPPLIED = /^[a-z][\w+.-]*:|^(?:~icons|@?virtual)\/|^(?:bun|pnpapi|k6(?:\/.*)?|[\w-]+\.css)$/i;
const AMBIENT_MODULE = /\bdeclare\s+module\s+['"]([^'"*][^'"]*)['"]/g;
/** Lock files write a package as `name@version`, after one of these. */
const BEFORE_LOCKED_NAME = /[\s"']\/?$/;

/** Tells whether a specifier that leads to no file is known to be an external or a virtual module. */
export class DeclaredModules {
  private readonly lockFiles = new Map<string, Buffer | undefined>();
  private readonly namesByManifest = new Map<Manifest, ReadonlySet<string>>();
  private ambientNames: string[] | undefined;
  private dependencyNames: ReadonlySet<string> | undefined;
  private allPaths: string | undefined;
  private readonly folderNames = new Map<string, boolean>();

  constructor(private readonly resolution: ResolutionContext) {}

  /** Returns whether the specifier is built in, supplied, or a dependency of a package above `folder`. */
  isDeclared(folder: string, specifier: string): boolean {
    const manifests = this.resolution.packages.listEnclosingManifests(folder);
    return getOrCreate(this.resolution.declaredCache, `${manifests[0]?.path}\0${specifier}`, () => {
      if (SUPPLIED.test(specifier) || isBuiltin(specifier)) return true;
      const [name] = splitPackageName(specifier);
      // The types of `@scope/name` are in `@types/scope__name`.
      const names = [name, `@types/${name.replace(/^@(.*)\//, '$1__')}`];
      for (const manifest of manifests) {
        // A broken package.json has a problem of its own, and may declare anything.
        if (manifest.error || names.some((key) => this.listDeclaredNames(manifest).has(key))) return true;
      }
      if (specifier[0] !== '#') return this.isLocked(manifests[0]?.folder ?? folder, name);
      const targets = lookUpTargets(
        manifests[0]?.fields.imports,
        specifier,
        new Set(['node', 'import', 'require']),
      );
      return targets.some((target) => !target.startsWith('./'));
    });
  }

  /** Projects describe a virtual module with `declare module 'name'`. A pattern such as `*.svg` does not count. */
  isAmbient(specifier: string): boolean {
    const { snapshot } = this.resolution;
    this.ambientNames ??= snapshot.files
      .filter(isDeclaration)
      .flatMap((path) => [...(snapshot.read(path) ?? '').matchAll(AMBIENT_MODULE)])
      .map(([, name]) => name as string);
    return matchKey(this.ambientNames, specifier, 'first') !== undefined;
  }

  /** A submodule in a folder such as `libs/@scope/name` is installed as that package. */
  isSubmodule(specifier: string): boolean {
    const [name] = splitPackageName(specifier);
    return (
      name[0] === '@' && listSubmodules(this.resolution.snapshot).some((path) => path.endsWith(`/${name}`))
    );
  }

  /** A package of a Meteor app declares its npm dependencies in package.js. */
  isMeteorDependency(folder: string, specifier: string): boolean {
    const { snapshot } = this.resolution;
    const [name] = splitPackageName(specifier);
    return foldersUpFrom(folder).some((above) => {
      const path = childPath(above, 'package.js');
      const declarations = snapshot.isListed(path)
        ? /Npm\.depends\(\s*\{([^}]*)/.exec(snapshot.read(path) ?? '')
        : null;
      return declarations?.[1]?.split(/[\s'":,]+/).includes(name) === true;
    });
  }

  /** `components/button` is a valid package path, but if a folder has that name it may well be an unknown alias. */
  looksLikePackage(specifier: string): boolean {
    // Searching one text for a few names is faster than splitting every path.
    this.allPaths ??= `/${this.resolution.snapshot.files.join('\0/')}`;
    const [firstSegment] = specifier.replace(/^@/, '').split('/', 1) as [string];
    const isFolder = getOrCreate(this.folderNames, firstSegment, () =>
      (this.allPaths as string).includes(`/${firstSegment}/`),
    );
    return isPackageName(splitPackageName(specifier)[0]) && !isFolder;
  }

  /**
   * Many projects import a dependency of a dependency. The lock file shows that it is external, so nothing is missing
   * from the graph. Names such as `config` are also common aliases, so the import is still reported if a folder has
   * that name and no package of the repository declares it.
   */
  private isLocked(folder: string, name: string): boolean {
    if (!isPackageName(name)) return false;
    if (name[0] !== '@' && !this.looksLikePackage(name) && !this.isDeclaredAnywhere(name)) return false;
    return foldersUpFrom(folder)
      .flatMap((above) =>
        Object.values(LOCK_FILES)
          .flat()
          .map((file) => childPath(above, file)),
      )
      .some((path) => {
        const lock = this.readLockFile(path);
        return lock !== undefined && mentionsPackage(lock, name);
      });
  }

  private listDeclaredNames(manifest: Manifest): ReadonlySet<string> {
    return getOrCreate(this.namesByManifest, manifest, () => new Set(listDependencyNames(manifest.fields)));
  }

  private isDeclaredAnywhere(name: string): boolean {
    const { snapshot, packages } = this.resolution;
    this.dependencyNames ??= new Set(
      snapshot
        .filesNamed(MANIFEST)
        .flatMap((path) => listDependencyNames(packages.readManifestIn(parentFolder(path))?.fields)),
    );
    return this.dependencyNames.has(name);
  }

  /** The bytes are searched as they are, because parsing a lock file can take longer than the whole plan. */
  private readLockFile(path: string): Buffer | undefined {
    const { snapshot } = this.resolution;
    return getOrCreate(this.lockFiles, path, () =>
      snapshot.isListed(path) && snapshot.size(path) <= MAX_FILE_BYTES ? snapshot.bytes(path) : undefined,
    );
  }
}

function mentionsPackage(lock: Buffer, name: string): boolean {
  let offset = lock.indexOf(`${name}@`);
  while (offset !== -1) {
    if (BEFORE_LOCKED_NAME.test(lock.toString('latin1', Math.max(0, offset - 2), offset))) return true;
    offset = lock.indexOf(`${name}@`, offset + 1);
  }
  return lock.includes(`node_modules/${name}"`);
}
