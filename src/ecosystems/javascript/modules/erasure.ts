import { getOrCreate } from '../../../common/collections.js';
import type { EdgeKind } from '../../../model/graph.js';
import type { Import, Meaning } from '../parser/facts.js';
import { isDeclaration, isTypeScript } from './file-kinds.js';
import type { Module, Modules } from './modules.js';

const NOT_RUN = /[?&](?:raw|url|worker|sharedworker)(?:[&=]|$)/;

/**
 * Decides which imports are left when the compiler is done. It looks at a target whenever the answer depends on
 * it, in a cycle or not, so that an edge never changes because of an edit elsewhere.
 */
export class Erasure {
  private readonly meanings = new Map<string, Meaning | undefined>();

  constructor(private readonly modules: Modules) {}

  /** Tells when the module's import at this position needs `target`: while loading, later, or only for its types. */
  kindOfImport(module: Module, position: number, target: string): EdgeKind {
    const found = module.facts.imports[position] as Import;
    if (isDeclaration(target)) return 'type';
    if (found.form === 'dynamic' || found.deferrals > 0) return 'deferred';
    if (found.loads === 'never') return 'type';
    if (found.specifier.includes('?') && NOT_RUN.test(found.specifier)) return 'deferred';
    if (found.loads === 'always' || this.needsValue(module, found, target)) return 'load';
    // Reading stops at the first use, and that one may have been inlined.
    if (found.used === undefined || module.facts.isComplete) return 'type';
    return this.needsValue(module, module.wholeFacts().imports[position] ?? found, target) ? 'load' : 'type';
  }

  private needsValue({ rules }: Module, { used, forwarded }: Import, target: string): boolean {
    const isKept = (name: string): boolean => !rules.inlinesEnums || !this.isConstEnum(target, name);
    if (used?.some(isKept)) return true;
    return (forwarded ?? []).some((name) => {
      const meaning = this.meaningOf(target, name);
      return meaning === 'const-enum' ? !rules.inlinesEnums || rules.preservesEnums : meaning !== 'type';
    });
  }

  private isConstEnum(target: string, name: string): boolean {
    return this.modules.constEnums.has(name) && this.meaningOf(target, name) === 'const-enum';
  }

  /** Nothing when the name cannot be traced; it then counts as a value. */
  private meaningOf(path: string, name: string): Meaning | undefined {
    return getOrCreate(this.meanings, `${path}\0${name}`, () => this.trace(path, name));
  }

  private trace(start: string, exported: string): Meaning | undefined {
    const pending: [path: string, name: string, isTypeOnly: boolean][] = [[start, exported, false]];
    const seen = new Set<string>();
    let result: Meaning | undefined;
    for (const [path, name, isTypeOnly] of pending) {
      if (name === '*') return 'value';
      const declaring = this.modules.site.files.findDeclaration(path) ?? path;
      const key = `${declaring}\0${name}\0${isTypeOnly}`;
      if (!isTypeScript(declaring) || seen.has(key)) continue;
      seen.add(key);
      const module = this.modules.at(declaring);
      if (module.facts.exports.get(name) === 'value' && !isTypeOnly) return 'value';
      const { exports, stars } = module.wholeFacts();
      const own = exports.get(name);
      if (typeof own === 'string' || (own && isTypeOnly)) {
        if (own !== 'type' && !isTypeOnly) return own as Meaning;
        result = 'type';
        continue;
      }
      for (const from of own ? [own.from] : name === 'default' ? [] : stars) {
        const target = module.targetOf(from);
        const isMarked = !own && from.loads === 'never' && !isDeclaration(declaring);
        if (target !== undefined) pending.push([target, own?.name ?? name, isTypeOnly || isMarked]);
      }
    }
    return result;
  }
}
