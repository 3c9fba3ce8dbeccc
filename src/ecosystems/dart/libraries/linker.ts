// Resolves each library's directives for one platform.
import { baseName, isInside, relativePath } from '../../../common/paths.js';
import type { Edge, ForeignModule } from '../../../model/graph.js';
import type { Project } from '../pub/project.js';
import type { Library, Sources } from './libraries.js';
import { resolveUri } from './uris.js';

/** A URI where it is written. */
export interface Mention {
  readonly uri: string;
  readonly line: number;
}

export interface LinkedLibrary extends Library {
  /** Its path from the project's root. Edges go to such names. */
  readonly name: string;
  readonly edges: Edge[];
  /** Declared, whether or not they exist. */
  readonly parts: string[];
  /** Its uses of `dart:` libraries that the platform lacks. */
  readonly unsupported: Mention[];
}

/** `user.g.dart`, `api.pb.dart`. */
const GENERATED = /.\.\w+\.dart$/;
const NOT_A_LIBRARY = {
  part: 'is a part. Import the library that owns it.',
  internal: 'uses a private "dart:_" library, so it cannot be built. Remove that use.',
} as const;

export class Linker {
  readonly foreign = new Map<string, ForeignModule>();
  /** Files that are imported and exist, but are in no unit. */
  readonly loose = new Set<string>();
  private readonly unknownPackages = new Set<string>();

  constructor(
    private readonly project: Project,
    private readonly sources: Sources,
    private readonly sdk: ReadonlySet<string>,
  ) {}

  link(library: Library): LinkedLibrary {
    const name = relativePath(this.project.root, library.path);
    const linked: LinkedLibrary = { ...library, name, edges: [], parts: [], unsupported: [] };
    for (const directive of library.directives) {
      const { uri, line } = directive.branches.find((branch) => this.sdk.has(branch.library)) ?? directive;
      if (uri === undefined) continue;
      if (directive.kind === 'part') this.addPart(linked, { uri, line });
      else this.addImport(linked, { uri, line });
    }
    return linked;
  }

  private addPart(library: LinkedLibrary, mention: Mention): void {
    const { project } = this;
    const target = resolveUri(mention.uri, library.path, library.owner, project);
    if (target.kind === 'outside') this.addForeign(library, mention, target.package);
    else if (target.kind === 'file' && isInside(project.root, target.path)) {
      library.parts.push(target.path);
      if (!project.snapshot.isFile(target.path)) this.noteMissing(library, mention, 'has the part');
    } else
      this.warn(
        library,
        mention,
        'part-outside-project',
        'has the part',
        'is outside the project. Move it inside.',
      );
  }

  private addImport(library: LinkedLibrary, mention: Mention): void {
    const target = resolveUri(mention.uri, library.path, library.owner, this.project);
    if (target.kind === 'file') this.addEdge(library, mention, target.path);
    else if (target.kind === 'outside') this.addForeign(library, mention, target.package);
    else if (target.kind === 'nowhere') this.noteMissing(library, mention, 'imports');
    else if (target.kind === 'sdk' && !this.sdk.has(target.library)) library.unsupported.push(mention);
  }

  private addEdge(library: LinkedLibrary, mention: Mention, path: string): void {
    const { root, snapshot } = this.project;
    const other = this.sources.others.get(path);
    if (this.sources.libraries.has(path))
      library.edges.push({
        to: relativePath(root, path),
        kind: 'load',
        path: library.path,
        span: { line: mention.line },
      });
    else if (!snapshot.isFile(path)) this.noteMissing(library, mention, 'imports');
    else this.loose.add(path);
    if (other) this.warn(library, mention, 'not-a-library', 'imports', NOT_A_LIBRARY[other]);
  }

  private addForeign({ owner, path }: Library, { uri, line }: Mention, name: string): void {
    this.foreign.set(uri, { name: uri, package: name });
    const key = `${owner.folder}\0${name}`;
    if (owner.dependencies.has(name) || this.unknownPackages.has(key)) return;
    const resolutions = [this.project.resolutionOf(owner), this.project.resolution].filter(
      (found) => !!found,
    );
    const isLacking = resolutions.every(
      ({ locked, installed, isWhole }) => isWhole && !locked.has(name) && !installed.has(name),
    );
    if (resolutions.length === 0 || !isLacking || owner.file.fault) return;
    this.unknownPackages.add(key);
    const pubspec = relativePath(this.project.root, owner.file.path);
    const message = `The package "${name}" is imported, but pub has not resolved it. Add it to ${pubspec}.`;
    this.project.problems.push({ severity: 'warning', code: 'unknown-package', message, path, line });
  }

  /** Generated files are often uncommitted. */
  private noteMissing(library: LinkedLibrary, mention: Mention, verb: string): void {
    if (GENERATED.test(baseName(mention.uri))) return;
    this.warn(library, mention, 'file-not-found', verb, 'does not exist. Correct the URI or add the file.');
  }

  private warn(
    { name, path }: LinkedLibrary,
    { uri, line }: Mention,
    code: string,
    verb: string,
    fault: string,
  ): void {
    const message = `${name} ${verb} "${uri}", which ${fault}`;
    this.project.problems.push({ severity: 'warning', code, message, path, line });
  }
}
