import type { Binding, FileFacts, Import, ImportFilter } from '../parser/facts.js';
import { chooseDialect } from './config/dialect.js';
import { isComponent } from './file-kinds.js';
import type { ImportResolver } from './import-resolver.js';
import type { Importer, Resolution } from './importers.js';
import type { FileSettings, ResolutionContext } from './resolution-context.js';
import { scan, scanBytes } from './scan.js';

const NO_FACTS: FileFacts = {
  imports: [],
  names: { listUsed: () => [], listForwarded: () => [], exports: new Map(), stars: [] },
  mayExportConstEnum: false,
  mayRenameExport: false,
  isComplete: true,
};

/** This is the result of parsing one file. Base and head share it when the file is the same in both. */
interface ParseResult {
  facts: FileFacts | undefined;
  /** The snapshot reported a problem while it read the file, such as an unfinished merge. */
  hasReadProblem: boolean;
  wasReparsed: boolean;
}

function createParseResult(): ParseResult {
  return { facts: undefined, hasReadProblem: false, wasReparsed: false };
}

/** A module is one source file, parsed no further than has been needed. */
export class Module {
  readonly settings: FileSettings;
  readonly importer: Importer;
  private readonly parsed: ParseResult;

  constructor(
    private readonly resolution: ResolutionContext,
    private readonly imports: ImportResolver,
    readonly path: string,
  ) {
    const { snapshot } = resolution;
    this.importer = imports.describeImporter(path);
    this.settings = this.importer.settings;
    this.parsed = snapshot.once(this.settings.compilerKey, path, createParseResult);
    const { facts, hasReadProblem } = this.parsed;
    if (facts === undefined) this.parse(false);
    // Each commit must read the file itself in order to report the problem.
    else if (hasReadProblem) snapshot.read(path);
    // The parser stopped early for the other commit, where this import did not resolve.
    else if (!facts.isComplete && facts.imports.some((found) => this.lacksUsage(found))) this.parse(true);
  }

  get facts(): FileFacts {
    return this.parsed.facts ?? NO_FACTS;
  }

  /** This is the file's syntax error, unless the snapshot already reports its cause. */
  get syntaxError(): FileFacts['error'] {
    return this.parsed.hasReadProblem ? undefined : this.facts.error;
  }

  /** Returns the facts with every use and export. The imports may be new objects, but keep their order. */
  readAllFacts(): FileFacts {
    if (!this.facts.isComplete) this.parse(true);
    return this.facts;
  }

  resolve({ specifier, form }: Binding['from']): Resolution {
    return this.imports.resolve(this.importer, specifier, form === 'require');
  }

  resolveFile(found: Binding['from']): string | undefined {
    const resolution = this.resolve(found);
    return resolution.kind === 'file' ? resolution.path : undefined;
  }

  /** Tries Babel on a file that our parser rejected, because Babel knows more syntax proposals. */
  async reparseWithBabel(): Promise<void> {
    const { parsed, path } = this;
    if (this.syntaxError === undefined || parsed.wasReparsed || isComponent(path)) return;
    const { scanWithBabel } = await import('../parser/babel.js');
    parsed.wasReparsed = true;
    const text = this.resolution.snapshot.read(path) ?? '';
    parsed.facts = scanWithBabel(
      text,
      chooseDialect(path, text, this.settings.compiler),
      this.readAllFacts(),
    );
  }

  /** Whether an import is erased matters only if it leads to a file, or may do so once all aliases are known. */
  private needsUsageCheck(specifier: string, isRequire: boolean): boolean {
    return (
      this.imports.resolve(this.importer, specifier, isRequire).kind === 'file' || this.imports.isIncomplete
    );
  }

  private lacksUsage(found: Import): boolean {
    const mayLoad = found.loads === 'if-used' && found.form !== 'export' && !found.isUsed;
    return mayLoad && !found.isUsageKnown && this.needsUsageCheck(found.specifier, found.form === 'require');
  }

  private parse(readsWholeFile: boolean): void {
    const { parsed, path } = this;
    const { snapshot } = this.resolution;
    const { compiler } = this.settings;
    const filter: ImportFilter | undefined = readsWholeFile
      ? undefined
      : (specifier, isRequire) => this.needsUsageCheck(specifier, isRequire);
    const bytes = snapshot.borrowBytes(path);
    const facts =
      bytes &&
      (scanBytes(path, bytes, compiler, filter) ??
        scan(path, snapshot.decode(path, bytes), compiler, filter));
    parsed.facts = facts ?? NO_FACTS;
    parsed.hasReadProblem = facts === undefined || snapshot.problemWith(path) !== undefined;
  }
}

/** Holds the modules of one snapshot, and parses each when it is first asked for. */
export class Modules {
  private readonly byPath = new Map<string, Module>();
  private readonly constEnumNames = new Set<string>();
  /** These names are exported for an import of another name, as in `export { E as F }`. */
  private readonly renamedExports = new Set<string>();
  /** Their renamed exports are not in the set yet, because those matter only when there is a `const enum`. */
  private readonly renamingFiles: FileFacts[] = [];

  constructor(
    readonly resolution: ResolutionContext,
    readonly imports: ImportResolver,
  ) {}

  get(path: string): Module {
    const known = this.byPath.get(path);
    if (known) return known;
    const module = new Module(this.resolution, this.imports, path);
    this.byPath.set(path, module);
    this.noteExports(module);
    return module;
  }

  /** Notes the module's enums. `get` does this itself, so call it only for a module from another snapshot. */
  noteExports({ facts }: Module): void {
    if (facts.mayRenameExport) this.renamingFiles.push(facts);
    if (facts.mayExportConstEnum) {
      for (const [name, meaning] of facts.names.exports)
        if (meaning === 'const-enum') this.constEnumNames.add(name);
    }
  }

  get hasConstEnums(): boolean {
    return this.constEnumNames.size > 0;
  }

  /** Returns false if no module read so far can export a `const enum` by this name, which saves tracing it. */
  mayBeConstEnum(name: string): boolean {
    if (!this.hasConstEnums) return false;
    while (this.renamingFiles.length > 0) {
      for (const [exported, origin] of (this.renamingFiles.pop() as FileFacts).names.exports) {
        if (typeof origin === 'object' && origin.name !== exported) this.renamedExports.add(exported);
      }
    }
    return this.constEnumNames.has(name) || this.renamedExports.has(name);
  }
}
