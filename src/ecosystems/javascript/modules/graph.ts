import { sorted } from '../../../common/order.js';
import { isInside, relativePath } from '../../../common/paths.js';
import type { Problem, ProjectGraph, Unit } from '../../../model/graph.js';
import type { ProjectContext } from '../../shared/ecosystem.js';
import { limitToEntries } from '../../shared/entries.js';
import { toProblem } from '../../shared/problems.js';
import type { Import } from '../parser/facts.js';
import type { Cause, ImportEdge } from './edge.js';
import { Erasure } from './erasure.js';
import { isSource } from './file-kinds.js';
import { type Module, Modules, withoutQuery } from './modules.js';
import { type ResolutionContext, withResolutionContext } from './resolution-context.js';
import { followRelative, isRelative } from './resolve/resolver.js';
import { foreignModuleOf, missingImport } from './unresolved.js';

export interface ModuleGraph extends ProjectGraph {
  readonly site: ResolutionContext;
}

export function readGraph(context: ProjectContext): Promise<ProjectGraph> {
  return withResolutionContext(context, (site) => graphOf(context, site));
}

async function graphOf(context: ProjectContext, site: ResolutionContext): Promise<ProjectGraph> {
  const names = unitNames(context, site);
  const modules = new Modules(site);
  const own: Module[] = [];
  for (const path of names.keys()) {
    const module = modules.at(path);
    if (module.fault) await module.reparseWithBabel();
    context.host.progress('Reading modules', own.push(module), names.size);
  }
  const linker = new UnitLinker(context, modules, names);
  const units = own.map((module) => linker.unitOf(module));
  const manifests = new Set(own.map(({ folder }) => site.packages.around(folder)[0]));
  const broken = [...manifests].flatMap((found) =>
    found?.fault ? toProblem('invalid-manifest', found.fault) : [],
  );
  const graph: ModuleGraph = {
    site,
    units,
    inputs: linker.reachedOutsideScope(),
    foreignModules: sorted(linker.bareNames).flatMap((name) => foreignModuleOf(name) ?? []),
    problems: [...linker.problems, ...site.problems, ...broken].filter(
      ({ path }) => !context.isExcluded(path ?? ''),
    ),
  };
  const entries = context.entries.map((entry) => ({
    ...entry,
    path: site.files.exact(entry.path) ?? entry.path,
  }));
  return limitToEntries(graph, entries);
}

/** By path. */
function unitNames(context: ProjectContext, site: ResolutionContext): Map<string, string> {
  const { snapshot, folder } = context;
  const entries = new Set(context.entries.map(({ path }) => path));
  const names = new Map<string, string>();
  for (const path of snapshot.filesUnder(folder)) {
    if (!isSource(path) || snapshot.source.listed.get(path) !== 'file' || context.isExcluded(path)) continue;
    if (!site.isGenerated(path) || entries.has(path)) names.set(path, relativePath(folder, path));
  }
  return names;
}

/** Turns each module's imports into edges, inputs and problems. */
class UnitLinker {
  readonly problems: Problem[] = [];
  readonly bareNames = new Set<string>();
  private readonly outsideScope = new Set<string>();
  private readonly erasure: Erasure;

  constructor(
    private readonly context: ProjectContext,
    private readonly modules: Modules,
    private readonly names: ReadonlyMap<string, string>,
  ) {
    this.erasure = new Erasure(modules);
  }

  unitOf(module: Module): Unit {
    const { path, fault } = module;
    const edges: ImportEdge[] = [];
    const inputs: string[] = [];
    module.facts.imports.forEach((found, position) => {
      const target = module.targetOf(found);
      if (target === undefined) {
        this.noteUnresolved(module, found, inputs);
        return;
      }
      const to = this.names.get(target);
      const declaration = this.modules.site.files.findDeclaration(target);
      if (declaration !== undefined) inputs.push(declaration);
      if (to !== undefined) {
        const kind = this.erasure.kindOfImport(module, position, target);
        edges.push({
          to,
          kind,
          path,
          span: { line: found.line, start: found.offset },
          cause: causeOf(module, found),
        });
      } else {
        inputs.push(target);
        if (!isInside(this.context.folder, target)) this.outsideScope.add(target);
      }
    });
    if (fault) {
      const advice =
        'Imports may be missing from the plan. Correct the syntax, or leave the file out with "exclude".';
      const message = `The file cannot be parsed: ${fault.detail}. ${advice}`;
      this.problems.push({ severity: 'error', code: 'syntax-error', message, path, line: fault.line });
    }
    return { name: this.names.get(path) as string, path, sources: [path], edges, inputs };
  }

  /** What the project reaches through files outside its folder. They are no units, so no edge would carry a change. */
  reachedOutsideScope(): string[] {
    const reached = new Set<string>();
    const pending = new Set(this.outsideScope);
    for (const path of pending) {
      const module = isSource(path) ? this.modules.at(path) : undefined;
      for (const found of module?.facts.imports ?? []) {
        const target = module?.targetOf(found);
        if (target === undefined) continue;
        reached.add(target);
        if (!this.names.has(target)) pending.add(target);
      }
    }
    return sorted(reached);
  }

  private noteUnresolved(module: Module, found: Import, inputs: string[]): void {
    const specifier = withoutQuery(found.specifier);
    if (!isRelative(specifier)) {
      this.bareNames.add(specifier);
      return;
    }
    const wanted = followRelative(module.folder, specifier);
    inputs.push(wanted);
    const problem = missingImport(this.context.snapshot, module.path, found, wanted);
    if (problem) this.problems.push(problem);
  }
}

function causeOf({ rules }: Module, found: Import): Cause {
  if (found.form !== 'import' || found.used !== undefined) return found.form;
  if (found.forwarded !== undefined)
    return rules.compiler.decoratorMetadata && !found.isExported ? 'metadata' : 'export';
  return found.isTypeOnly ? 'verbatim' : 'import';
}
