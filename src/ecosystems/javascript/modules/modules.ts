import { getOrCreate } from '../../../common/collections.js';
import type { FileFacts, Import } from '../parser/facts.js';
import { chooseDialect } from './config/dialect.js';
import { isComponent } from './file-kinds.js';
import type { Importer, ImportResolver, Resolution } from './import-resolver.js';
import type { FileSettings, ResolutionContext } from './resolution-context.js';
import { scan } from './scan.js';

const NO_FACTS: FileFacts = { imports: [], exports: new Map(), stars: [], constEnums: [], isComplete: true };

/** This is the result of parsing one file. Base and head share it when the file is the same in both. */
interface ParseResult {
  facts?: FileFacts;
  /** The snapshot reported a problem while it read the file, such as an unfinished merge. */
  hasReadProblem?: boolean;
  wasReparsed?: boolean;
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
    this.parsed = snapshot.once(this.settings.compilerKey, path, (): ParseResult => ({}));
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

  resolve({ specifier, form }: Import): Resolution {
    return this.imports.resolve(this.importer, specifier, form === 'require');
  }

  resolveFile(found: Import): string | undefined {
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
    parsed.facts = scanWithBabel(text, chooseDialect(path, text, this.settings.compiler), this.readAllFacts());
  }

  /** Whether an import is erased matters only if it leads to a file, or may do so once all aliases are known. */
  private needsUsageCheck(found: Import): boolean {
    return this.resolveFile(found) !== undefined || this.imports.isIncomplete;
  }

  private lacksUsage(found: Import): boolean {
    const mayLoad = found.loads === 'if-used' && found.form !== 'export' && found.used === undefined;
    return mayLoad && !found.isUsageKnown && this.needsUsageCheck(found);
  }

  private parse(readsWholeFile: boolean): void {
    const { parsed, path } = this;
    const { snapshot } = this.resolution;
    const text = snapshot.read(path);
    const filter = readsWholeFile ? undefined : (found: Import): boolean => this.needsUsageCheck(found);
    parsed.facts = text === undefined ? NO_FACTS : scan(path, text, this.settings.compiler, filter);
    parsed.hasReadProblem = text === undefined || snapshot.problemWith(path) !== undefined;
  }
}

/** Holds the modules of one snapshot, and parses each when it is first asked for. */
export class Modules {
  private readonly byPath = new Map<string, Module>();
  private readonly constEnumNames = new Set<string>();
  /** These names are exported for an import of another name, as in `export { E as F }`. */
  private readonly renamedExports = new Set<string>();

  constructor(
    readonly resolution: ResolutionContext,
    readonly imports: ImportResolver,
  ) {}

  get(path: string): Module {
    return getOrCreate(this.byPath, path, () => {
      const module = new Module(this.resolution, this.imports, path);
      for (const name of module.facts.constEnums) this.constEnumNames.add(name);
      module.facts.exports.forEach((origin, name) => {
        if (typeof origin === 'object' && origin.name !== name) this.renamedExports.add(name);
      });
      return module;
    });
  }

  /** Returns false if no module read so far can export a `const enum` by this name, which saves tracing it. */
  mayBeConstEnum(name: string): boolean {
    return this.constEnumNames.has(name) || (this.constEnumNames.size > 0 && this.renamedExports.has(name));
  }
}
