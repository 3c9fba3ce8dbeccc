import { buildGraph, type Digraph } from '../../graph/digraph.js';
import { findGroups } from '../../graph/groups.js';
import type { BindStep, CopyStep, LoadModule, LoadStep, SourceLine } from '../../model/load-order.js';

/** What the simulation knows of a module before it runs. */
export interface IndexedModule extends LoadModule {
  readonly name: string;
  readonly imports: readonly string[];
  readonly firstBinds: ReadonlyMap<string, BindStep>;
  readonly copies: readonly CopyStep[];
  readonly hasReads: boolean;
  readonly hasAwait: boolean;
}

/** Modules that all load each other, or one module that is on no cycle. */
export interface ModuleGroup {
  readonly members: readonly IndexedModule[];
  readonly isCycle: boolean;
}

/** The modules of one project, indexed once for all runs of the simulation. */
export class ModuleTable {
  /** Each group comes after all the groups that it loads. */
  readonly groups: readonly ModuleGroup[];
  private readonly byName = new Map<string, IndexedModule>();
  private readonly groupByName = new Map<string, ModuleGroup>();

  constructor(modules: ReadonlyMap<string, LoadModule>) {
    for (const [name, module] of modules) this.byName.set(name, indexModule(name, module));
    const graph = buildGraph(new Map([...this.byName].map(([name, { imports }]) => [name, imports])));
    this.groups = findGroups(graph.next).members.map((ids) => this.addGroup(graph, ids));
  }

  get(name: string): IndexedModule | undefined {
    return this.byName.get(name);
  }

  getGroup(name: string): ModuleGroup | undefined {
    return this.groupByName.get(name);
  }

  /** Returns the line that binds a module's name, following copies. Returns `undefined` if none does. */
  findDeclaration(moduleName: string, name: string): SourceLine | undefined {
    const pending = new Set([moduleName]);
    for (const next of pending) {
      const module = this.byName.get(next);
      if (!module) continue;
      const bind = module.firstBinds.get(name);
      const original = bind?.requires?.at(-1);
      if (original) return this.findDeclaration(original.module, original.binding);
      if (bind) return { path: module.path, line: bind.line };
      for (const copy of module.copies) if (copy.accepts?.(name) ?? true) pending.add(copy.module);
    }
    return undefined;
  }

  private addGroup(graph: Digraph, ids: readonly number[]): ModuleGroup {
    const members = ids.map((id) => this.byName.get(graph.names[id] as string) as IndexedModule);
    const isCycle = members.length > 1 || members.some(({ name, imports }) => imports.includes(name));
    const group = { members, isCycle };
    for (const { name } of members) this.groupByName.set(name, group);
    return group;
  }
}

function indexModule(name: string, module: LoadModule): IndexedModule {
  const imports = [...(module.parents ?? [])];
  const firstBinds = new Map<string, BindStep>();
  const copies: CopyStep[] = [];
  let hasReads = false;
  let hasAwait = false;
  const visit = (step: LoadStep): void => {
    if (step.kind === 'import') imports.push(step.module);
    else if (step.kind === 'copy') copies.push(step);
    else if (step.kind === 'read') hasReads = true;
    else if (step.kind === 'await') hasAwait = true;
    else if (step.kind === 'optional') step.steps.forEach(visit);
    else if (step.kind === 'try')
      [...step.body, ...(step.otherwise ?? []), ...step.handlers.flatMap(({ steps }) => steps)].forEach(
        visit,
      );
    else if (!firstBinds.has(step.name)) firstBinds.set(step.name, step);
  };
  module.steps.forEach(visit);
  const { path, parents, steps, mayBeReadBeforeStart } = module;
  return {
    name,
    path,
    parents,
    steps,
    mayBeReadBeforeStart,
    imports,
    firstBinds,
    copies,
    hasReads,
    hasAwait,
  };
}
