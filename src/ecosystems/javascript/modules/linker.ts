import { sorted } from '../../../common/order.js';
import { isInside } from '../../../common/paths.js';
import type { Unit } from '../../../model/graph.js';
import type { Import } from '../parser/facts.js';
import type { Cause, ImportEdge } from './edge.js';
import { Erasure } from './erasure.js';
import { isSource } from './file-kinds.js';
import type { Module, Modules } from './modules.js';
import type { UnresolvedImport } from './problems/unresolved.js';

export interface LinkedModules {
  readonly units: readonly Unit[];
  /** The project reaches these files through files outside its folder, so no edge carries a change in them. */
  readonly indirectInputs: readonly string[];
  readonly resolvedCount: number;
  /** These imports lead to no file of the repository. Most of them name external packages. */
  readonly unresolved: readonly UnresolvedImport[];
}

/** Turns the imports of a project's modules into edges and inputs. `unitNames` maps each path to its unit's name. */
export function linkModules(modules: Modules, unitNames: ReadonlyMap<string, string>, folder: string): LinkedModules {
  const erasure = new Erasure(modules);
  const units: Unit[] = [];
  const unresolved: UnresolvedImport[] = [];
  const targetsOutsideFolder = new Set<string>();
  let resolvedCount = 0;
  for (const [path, name] of unitNames) {
    const module = modules.get(path);
    const edges: ImportEdge[] = [];
    const inputs: string[] = [];
    module.facts.imports.forEach((found, index) => {
      const resolution = module.resolve(found);
      if (resolution.kind !== 'file') {
        // The importer is affected when the missing file is added, or when it was just deleted.
        if (resolution.kind === 'missing') inputs.push(resolution.path);
        unresolved.push({ importer: module.importer, found, resolution });
        return;
      }
      resolvedCount++;
      const target = resolution.path;
      const declaration = modules.resolution.files.findDeclaration(target);
      if (declaration !== undefined) inputs.push(declaration);
      const to = unitNames.get(target);
      if (to === undefined) {
        inputs.push(target);
        if (!isInside(folder, target)) targetsOutsideFolder.add(target);
        return;
      }
      const kind = erasure.classifyImport(module, index, target);
      const span = { line: found.line, start: found.offset };
      edges.push({ to, kind, path, span, cause: findCause(module, found) });
    });
    units.push({ name, path, sources: [path], edges, inputs });
  }
  const indirectInputs = followImports(modules, targetsOutsideFolder, unitNames);
  return { units, indirectInputs, resolvedCount, unresolved };
}

/** Returns the files that the given ones import, directly or not. It does not go on through units. */
function followImports(modules: Modules, starts: Iterable<string>, unitNames: ReadonlyMap<string, string>): string[] {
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
  if (found.form !== 'import' || found.used !== undefined) return found.form;
  if (found.forwarded !== undefined) {
    return settings.compiler.decoratorMetadata && !found.isExported ? 'metadata' : 'export';
  }
  return found.isTypeOnly ? 'verbatim' : 'import';
}
