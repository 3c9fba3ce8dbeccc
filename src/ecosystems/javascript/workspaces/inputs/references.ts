// Finds what one file refers to: by an import, by a tsconfig setting, or by a path that is written in its text.

import { getOrCreate } from '../../../../common/collections.js';
import { baseName, isInside, joinPath, leavesRoot, parentFolder } from '../../../../common/paths.js';
import type { Snapshot } from '../../../../snapshot/snapshot.js';
import type { SourceAccess } from '../../../shared/ecosystem.js';
import { isSource } from '../../modules/file-kinds.js';
import type { ImportReader, ResolvedImport } from '../../modules/import-reader.js';
import { splitPackageName } from '../../modules/packages/specifiers.js';
import { MANIFEST, readManifest } from '../../npm/manifest.js';
import { DEPENDENCY_FIELDS } from '../dependencies.js';
import type { Package } from '../packages.js';
import { type FileSummary, hasSummary, summarizeFile } from './file-summary.js';
import type { PathLookup } from './path-lookup.js';
import { findWrittenPaths, type WrittenPath } from './written-paths.js';

export interface References {
  /** The listed files that it imports. */
  readonly imported: string[];
  /** The listed files that its text names one by one. */
  readonly named: string[];
  /** The listed files in the folders that its text names, and those that its globs match. */
  readonly inFolders: string[];
  /** The tsconfig files that apply to it. These need no further search, because each chain is complete. */
  readonly tsconfigs: string[];
  /** The paths that it loads and that git does not list, such as build output or `.env`. */
  readonly unlisted: string[];
  /** The packages that it imports by name, or whose build output it imports. */
  readonly importedPackages: Package[];
  /** The packages whose build output its text names, and those that a tsconfig refers to. */
  readonly namedPackages: Package[];
}

const IMPLIED_ENDINGS = [
  '.js',
  '.jsx',
  '.ts',
  '.tsx',
  '.d.ts',
  '.json',
  '/index.js',
  '/index.ts',
  '/index.d.ts',
];
const TSCONFIG = /^[tj]sconfig.*\.json$/;
const TEST_FILE = /(?:^|\/)(?:_*tests?_*|_*fixtures?_*|_*mocks_*|e2e|spec)\/|[.-](?:test|spec|stories)\.\w+$/;

export function isTestFile(path: string): boolean {
  return TEST_FILE.test(path);
}

