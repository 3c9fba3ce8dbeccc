import { getOrCreate } from '../../../common/collections.js';
import type { EdgeKind } from '../../../model/graph.js';
import type { FileFacts, Import, Meaning } from '../parser/facts.js';
import { isComponent, isDeclaration, isTypeScript } from './file-kinds.js';
import type { Module, Modules } from './modules.js';
import type { FileSettings } from './resolution-context.js';

/** With these queries and webpack loaders, a bundler imports a file as text, as a URL or as a worker. */
const DOES_NOT_RUN = /[?&](?:raw|url|worker|sharedworker)(?:[&=]|$)|\b(?:raw|file|url|worker\w*)-loader\b.*!/;

/** This is one step in tracing an exported name to its declaration. */
interface ExportLookup {
  readonly path: string;
  readonly name: string;
  /** The name was reached through `export type *`. */
  readonly isTypeOnly: boolean;
}

/**
 * Decides which imports are left after compilation. It reads the target whenever the answer depends on it, in a
 * cycle or not, so that an edge never changes because of an edit elsewhere.
 */
export class Erasure {
  /** The exports of these files were read. */
  readonly tracedPaths = new Set<string>();
  private readonly meanings = new Map<string, Meaning | undefined>();

  constructor(private readonly modules: Modules) {}

  /**
   * Returns when the module's import at this index needs `target`: while loading, later, or only for its types.
   * The target must not be a declaration file.
   */
  classifyImport(module: Module, index: number, target: string): EdgeKind {
    const found = module.facts.imports[index] as Import;
    if (found.deferrals > 0) return 'deferred';
    // The top level of a component's script runs for each instance, after the module has loaded.
    if (found.form === 'dynamic' && (found.loads === 'never' || isComponent(module.path))) return 'deferred';
    if (found.loads === 'never') return 'type';
    const hasBundlerSyntax = found.specifier.includes('?') || found.specifier.includes('!');
    if (hasBundlerSyntax && DOES_NOT_RUN.test(found.specifier)) return 'deferred';
    if (found.loads === 'always' || this.needsValue(module.settings, module.facts, index, target))
      return 'load';
    if (!found.isUsed || module.facts.isComplete) return 'type';
    // The parser stopped at the first use, which was an inlined enum. A later use may need a value.
    return this.needsValue(module.settings, module.readAllFacts(), index, target) ? 'load' : 'type';
  }

  private needsValue(
    settings: FileSettings,
    { imports, names }: FileFacts,
    index: number,
    target: string,
  ): boolean {
    const found = imports[index];
    if (found === undefined) return false;
    if (found.isUsed) {
      const mayBeInlined = settings.inlinesEnums && this.modules.hasConstEnums;
      if (!mayBeInlined || this.usesValue(names.listUsed(found), target)) return true;
    }
    return found.isForwarded && this.forwardsValue(names.listForwarded(found), target, settings);
  }

  private usesValue(usedNames: readonly string[], target: string): boolean {
    return usedNames.some((name) => !this.isConstEnum(target, name));
  }

  private forwardsValue(
    forwardedNames: readonly string[],
    target: string,
    { inlinesEnums, preservesEnums }: FileSettings,
  ): boolean {
    return forwardedNames.some((name) => {
      const meaning = this.findMeaning(target, name);
      return meaning === 'const-enum' ? !inlinesEnums || preservesEnums : meaning !== 'type';
    });
  }

  private isConstEnum(target: string, name: string): boolean {
    return this.modules.mayBeConstEnum(name) && this.findMeaning(target, name) === 'const-enum';
  }

  /** Returns `undefined` for a name that cannot be traced, which then counts as a value. */
  private findMeaning(path: string, name: string): Meaning | undefined {
    return getOrCreate(this.meanings, `${path}\0${name}`, () => this.traceExport(path, name));
  }

  private traceExport(startPath: string, exportedName: string): Meaning | undefined {
    const pending: ExportLookup[] = [{ path: startPath, name: exportedName, isTypeOnly: false }];
    const seen = new Set<string>();
    // A type does not end the search, because another `export *` may bring a value of the same name.
    let foundType = false;
    for (const lookup of pending) {
      const { name, isTypeOnly } = lookup;
      if (name === '*') return 'value';
      const path = this.modules.resolution.files.findDeclaration(lookup.path) ?? lookup.path;
      const key = `${path}\0${name}\0${isTypeOnly}`;
      if (!isTypeScript(path) || seen.has(key)) continue;
      seen.add(key);
      this.tracedPaths.add(path);
      const module = this.modules.get(path);
      if (module.facts.names.exports.get(name) === 'value' && !isTypeOnly) return 'value';
      const { exports, stars } = module.readAllFacts().names;
      const origin = exports.get(name);
      if (origin === undefined) {
        // `export *` does not pass on the default export.
        if (name === 'default') continue;
        for (const star of stars) {
          const target = module.resolveFile(star);
          const isMarkedType = star.loads === 'never' && !isDeclaration(path);
          if (target !== undefined)
            pending.push({ path: target, name, isTypeOnly: isTypeOnly || isMarkedType });
        }
      } else if (origin === 'type' || isTypeOnly) foundType = true;
      else if (typeof origin === 'string') return origin;
      else {
        const target = module.resolveFile(origin.from);
        if (target !== undefined) pending.push({ path: target, name: origin.name, isTypeOnly });
      }
    }
    return foundType ? 'type' : undefined;
  }
}
