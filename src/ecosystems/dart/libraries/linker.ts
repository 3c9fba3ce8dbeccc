// Resolves each library's imports, exports and parts for one platform.
import { isInside, relativePath } from '../../../common/paths.js';
import type { Edge, ForeignModule } from '../../../model/graph.js';
import { findOwningPackage } from '../pub/packages.js';
import type { Project } from '../pub/project.js';
import type { Pubspec } from '../pub/pubspec.js';
import { GeneratedFiles, isSyntheticPackage } from './generated-files.js';
import type { Library, Sources } from './libraries.js';
import { resolveUri } from './uris.js';

/** A URI and the line on which it is written. */
export interface UriReference {
  readonly uri: string;
  readonly line: number;
}

export interface LinkedLibrary extends Library {
  /** Its path from the project's root. Edges point to these names. */
  readonly name: string;
  readonly edges: Edge[];
  /** The parts that it declares, whether or not they exist. */
  readonly parts: string[];
  /** Its imports of `dart:` libraries that the platform does not support. */
  readonly unsupportedImports: UriReference[];
}

const WHY_NOT_A_LIBRARY = {
  part: 'is a part. Import the library that owns it.',
  internal: 'uses a private "dart:_" library, so it cannot be built. Remove that use.',
} as const;
const DOES_NOT_EXIST =
  'does not exist. Correct the URI or add the file. If a tool generates it, list it in .gitignore.';

export class Linker {
  readonly foreignModules = new Map<string, ForeignModule>();
  /** Files that exist and are imported, but belong to no unit. */
  readonly importedNonUnits = new Set<string>();
  readonly importCounts = { resolved: 0, unresolved: 0 };
  private readonly checkedPackages = new Set<string>();
  private readonly generatedFiles: GeneratedFiles;
  private readonly packageNames: ReadonlySet<string>;

  constructor(
    private readonly project: Project,
    private readonly sources: Sources,
    private readonly sdkLibraries: ReadonlySet<string>,
  ) {
    this.generatedFiles = new GeneratedFiles(project.snapshot);
    this.packageNames = new Set([...project.byFolder.values()].map(({ name }) => name));
  }

  link(library: Library): LinkedLibrary {
    const name = relativePath(this.project.root, library.path);
    const linked: LinkedLibrary = { ...library, name, edges: [], parts: [], unsupportedImports: [] };
    for (const directive of library.directives) {
      const { uri, line } =
        directive.branches.find((branch) => this.sdkLibraries.has(branch.library)) ?? directive;
      if (uri === undefined) continue;
      if (directive.kind === 'part') this.addPart(linked, { uri, line });
      else this.addImport(linked, { uri, line });
    }
    return linked;
  }

  private addPart(library: LinkedLibrary, reference: UriReference): void {
    const { project } = this;
    const target = resolveUri(reference.uri, library.path, library.owner, project.resolver);
    const description = `has the part "${reference.uri}"`;
    if (target.kind === 'external') {
      this.addExternal(library, reference, target.package);
    } else if (target.kind === 'file' && isInside(project.root, target.path)) {
      library.parts.push(target.path);
      if (project.snapshot.isFile(target.path) || this.isGenerated(target.path)) return;
      this.warn(library, reference, 'file-not-found', `${description}, which ${DOES_NOT_EXIST}`);
    } else {
      this.warn(
        library,
        reference,
        'part-outside-project',
        `${description}, which is outside the project. Move it inside.`,
      );
    }
  }

  private addImport(library: LinkedLibrary, reference: UriReference): void {
    const target = resolveUri(reference.uri, library.path, library.owner, this.project.resolver);
    if (target.kind === 'file') this.addFileImport(library, reference, target.path);
    else if (target.kind === 'external') this.addExternal(library, reference, target.package);
    else if (target.kind === 'invalid') this.reportMissingImport(library, reference);
    else if (target.kind === 'sdk' && !this.isSupported(target.library))
      library.unsupportedImports.push(reference);
  }

  /** Only the SDK's own packages get here with a private library, and no condition can test for one. */
  private isSupported(sdkLibrary: string): boolean {
    return this.sdkLibraries.has(sdkLibrary) || sdkLibrary.startsWith('_');
  }

  private addFileImport(library: LinkedLibrary, reference: UriReference, path: string): void {
    const { root, snapshot } = this.project;
    if (this.sources.libraries.has(path)) {
      const span = { line: reference.line };
      library.edges.push({ to: relativePath(root, path), kind: 'load', path: library.path, span });
      this.importCounts.resolved++;
    } else if (snapshot.isFile(path)) {
      this.importedNonUnits.add(path);
      this.importCounts.resolved++;
      const kind = this.sources.nonLibraries.get(path);
      if (kind)
        this.warn(
          library,
          reference,
          'not-a-library',
          `imports "${reference.uri}", which ${WHY_NOT_A_LIBRARY[kind]}`,
        );
    } else if (!this.isGenerated(path)) {
      this.reportMissingImport(library, reference);
    }
  }

  private addExternal({ owner, path }: Library, { uri, line }: UriReference, name: string): void {
    this.foreignModules.set(uri, { name: uri, package: name });
    const key = `${owner.folder}\0${name}`;
    if (this.checkedPackages.has(key)) return;
    this.checkedPackages.add(key);
    if (!this.isUnknownPackage(owner, name)) return;
    const pubspec = relativePath(this.project.root, owner.file.path);
    const message = `The package "${name}" is imported, but it is not a dependency. Add it to ${pubspec}.`;
    this.project.problems.push({ severity: 'warning', code: 'unknown-package', message, path, line });
  }

  private isUnknownPackage(importer: Pubspec, name: string): boolean {
    if (importer.dependencies.has(name) || importer.file.error || isSyntheticPackage(name, importer))
      return false;
    const resolutions = [
      this.project.findResolution(importer),
      this.project.findGroupResolution(importer),
    ].filter((resolution) => resolution !== undefined);
    // Without a lock file, the package may be a dependency's dependency. If the project has one of that name, though,
    // an edge may be missing.
    if (resolutions.length === 0) return this.packageNames.has(name);
    return resolutions.every(
      ({ locked, installed, isComplete }) => isComplete && !locked.has(name) && !installed.has(name),
    );
  }

  private isGenerated(path: string): boolean {
    return this.generatedFiles.includes(path, findOwningPackage(this.project.byFolder, path));
  }

  private reportMissingImport(library: LinkedLibrary, reference: UriReference): void {
    this.importCounts.unresolved++;
    this.warn(library, reference, 'file-not-found', `imports "${reference.uri}", which ${DOES_NOT_EXIST}`);
  }

  /** The message is the library's name followed by `statement`. */
  private warn({ name, path }: LinkedLibrary, { line }: UriReference, code: string, statement: string): void {
    this.project.problems.push({ severity: 'warning', code, message: `${name} ${statement}`, path, line });
  }
}
