// This file loads Babel. Reach it only through `await import()`.
import { getOrCreate } from '../../../common/collections.js';
import type { Edge, Unit } from '../../../model/graph.js';
import type { LoadModule, LoadStep } from '../../../model/load-order.js';
import { readEmitSettings } from './emit-settings.js';
import { declareModule } from './interpreter/declarations.js';
import { listSteps } from './interpreter/interpreter.js';
import type { ModuleSource } from './interpreter/run.js';
import type { ParsedModule } from './interpreter/values.js';
import { getCause, isStaticImport, listLoadEdges, type PlannedModules } from './module-graph.js';
import { SyntaxTree } from './parse.js';
import { SourceFile } from './source-file.js';
import { mayHaveTopLevelAwait } from './top-level-await.js';

/** Matches the start of a line on which a `require` or an `await import()` is sure to run. */
const PLAIN_LOAD = /^(?!(?:if|else|for|while|try)\b)[\w$}][^?&|]*$|^$/;

/**
 * Returns the steps of every module. Members of cycles are parsed, and so are the few other files whose names
 * they may read too early. All the rest only load their imports, which the plan already knows.
 */
export function readModules(planned: PlannedModules): Map<string, LoadModule> {
  const modules = new ModuleParser(planned);
  const members = planned.listMembers();
  const pending = new Set([...members, ...findAwaitingModules(planned, members)]);
  const steps = new Map<string, LoadStep[]>();
  for (const name of pending) {
    const own = modules.listSteps(name);
    if (!own) continue;
    // What a file outside every cycle reads does not depend on the order of loading.
    const kept = planned.getCycle(name) ? own : own.filter(({ kind }) => kind !== 'read');
    steps.set(name, kept);
    for (const target of kept.flatMap(listReadModules)) pending.add(target);
  }

  const cycleLoaders = planned.findImporters(members);
  const result = new Map<string, LoadModule>();
  // A module that leads to none of the parsed ones cannot matter.
  for (const name of planned.findImporters(pending)) {
    const unit = planned.units.get(name);
    if (!unit) continue;
    const own = steps.get(name) ?? listImportSteps(unit, modules, cycleLoaders);
    const awaited = listLoadEdges(unit).filter(
      (edge) => getCause(edge) === 'dynamic' && !modules.areInSameCycle(name, edge.to),
    );
    for (const edge of awaited) own.push(createImportStep(edge, isPlainLoad(edge, planned.readText(name))));
    result.set(name, { path: unit.path, steps: own, mayBeReadBeforeStart: steps.has(name) });
  }
  return result;
}

function listReadModules(step: LoadStep): string[] {
  if (step.kind === 'read' || step.kind === 'copy') return [step.module];
  return step.kind === 'bind' ? (step.requires ?? []).map(({ module }) => module) : [];
}

/** A top-level `await` anywhere below a cycle changes the order in which its members run. */
function findAwaitingModules(planned: PlannedModules, members: readonly string[]): string[] {
  const mayBeEsm = (name: string): boolean =>
    !readEmitSettings(planned.resolution, planned.units.get(name)?.path ?? name).emitsCommonJs;
  return [...planned.findLoaded(members.filter(mayBeEsm))].filter(
    (name) => !planned.getCycle(name) && mayHaveTopLevelAwait(planned.readText(name)),
  );
}

/** A `require` in a branch may not run, which matters when it decides where a cycle is entered. */
function listImportSteps(unit: Unit, modules: ModuleParser, cycleLoaders: ReadonlySet<string>): LoadStep[] {
  const edges = listLoadEdges(unit).filter((edge) => getCause(edge) !== 'dynamic');
  const isCertain = (edge: Edge): boolean =>
    isStaticImport(edge) || !cycleLoaders.has(edge.to) || isPlainLoad(edge, modules.readText(unit.name));
  const parsed = edges.every(isCertain) ? undefined : modules.listSteps(unit.name);
  if (parsed) return parsed.filter(({ kind }) => kind === 'import' || kind === 'optional');
  return edges.map((edge) => createImportStep(edge, isCertain(edge)));
}

function isPlainLoad({ span: { start = 0 } }: Edge, text: string): boolean {
  return PLAIN_LOAD.test(text.slice(text.lastIndexOf('\n', start) + 1, start));
}

function createImportStep({ to, span }: Edge, isCertain: boolean): LoadStep {
  const step = { kind: 'import', module: to, line: span.line } as const;
  return isCertain ? step : { kind: 'optional', steps: [step] };
}

class ModuleParser implements ModuleSource {
  private readonly parsed = new Map<string, ParsedModule | undefined>();

  constructor(private readonly planned: PlannedModules) {}

  parse(name: string): ParsedModule | undefined {
    return getOrCreate(this.parsed, name, () => {
      const unit = this.planned.units.get(name);
      if (!unit) return undefined;
      const { context, resolution } = this.planned;
      const text = this.readText(name);
      const tree = context.snapshot.once('syntax tree', unit.path, () => new SyntaxTree(unit.path, text));
      const file = new SourceFile(unit, text, tree, readEmitSettings(resolution, unit.path));
      return tree.program && declareModule(file, tree.program);
    });
  }

  /** Returns `undefined` for a file that cannot be parsed, or that is nested too deeply to walk. */
  listSteps(name: string): LoadStep[] | undefined {
    try {
      const module = this.parse(name);
      return module && listSteps(module, this);
    } catch (error) {
      if (error instanceof RangeError) return undefined;
      throw error;
    }
  }

  readText(name: string): string {
    return this.planned.readText(name);
  }

  areInSameCycle(left: string, right: string): boolean {
    const cycle = this.planned.getCycle(left);
    return cycle !== undefined && cycle === this.planned.getCycle(right);
  }
}
