import { getOrCreate } from '../../../common/collections.js';
import { parentFolder } from '../../../common/paths.js';
import type { FileFacts, Import } from '../parser/facts.js';
import { chooseDialect } from './config/dialect.js';
import { isComponent, isTypeScript } from './file-kinds.js';
import type { FileSettings, ResolutionContext } from './resolution-context.js';
import { followRelative, isRelative } from './resolve/resolver.js';
import { scan } from './scan.js';

const NO_FACTS: FileFacts = { imports: [], exports: new Map(), stars: [], constEnums: [], isComplete: true };

/** What is known of one file's text. Base and head share it when the file is the same in both. */
interface Reading {
  facts?: FileFacts;
  /** The snapshot had something to say about the file, which each side must hear for itself. */
  isFaulty?: boolean;
  hasSecondOpinion?: boolean;
}

export function withoutQuery(specifier: string): string {
  const query = specifier.indexOf('?');
  return query === -1 ? specifier : specifier.slice(0, query);
}

/** One source file, read no further than has been needed. */
export class Module {
  readonly rules: FileSettings;
  readonly folder: string;
  private readonly reading: Reading;

  constructor(
    private readonly site: ResolutionContext,
    readonly path: string,
  ) {
    this.rules = site.settingsFor(path);
    this.folder = parentFolder(path);
    this.reading = site.snapshot.once(this.rules.compilerKey, path, (): Reading => ({}));
    const { facts, isFaulty } = this.reading;
    if (facts === undefined) this.read(false);
    else if (isFaulty) site.snapshot.read(path);
    // The other side stopped reading early, since this import led nowhere there.
    else if (!facts.isComplete && facts.imports.some((found) => this.isUndecided(found))) this.read(true);
  }

  get facts(): FileFacts {
    return this.reading.facts ?? NO_FACTS;
  }

  /** Why the file cannot be parsed, unless the snapshot reports the cause. */
  get fault(): FileFacts['error'] {
    return this.reading.isFaulty ? undefined : this.facts.error;
  }

  /** With every use and export. Its imports may be new objects, in the same order. */
  wholeFacts(): FileFacts {
    if (!this.facts.isComplete) this.read(true);
    return this.facts;
  }

  targetOf({ specifier, form }: Import): string | undefined {
    const { resolver, config } = this.rules;
    const name = withoutQuery(specifier);
    // Where no compiler is involved, `./x.js` is that file even beside an `x.ts`.
    const isLiteral =
      config === undefined && name.endsWith('js') && isRelative(name) && !isTypeScript(this.path);
    const literal = isLiteral ? this.site.files.exact(followRelative(this.folder, name)) : undefined;
    if (literal !== undefined && !this.site.isGenerated(literal)) return literal;
    return name === '' ? undefined : resolver.resolve(this.folder, name, form === 'require');
  }

  /** Where our reader gave up, asks a full parser, which knows more proposals and explains faults better. */
  async reparseWithBabel(): Promise<void> {
    const { reading, path } = this;
    if (this.fault === undefined || reading.hasSecondOpinion || isComponent(path)) return;
    const { scanWithBabel } = await import('../parser/babel.js');
    reading.hasSecondOpinion = true;
    const text = this.site.snapshot.read(path) ?? '';
    const own = this.wholeFacts();
    reading.facts = scanWithBabel(text, chooseDialect(path, text, this.rules.compiler), own);
  }

  private isUndecided(found: Import): boolean {
    const mayLoad = found.loads === 'if-used' && found.form !== 'export' && found.used === undefined;
    return mayLoad && !found.isUsageKnown && this.targetOf(found) !== undefined;
  }

  private read(whole: boolean): void {
    const { reading, path } = this;
    const text = this.site.snapshot.read(path);
    const matters = (found: Import): boolean => this.targetOf(found) !== undefined;
    reading.facts =
      text === undefined ? NO_FACTS : scan(path, text, this.rules.compiler, whole ? undefined : matters);
    reading.isFaulty = text === undefined || this.site.snapshot.problemWith(path) !== undefined;
  }
}

export class Modules {
  /** The names under which the modules read so far export a `const enum`. */
  readonly constEnums = new Set<string>();
  private readonly byPath = new Map<string, Module>();

  constructor(readonly site: ResolutionContext) {}

  at(path: string): Module {
    return getOrCreate(this.byPath, path, () => {
      const module = new Module(this.site, path);
      for (const name of module.facts.constEnums) this.constEnums.add(name);
      return module;
    });
  }
}
