// Turns resolved imports into edges.
import { baseName, isInside, leavesRoot, relativePath } from '../../common/paths.js';
import type { Edge, EdgeKind, Span } from '../../model/graph.js';
import { isStub, isTestFile, PACKAGE_FILE } from './file-kinds.js';
import { findNearestFile, type SourceFile } from './resolve/folders.js';
import type { Module, ModuleFinder, Resolution } from './resolve/modules.js';
import type { Import } from './syntax/file-imports.js';
import type { ImportClause } from './syntax/import-statement.js';

/** How an import reaches a file: it enters that package on the way, imports the module, or takes names from it. */
type Use = 'enters' | 'imports' | 'takes-names';

const TEST_SETUP_FILE = 'conftest.py';
const FIRST_LINE: Span = { line: 1 };

/** Collects the edges of one file. */
export class EdgeCollector {
  readonly edges: Edge[] = [];
  /** The paths of the imported files that lie outside the planned folder, and so are no units. */
  readonly outsideFiles: string[] = [];

  constructor(
    private readonly importer: SourceFile,
    private readonly finder: ModuleFinder,
    private readonly plannedFolder: string,
  ) {}

  /** `resolution` has the status `found` or `missing`. */
  addImport(statement: Import, { names }: ImportClause, { status, modules }: Resolution): void {
    const last = status === 'found' ? (modules.at(-1) as Module) : undefined;
    if (last && !names) this.addModule(statement, last, 'imports');
    else if (last && names) {
      let use: Use = 'enters';
      for (const { name } of names) {
        const submodule = this.finder.findSubmodule(last, name);
        if (submodule) this.addModule(statement, submodule, 'imports');
        else use = 'takes-names';
      }
      this.addModule(statement, last, use);
    }
    for (const module of modules) if (module !== last) this.addModule(statement, module, 'enters');
  }

  /** Adds the edges that no statement makes: to the file's package, to its stub, and from a test to its set-up. */
  addImplicitEdges(): void {
    const { path, folder } = this.importer;
    const name = baseName(path);
    this.add(
      findNearestFile(name === PACKAGE_FILE ? folder.parent : folder, PACKAGE_FILE),
      'deferred',
      FIRST_LINE,
    );
    this.add(folder.files.get(`${name}i`), 'type', FIRST_LINE);
    if (name === TEST_SETUP_FILE)
      this.add(findNearestFile(folder.parent, TEST_SETUP_FILE), 'deferred', FIRST_LINE);
    else if (isTestFile(name)) this.add(findNearestFile(folder, TEST_SETUP_FILE), 'deferred', FIRST_LINE);
  }

  private addModule({ kind, span }: Import, { file, folders }: Module, use: Use): void {
    if (file === undefined) return;
    // The importer's own packages started before it did, so only taking a name from one depends on its progress.
    const isOwnPackage = folders[0] !== undefined && isInside(folders[0].path, this.importer.path);
    if (!isOwnPackage || use === 'takes-names') this.add(file, kind, span);
    else if (use === 'imports') this.add(file, kind === 'load' ? 'deferred' : kind, span);
  }

  private add(target: string | undefined, kind: EdgeKind, span: Span): void {
    const { path } = this.importer;
    if (target === undefined || target === path) return;
    const to = relativePath(this.plannedFolder, target);
    if (leavesRoot(to)) this.outsideFiles.push(target);
    else this.edges.push({ to, kind: isStub(to) || isStub(path) ? 'type' : kind, path, span });
  }
}
