// Decides what to say of imports that lead to no file.
import { groupBy } from '../../common/collections.js';
import { sorted } from '../../common/order.js';
import { baseName, childPath, parentFolder, relativePath, showFolder } from '../../common/paths.js';
import type { Problem } from '../../model/graph.js';
import { isInTestsOrExamples, isStub, isTestDataOrTemplate, PACKAGE_FILE } from './file-kinds.js';
import type { PythonProject } from './project.js';
import { type Folder, findNearestFile, type SourceFile } from './resolve/folders.js';
import { isNamespacePackage, type Module, type Resolution } from './resolve/modules.js';
import type { Import } from './syntax/file-imports.js';
import { formatModuleName, type ImportClause } from './syntax/import-statement.js';

/** What follows a module's name in the name of a file that becomes the module, or is it once built. */
const BUILT_MODULE_SUFFIX =
  /^(?:\.py|\.(?:pyi?|pyx)\.\w+|\.(?:c|cc|cpp|cxx|rs|f90|pyf|i|ui|qrc)|\.(?:.*\.)?(?:so|pyd))?$/;
const PROTOBUF_MODULE = /_pb2(?:_grpc)?$/;
const VENDORED = /(?:^|\/)(?:_?vendor\w*|third_party)\//;

export class UnresolvedImports {
  readonly problems: Problem[] = [];
  /** The imports that should lead to a file of the repository, and do not. */
  count = 0;
  private readonly reportedNames = new Set<string>();
  private readonly builtModules: ReadonlySet<string>;
  /** The packages that are inside no other package, by name. */
  private readonly topPackages: ReadonlyMap<string, readonly Folder[]>;

  constructor(private readonly project: PythonProject) {
    const { tree, subprojects, resolver } = project;
    this.builtModules = new Set([...subprojects.values()].flatMap(({ manifest }) => manifest.builtModules));
    const packages = [...tree.listAll()].filter(
      ({ files, parent }) =>
        parent &&
        files.has(PACKAGE_FILE) &&
        !resolver.isPackage(parent) &&
        findNearestFile(parent, PACKAGE_FILE) === undefined,
    );
    this.topPackages = groupBy(packages, ({ path }) => baseName(path));
  }

  /** Reports the import if it should have led to a file, and returns the files that it may mean. */
  check(
    importer: SourceFile,
    statement: Import,
    clause: ImportClause,
    resolution: Resolution,
  ): readonly string[] {
    const name = clause.parts[0] as string;
    switch (resolution.status) {
      case 'standard':
        return [];
      case 'external':
        return this.checkExternal(importer, statement, clause);
      case 'ambiguous': {
        const files = resolution.modules.flatMap(({ file }) => file ?? []);
        const places = sorted(files).slice(0, 2).join(' and ');
        const message = `"${name}" could be several modules, such as ${places}, so it was not followed. Name the folder that holds the right one with the option "python.root=FOLDER".`;
        this.report(importer, statement, message, name);
        return resolution.modules.flatMap((module) => this.listFilesOnTheWay(module, clause));
      }
      default:
        this.checkMissing(importer, statement, clause, resolution);
        return [];
    }
  }

  private checkExternal(importer: SourceFile, statement: Import, clause: ImportClause): readonly string[] {
    const name = clause.parts[0] as string;
    if (!this.topPackages.has(name) && importer.folder.files.has(PACKAGE_FILE)) return [];
    const { context, resolver } = this.project;
    const packages = this.topPackages.get(name) ?? [];
    // A package among tests, examples or vendored code is rarely the one that other code means.
    const library = packages.find(
      ({ path }) => !isInTestsOrExamples(relativePath(context.folder, path)) && !VENDORED.test(path),
    );
    if (library && statement.kind === 'load') {
      const root = showFolder(relativePath(context.folder, parentFolder(library.path)));
      const message = `"${name}" is in no source root, so it was not followed. If it means ${library.path}, set the option "python.root=${root}".`;
      this.report(importer, statement, message, name);
    }
    const candidates = packages.map((folder) => resolver.finder.getPackage(folder));
    // A file finds its neighbours when it runs as a script, even if others import its folder as a package.
    const { folder } = importer;
    const neighbour = folder.files.has(PACKAGE_FILE)
      ? undefined
      : resolver.finder.findSubmodule(resolver.finder.getPackage(folder), name);
    if (neighbour) candidates.push(neighbour);
    return candidates.flatMap((module) => this.listFilesOnTheWay(module, clause));
  }