export class ReferenceFinder {
  private readonly referencesByPath = new Map<string, Promise<References>>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly workspaceFolder: string,
    private readonly lookup: PathLookup,
    private readonly reader: ImportReader,
    private readonly sources: SourceAccess,
  ) {}

  findReferences(path: string): Promise<References> {
    return getOrCreate(this.referencesByPath, path, () => this.readReferences(path));
  }

  private async readReferences(path: string): Promise<References> {
    const found: References = {
      imported: [],
      named: [],
      inFolders: [],
      tsconfigs: [],
      unlisted: [],
      importedPackages: [],
      namedPackages: [],
    };
    const name = baseName(path);
    if (this.snapshot.source.listed.get(path) === 'link') {
      const target = this.snapshot.realPath(path);
      if (target !== undefined && this.snapshot.isListed(target)) found.imported.push(target);
    } else if (isSource(path)) {
      const summary = await this.summarize(path);
      const imports = await this.reader.resolveImports(path, summary.imports);
      for (const resolved of imports) this.addImport(found, path, resolved);
      const specifiers = new Set(imports.map(({ specifier }) => specifier));
      this.addWrittenPaths(
        found,
        path,
        summary.writtenPaths.filter(({ text }) => !specifiers.has(text)),
      );
      found.tsconfigs.push(...this.reader.findTsconfigChain(path));
    } else if (TSCONFIG.test(name)) {
      this.addTsconfig(found, path);
    } else if (name === MANIFEST) {
      this.addWrittenPaths(found, path, findWrittenPaths(path, this.readManifestSettings(path)));
    } else if (hasSummary(path)) {
      this.addWrittenPaths(found, path, (await this.summarize(path)).writtenPaths);
    }
    return found;
  }

  private addImport(found: References, path: string, { specifier, target, isAliased }: ResolvedImport): void {
    if (/^\.\.?(?:\/|$)/.test(specifier)) {
      this.addRelativeImport(found, joinPath(parentFolder(path), specifier), target);
      return;
    }
    const [name, subpath] = splitPackageName(specifier);
    const packageFolder = isAliased && target ? undefined : this.reader.findPackageFolder(path, name);
    const member = packageFolder === undefined ? undefined : this.lookup.findOwner(packageFolder);
    if (member === undefined || member.manifest.folder !== packageFolder) {
      if (target !== undefined) found.imported.push(target);
      return;
    }
    found.importedPackages.push(member);
    // An import such as `lib/src/util.js` loads a source directly, whatever the package's entry points are.
    const isDeepImport = subpath !== '.' && isSameFile(joinPath(packageFolder, subpath), target);
    if (isDeepImport) found.imported.push(target as string);
  }

  private addRelativeImport(found: References, written: string, target: string | undefined): void {
    const owner = this.lookup.findOwner(written);
    if (owner?.manifest.folder === written) found.importedPackages.push(owner);
    if (isSameFile(written, target)) {
      found.imported.push(target as string);
      return;
    }
    // The path is missing or is build output, which the resolver replaces with the source that it is built from.
    found.unlisted.push(written);
    if (owner) found.importedPackages.push(owner);
    else if (target !== undefined) found.imported.push(target);
    if (!owner) found.unlisted.push(...listSpellings(written));
  }

  private addTsconfig(found: References, path: string): void {
    const { chain, references, included } = this.reader.readTsconfig(path);
    const packageFolder = this.findPackageFolder(path);
    found.tsconfigs.push(...chain);
    for (const reference of references) {
      const owner = this.lookup.findOwner(reference);
      if (owner) found.namedPackages.push(owner);
      else found.inFolders.push(...this.lookup.findFolderContents(parentFolder(reference), packageFolder));
    }
    for (const glob of included) {
      // A package often inherits a list that covers the whole repository, and then compiles only its own part.
      const literalStart = glob.replace(/\/?[^/]*[*?].*/, '');
      if (!isInside(literalStart, packageFolder)) this.addPath(found, glob, packageFolder);
    }
  }

  private addWrittenPaths(found: References, path: string, writtenPaths: readonly WrittenPath[]): void {
    const folder = parentFolder(path);
    const packageFolder = this.findPackageFolder(path);
    // A script often keeps a folder above it in a variable, and joins other paths to that.
    const foldersAbove = writtenPaths
      .filter(({ kind }) => kind === 'relative')
      .map(({ text }) => joinPath(folder, text))
      .filter((candidate) => isInside(candidate, packageFolder));
    // Tests are full of made-up paths, which must not be mistaken for neighbouring packages.
    const startFolders: Record<WrittenPath['kind'], readonly string[]> = {
      relative: isTestFile(path) ? [folder] : [folder, packageFolder],
      module: [folder],
      joined: [folder, ...new Set(foldersAbove)],
      root: [this.workspaceFolder],
      package: [],
    };
    for (const { text, kind } of writtenPaths) {
      if (kind === 'package') this.addPathInPackage(found, path, text);
      const isFound = startFolders[kind].some((start) =>
        this.addPath(found, joinPath(start, text), packageFolder),
      );
      if (!isFound && kind === 'relative')
        found.named.push(...this.lookup.findFiles(joinPath(packageFolder, text)));
    }
  }

  /** Returns true when the path names something that the file may read. */
  private addPath(found: References, path: string, packageFolder: string): boolean {
    if (leavesRoot(path) || path.includes('node_modules')) return false;
    if (isInside(path, packageFolder)) return true;
    const contents = this.lookup.findFolderContents(path, packageFolder);
    const files = contents.length > 0 ? [] : this.lookup.findFiles(path);
    for (const file of contents) found.inFolders.push(file);
    found.named.push(...files);
    if (contents.length > 0 || files.length > 0) return true;
    const owner = this.lookup.findOwner(path);
    if (/^\.env(?:\.[\w.-]+)?$/.test(baseName(path)) || this.lookup.isInSubmodule(path)) {
      found.unlisted.push(path);
    } else if (owner && !isInside(owner.manifest.folder, packageFolder)) {
      found.namedPackages.push(owner);
    }
    return false;
  }

  private addPathInPackage(found: References, path: string, text: string): void {
    const [name, subpath] = splitPackageName(text);
    const packageFolder = this.reader.findPackageFolder(path, name);
    if (packageFolder !== undefined)
      found.named.push(...this.lookup.findFiles(joinPath(packageFolder, subpath)));
  }

  private summarize(path: string): Promise<FileSummary> {
    this.sources.beforeRead(path);
    return summarizeFile(this.sources.snapshot, path);
  }

  /** The dependencies of a manifest are edges already, so only its scripts and other settings are searched. */
  private readManifestSettings(path: string): string {
    const fields: Record<string, unknown> = { ...readManifest(this.snapshot, parentFolder(path))?.fields };
    for (const field of [...DEPENDENCY_FIELDS, 'workspaces']) delete fields[field];
    return JSON.stringify(fields);
  }

  private findPackageFolder(path: string): string {
    return this.lookup.findOwner(path)?.manifest.folder ?? this.workspaceFolder;
  }
}

/** Lists the other files that an import may load, as it need not have the extension of the file on disk. */
function listSpellings(written: string): string[] {
  if (/\.[cm]?js$/.test(written)) return [written.replace(/js$/, 'ts')];
  return isSource(written) || written.endsWith('.json')
    ? []
    : IMPLIED_ENDINGS.map((ending) => written + ending);
}

/** Returns true when the target is the written path itself, give or take an extension or an index file. */
function isSameFile(written: string, target: string | undefined): boolean {
  return target?.startsWith(written.replace(/\.[cm]?jsx?$/, '')) === true;
}
