import type { Binding, Meaning } from './facts.js';

/** Builds a file's table of exports from declarations and export statements, which may come in any order. */
export class ExportTable {
  private readonly table = new Map<string, Meaning | Binding>();
  private readonly meanings = new Map<string, Meaning>();
  /** This maps each exported name to its local name. */
  private readonly locals = new Map<string, string>();

  declare(local: string, meaning: Meaning): void {
    if (meaning !== 'type' || !this.meanings.has(local)) this.meanings.set(local, meaning);
  }

  exportLocal(exported: string, local: string): void {
    this.locals.set(exported, local);
  }

  exportOther(exported: string, other: Binding | 'type'): void {
    this.table.set(exported, other);
    // If the import stands below the export, the first pass mistook the name for a local one.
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
