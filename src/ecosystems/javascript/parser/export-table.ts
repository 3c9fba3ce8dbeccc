import type { Binding, Meaning } from './facts.js';

/** Builds a file's table of exports from what the parser meets, in any order. */
export class ExportTable {
  private readonly table = new Map<string, Meaning | Binding>();
  private readonly meanings = new Map<string, Meaning>();
  /** Local names by exported name. */
  private readonly locals = new Map<string, string>();

  declare(local: string, meaning: Meaning): void {
    if (meaning !== 'type' || !this.meanings.has(local)) this.meanings.set(local, meaning);
  }

  exportLocal(exported: string, local: string): void {
    this.locals.set(exported, local);
  }

  exportOther(exported: string, other: Binding | 'type'): void {
    this.table.set(exported, other);
    // Before an import further down was known, the name passed for a local one.
    if (other !== 'type' && !this.meanings.has(this.locals.get(exported) ?? '')) this.locals.delete(exported);
  }

  finish(): Map<string, Meaning | Binding> {
    for (const [exported, local] of this.locals) {
      const meaning = this.meanings.get(local) ?? 'value';
      if (meaning !== 'type' || !this.table.has(exported)) this.table.set(exported, meaning);
    }
    return this.table;
  }
}
