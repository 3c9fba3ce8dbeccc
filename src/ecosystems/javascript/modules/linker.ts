import { sorted } from '../../../common/order.js';
import { isInside } from '../../../common/paths.js';
import type { Unit } from '../../../model/graph.js';
import type { Import } from '../parser/facts.js';
import type { Cause, ImportEdge } from './edge.js';
import { Erasure } from './erasure.js';
import { isDeclaration, isSource } from './file-kinds.js';
import type { FileResolution } from './importers.js';
import type { Module, Modules } from './modules.js';
import type { UnresolvedImport } from './problems/unresolved.js';

/** This is one module with its imports turned into edges and inputs. */
export interface LinkedModule {
  readonly module: Module;
  readonly unit: Unit;
  readonly resolvedCount: number;
  /** These imports lead to no file of the repository. Most of them name external packages. */
  readonly unresolved: readonly UnresolvedImport[];
  /** These imported files lie outside the project's folder. */
  readonly outsideTargets: readonly string[] | undefined;
  /** The kind of an edge depends on what another file exports. */
  readonly tracesExports: boolean;
  /** The kind of an edge may depend on a `const enum` anywhere in the project. */
  readonly mayInlineEnums: boolean;
}

export interface LinkedModules {
  readonly modules: readonly LinkedModule[];
  /** The project reaches these files through files outside its folder, so no edge carries a change in them. */
  readonly indirectInputs: readonly string[];
  /** The exports of these files were read to decide the kinds of edges. */
  readonly tracedPaths: ReadonlySet<string>;
}

/** This is what linking needs to know of an imported file. It is looked up once, however many files import it. */
interface Target {
  /** This is `undefined` when the file is not a unit. */
  readonly unitName: string | undefined;
  readonly isDeclaration: boolean;
  /** The declaration file that describes this one, if there is one. */
  readonly declarationPath: string | undefined;
}

/** Links a project's modules. `unitNames` maps each path to its unit's name. `reusable` comes from `findReusable`. */
export function linkModules(
  modules: Modules,
  unitNames: ReadonlyMap<string, string>,
  folder: string,
  reusable: ReadonlyMap<string, LinkedModule>,
): LinkedModules {
  const linker = new Linker(modules, unitNames, folder);
  const linked: LinkedModule[] = [];
  unitNames.forEach((name, path) => {
    const earlier = reusable.get(path);
    const isValid = earlier && !earlier.mayInlineEnums && !mayInlineEnums(earlier.module, modules);
    linked.push(isValid ? earlier : linker.link(modules.get(path), name));
  });
  const outsideTargets = linked.flatMap((module) => module.outsideTargets ?? []);
  const indirectInputs = followImports(modules, outsideTargets, unitNames);
  return { modules: linked, indirectInputs, tracedPaths: linker.erasure.tracedPaths };
}

function mayInlineEnums({ settings }: Module, modules: Modules): boolean {
  return settings.inlinesEnums && modules.hasConstEnums;
}

class Linker {
  readonly erasure: Erasure;
  private readonly targets = new Map<FileResolution, Target>();

  constructor(
    private readonly modules: Modules,
    private readonly unitNames: ReadonlyMap<string, string>,
    private readonly folder: string,
  ) {
    this.erasure = new Erasure(modules);
  }

  link(module: Module, name: string): LinkedModule {
    const { path } = module;
    const { imports } = module.facts;
    const edges: ImportEdge[] = [];
    const inputs: string[] = [];
    const unresolved: UnresolvedImport[] = [];
    let outsideTargets: string[] | undefined;
    let tracesExports = false;
    for (let index = 0; index < imports.length; index++) {
      const found = imports[index] as Import;
      const resolution = module.resolve(found);
      if (resolution.kind !== 'file') {
        // The importer is affected when the missing file is added, or when it was just deleted.
        if (resolution.kind === 'missing') inputs.push(resolution.path);
        unresolved.push({ importer: module.importer, found, resolution });
        continue;
      }
      const target = this.targets.get(resolution) ?? this.addTarget(resolution);
      if (target.declarationPath !== undefined) inputs.push(target.declarationPath);
      if (target.unitName === undefined) {
        inputs.push(resolution.path);
        if (!isInside(this.folder, resolution.path))
          outsideTargets = [...(outsideTargets ?? []), resolution.path];
        continue;
      }
      tracesExports ||= found.isForwarded;
      const kind = target.isDeclaration
        ? 'type'
        : this.erasure.classifyImport(module, index, resolution.path);
      const span = { line: found.line, start: found.offset };
      edges.push({ to: target.unitName, kind, path, span, cause: findCause(module, found) });
    }
    return {
      module,
      unit: { name, path, sources: [path], edges, inputs },
      resolvedCount: imports.length - unresolved.length,
      unresolved,
      outsideTargets,
      tracesExports,
      mayInlineEnums: mayInlineEnums(module, this.modules),
    };
  }

  private addTarget(resolution: FileResolution): Target {
    const { path } = resolution;
    const unitName = this.unitNames.get(path);
    const declarationPath = this.modules.resolution.files.findDeclaration(path);
    const target = { unitName, isDeclaration: isDeclaration(path), declarationPath };
    this.targets.set(resolution, target);
    return target;
  }
}

/** Returns the files that the given ones import, directly or not. It does not go on through units. */
function followImports(
  modules: Modules,
  starts: Iterable<string>,
  unitNames: ReadonlyMap<string, string>,
): string[] {
  const reached = new Set<string>();
  const pending = new Set(starts);
  for (const path of pending) {
    if (!isSource(path)) continue;
    const module = modules.get(path);
    for (const found of module.facts.imports) {
      const target = module.resolveFile(found);
      if (target === undefined) continue;
      reached.add(target);
      if (!unitNames.has(target)) pending.add(target);
    }
  }
  return sorted(reached);
}

function findCause({ settings }: Module, found: Import): Cause {
  if (found.form !== 'import' || found.isUsed) return found.form;
  if (found.isForwarded) {
    return settings.compiler.decoratorMetadata && !found.isExported ? 'metadata' : 'export';
  }
  return found.isTypeOnly ? 'verbatim' : 'import';
}
