// Decides without parsing whether a changed file can matter to crashes, so that most diffs never load Babel.
import type { Unit } from '../../../model/graph.js';
import { isSource } from '../modules/file-kinds.js';
import { readEmitSettings } from './emit-settings.js';
import { isTestFile } from './entry-points.js';
import { getCause, listLoadEdges, type PlannedModules } from './module-graph.js';
import { mayHaveTopLevelAwait } from './top-level-await.js';

const FUNCTION_DECLARATION = /^(?:export\s+)?(default\s+)?(?:async\s+)?function\b[\s*]*([\w$]*)/gm;

export class Fingerprints {
  /** The members of cycles and the files that they re-export. All of their text matters. */
  private readonly exposed: ReadonlySet<string>;
  private readonly loadedByCycles: ReadonlySet<string>;
  private settings: string | undefined;

  constructor(
    private readonly modules: PlannedModules,
    private readonly entryPoints: ReadonlySet<string>,
  ) {
    const members = modules.listMembers();
    this.exposed = modules.findLoaded(members, (edge) => getCause(edge) === 'export');
    this.loadedByCycles = modules.findLoaded(members);
  }

  describe(path: string): string {
    const { modules } = this;
    const unit = modules.unitsByPath.get(path);
    if (!unit) return isSource(path) ? '' : this.describeSettings();
    const { name } = unit;
    const isEntryPoint = this.entryPoints.has(name);
    if (this.exposed.has(name)) {
      const targets = listLoadEdges(unit).map(({ to }) => to);
      return JSON.stringify([isEntryPoint, modules.getCycle(name)?.members, targets, modules.readText(name)]);
    }
    const isLoadedByCycle = this.loadedByCycles.has(name);
    if (!isEntryPoint && !isLoadedByCycle && isTestFile(name)) return '';
    const parts = this.listFirstLoaded(unit);
    if (isEntryPoint && parts.length > 0) parts.push('entry point');
    if (isLoadedByCycle) {
      if (mayHaveTopLevelAwait(modules.readText(name))) parts.push('await');
      parts.push(...this.listHoistedImports(name));
    }
    return parts.join('\0');
  }

  /** A manifest or a tsconfig can change how the members of cycles are compiled. */
  private describeSettings(): string {
    const { resolution, units } = this.modules;
    this.settings ??= JSON.stringify(
      [...this.exposed].map((name) => readEmitSettings(resolution, units.get(name)?.path ?? name)),
    );
    return this.settings;
  }

  /** Returns, in order, where loading this file enters each cycle, and the re-exported files that it loads itself. */
  private listFirstLoaded(start: Unit): string[] {
    const { modules } = this;
    const found: string[] = [];
    const visited = new Set<string>();
    const entered = new Set<unknown>();
    const stack = [{ name: start.name, isBelowCycle: false }];
    for (let next = stack.pop(); next; next = stack.pop()) {
      const { name, isBelowCycle } = next;
      const unit = modules.units.get(name);
      if (!unit || visited.has(name)) continue;
      visited.add(name);
      const cycle = modules.getCycle(name);
      if (cycle ? !entered.has(cycle) : !isBelowCycle && this.exposed.has(name)) found.push(name);
      entered.add(cycle);
      for (const { to } of listLoadEdges(unit).reverse()) {
        stack.push({ name: to, isBelowCycle: isBelowCycle || cycle !== undefined });
      }
    }
    return found;
  }

  /** Returns the function declarations of a file that a cycle uses. Unlike constants, they are always ready. */
  private listHoistedImports(name: string): string[] {
    const { modules } = this;
    const importers = modules
      .listMembers()
      .filter((member) => modules.units.get(member)?.edges.some(({ to }) => to === name));
    const declared = [...modules.readText(name).matchAll(FUNCTION_DECLARATION)];
    return declared.flatMap(([, isDefault, functionName = '']) => {
      const isUsed = importers.some((member) => isDefault || modules.readText(member).includes(functionName));
      return isUsed ? `function ${functionName}` : [];
    });
  }
}
