// Finds each way in which a project's code can start to load, here called a start. A fix must be safe for all of them.

import type { Plan } from '../analysis/plan/plan.js';
import { addTo } from '../common/collections.js';
import type { Fixer } from '../model/fixes.js';

/** The modules that a program loads, one after the other. A second one is loaded on demand, as by `import()`. */
export type Start = readonly string[];

export class Starts {
  readonly all: Start[] = [];
  private readonly importers = new Map<string, string[]>();
  private readonly reached = new Set<string>();
  private readonly loadedOnDemand = new Set<string>();

  constructor(
    private readonly plan: Plan,
    fixer: Fixer,
    entryPoints: readonly string[],
  ) {
    const imported = new Set<string>();
    for (const { name, edges, deps } of plan.units.values()) {
      for (const { to } of edges) if (to !== name) imported.add(to);
      for (const loaded of [...deps, ...(fixer.listParents?.(name) ?? [])])
        addTo(this.importers, loaded, name);
    }
    // Tests are no entry points, but they too must work as before.
    const unimported = [...plan.units.keys()].filter((name) => !imported.has(name));
    for (const name of new Set([...entryPoints, ...unimported])) this.add(name);
    // When nothing leads to a cycle, any of its members may be loaded first.
    const unreached = plan.cycles.flatMap(({ members }) => members).filter((name) => !this.reached.has(name));
    for (const name of unreached) this.add(name);
  }

  /** Lists the starts that load one of these modules. */
  listLoading(modules: readonly string[]): Start[] {
    const loaders = new Set(modules);
    for (const name of loaders) for (const importer of this.importers.get(name) ?? []) loaders.add(importer);
    return this.all.filter((start) => start.some((name) => loaders.has(name)));
  }

  /** A module that is loaded on demand is paired with the first start that leads to it. */
  private add(first: string): void {
    this.all.push([first]);
    const pending = [first];
    for (const name of pending) {
      if (this.reached.has(name)) continue;
      this.reached.add(name);
      for (const { to, kind } of this.plan.units.get(name)?.edges ?? []) {
        if (kind !== 'type') pending.push(to);
        if (kind !== 'deferred' || this.loadedOnDemand.has(to)) continue;
        this.loadedOnDemand.add(to);
        this.all.push([first, to]);
      }
    }
  }
}