  private checkMissing(
    importer: SourceFile,
    statement: Import,
    clause: ImportClause,
    { status, modules }: Resolution,
  ): void {
    const parent = modules.at(-1);
    // Installed packages can add to a namespace package, and a module such as six can invent submodules.
    if (clause.level === 0 && modules.every(isNamespacePackage)) return;
    if (parent?.folders.length === 0 || (status === 'found' && parent?.file !== undefined)) return;

    const foundParts = clause.parts.slice(
      0,
      clause.level === 0 ? modules.length : Math.max(0, modules.length - 1),
    );
    const names =
      status === 'found' ? (clause.names ?? []).map(({ name }) => name) : [clause.parts[foundParts.length]];
    for (const name of names) {
      if (name === '*' || (parent && name !== undefined && this.mayExist(parent, foundParts, name))) continue;
      const written = formatModuleName({
        level: clause.level,
        parts: name === undefined ? [] : [...foundParts, name],
      });
      const message = parent
        ? `"${written}" names no file. Correct the import, or commit the file if it is not generated.`
        : `"${written}" leads above the planned folder, so it was not followed. Correct the number of dots, or plan the folder above.`;
      this.report(importer, statement, message);
    }
  }

  /** Returns whether the submodule exists, or will once the project is built or imported. */
  private mayExist(parent: Module, parentParts: readonly string[], name: string): boolean {
    const { context, resolver } = this.project;
    if (resolver.finder.findSubmodule(parent, name) || PROTOBUF_MODULE.test(name)) return true;
    const dottedName = [...parentParts, name].join('.');
    if ([...this.builtModules].some((built) => `.${built}`.endsWith(`.${dottedName}`))) return true;
    const packageText = parent.file === undefined ? '' : (context.snapshot.read(parent.file) ?? '');
    if (/__path__|sys\.modules\[|sys\.meta_path|declare_namespace/.test(packageText)) return true;
    return parent.folders.some(
      ({ path }) =>
        this.builtModules.has(childPath(path, `${name}.py`)) ||
        context.snapshot
          .namesIn(path)
          .some((entry) => entry.startsWith(name) && BUILT_MODULE_SUFFIX.test(entry.slice(name.length))),
    );
  }

  /** Returns the files that the import would load if its first part meant `first`. */
  private listFilesOnTheWay(first: Module, { parts, names }: ImportClause): string[] {
    const { finder } = this.project.resolver;
    const modules = [first];
    let last = first;
    for (const part of parts.slice(1)) {
      const next = finder.findSubmodule(last, part);
      if (!next) return [];
      modules.push(next);
      last = next;
    }
    const submodules = (names ?? []).flatMap(({ name }) => finder.findSubmodule(last, name) ?? []);
    return [...modules, ...submodules].flatMap(({ file }) => file ?? []);
  }

  /** With `sharedName`, only the first import of that name is reported. */
  private report({ path }: SourceFile, statement: Import, message: string, sharedName?: string): void {
    if (statement.isOptional || isStub(path)) return;
    if (isTestDataOrTemplate(relativePath(this.project.context.folder, path))) return;
    this.count++;
    if (sharedName !== undefined && this.reportedNames.has(sharedName)) return;
    if (sharedName !== undefined) this.reportedNames.add(sharedName);
    this.problems.push({
      severity: 'warning',
      code: 'unresolved-import',
      message,
      path,
      line: statement.span.line,
    });
  }
}
