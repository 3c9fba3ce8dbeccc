import type { Edge, ForeignModule, Problem, Unit } from '../../../model/graph.js';
import type { ProjectContext } from '../../shared/ecosystem.js';
import type { Manifest } from '../manifest/manifest.js';
import type { Packages } from '../packages/packages.js';
import type { ElmModule } from '../source/module.js';
import type { Sources } from '../source/sources.js';
import {
  CORE,
  createImportResolver,
  hasImplicitImports,
  IMPLICIT_IMPORTS,
  isKernelPackage,
} from './imports.js';
import { describeNameClash, type Root } from './roots.js';

export interface Crawl {
  readonly units: readonly Unit[];
  readonly foreignModules: readonly ForeignModule[];
  readonly problems: readonly Problem[];
}

/** Follows imports from the roots, breadth first. A file that is never reached is not a unit, and is not checked. */
export function crawl(
  roots: readonly Root[],
  { manifest, sources, packages }: { manifest: Manifest; sources: Sources; packages: Packages },
  { host, isExcluded }: ProjectContext,
): Crawl {
  const resolveImport = createImportResolver(manifest, sources, packages);
  const queue = new Map(roots.map((root) => [root.name, root]));
  const foreign = new Map<string, string>();
  const units: Unit[] = [];
  const problems: Problem[] = [];
  for (const root of queue.values()) {
    host.progress('Following Elm imports', units.length, queue.size);
    const { path } = root;
    const module = sources.read(path);
    const edges: Edge[] = [];
    for (const { name, line } of module?.imports ?? []) {
      const { localPath, package: provider, problem } = resolveImport(name);
      if (problem) problems.push({ ...problem, path, line });
      if (provider !== undefined) foreign.set(name, provider);
      if (localPath === undefined || isExcluded(localPath)) continue;
      const known = queue.get(name);
      // An entry outside the source directories cannot be imported, and a plan has one unit for each name.
      if (known?.isOutside)
        problems.push({ ...describeNameClash(known, localPath, sources), severity: 'warning', path, line });
      else edges.push({ to: name, kind: 'load', path, span: { line } });
      if (!known) queue.set(name, { name, path: localPath });
    }
    if (module) {
      for (const problem of findModuleProblems(module, root, manifest, sources)) problems.push(problem);
    }
    units.push({ name: root.name, path, sources: [path], edges, hasMain: module?.hasMain ?? false });
  }
  if (hasImplicitImports(manifest) && units.length > 0) {
    for (const name of IMPLICIT_IMPORTS) {
      const { localPath, problem } = resolveImport(name);
      if (problem) problems.push({ ...problem, path: localPath ?? manifest.path, line: 1 });
      if (!foreign.has(name)) foreign.set(name, CORE);
    }
  }
  return {
    units,
    foreignModules: [...foreign].map(([name, provider]) => ({ name, package: provider })),
    problems,
  };
}

function findModuleProblems(
  { header, syntaxErrors }: ElmModule,
  root: Root,
  manifest: Manifest,
  sources: Sources,
): Problem[] {
  const { name, path } = root;
  const problems = syntaxErrors.map(
    (error): Problem => ({ severity: 'error', code: 'syntax-error', path, ...error }),
  );
  const report = (code: string, message: string): void => {
    problems.push({ severity: 'error', code, message, path, line: header?.line ?? 1 });
  };
  if (!header && !root.isOutside) {
    report(
      'module-name-missing',
      `${sources.show(path)} has no header. Start it with "module ${name} exposing (..)".`,
    );
  } else if (header && header.name !== name) {
    report(
      'module-name-mismatch',
      `The header says ${header.name || 'no name'}, but the path says ${name}. Make them agree.`,
    );
  }
  if (header?.isEffect && !isKernelPackage(manifest)) {
    report(
      'effect-module',
      `${name} is an effect module, which only Elm's own packages may have. Make it a plain one.`,
    );
  }
  return problems;
}
