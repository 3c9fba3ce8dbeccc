import { relativePath } from '../../../common/paths.js';
import type { Problem, ProjectGraph } from '../../../model/graph.js';
import type { ProjectContext } from '../../shared/ecosystem.js';
import { limitToEntries } from '../../shared/entries.js';
import { toProblem } from '../../shared/problems.js';
import { isFixture, isSource } from './file-kinds.js';
import { ImportResolver } from './import-resolver.js';
import { linkModules } from './linker.js';
import { type Module, Modules } from './modules.js';
import { describeSyntaxError } from './problems/syntax.js';
import { checkUnresolved, listForeignModules } from './problems/unresolved.js';
import { type ResolutionContext, withResolutionContext } from './resolution-context.js';
import { findReusable, keepForReuse } from './reuse.js';

export interface ModuleGraph extends ProjectGraph {
  /** `resolution.settingsFor(path)` returns a file's tsconfig and compiler settings. */
  readonly resolution: ResolutionContext;
  /** `imports.resolveFile(path, specifier, isRequire)` resolves an import of a file. */
  readonly imports: ImportResolver;
}

export function readGraph(context: ProjectContext): Promise<ProjectGraph> {
  return withResolutionContext(context, (resolution) => buildGraph(context, resolution));
}

async function buildGraph(context: ProjectContext, resolution: ResolutionContext): Promise<ProjectGraph> {
  const unitNames = nameUnits(context, resolution);
  const imports = new ImportResolver(context, resolution);
  const modules = new Modules(resolution, imports);
  const reusable = findReusable(context, resolution, unitNames);
  const paths = [...unitNames.keys()];
  for (let index = 0; index < paths.length; index++) {
    const path = paths[index] as string;
    const earlier = reusable.get(path);
    if (earlier) {
      modules.noteExports(earlier.module);
      continue;
    }
    const module = modules.get(path);
    if (module.syntaxError) await module.reparseWithBabel();
    if (imports.isIncomplete) await imports.loadEvaluator();
    context.host.progress('Reading modules', index + 1, paths.length);
  }
  const linked = await imports.withAliases(() => linkModules(modules, unitNames, context.folder, reusable));
  const unitModules = linked.modules.map(({ module }) => module);
  const unresolvedImports = linked.modules.flatMap(({ unresolved }) => unresolved);
  const resolvedCount = linked.modules.reduce((sum, module) => sum + module.resolvedCount, 0);

  // Test fixtures are often broken on purpose.
  const isReported = (path: string): boolean =>
    !context.isExcluded(path) && !isFixture(relativePath(context.folder, path));
  const unresolved = await checkUnresolved(resolution, unresolvedImports, isReported);
  const problems = [
    ...unitModules
      .filter((module) => module.syntaxError)
      .flatMap((module) => describeSyntaxError(resolution.snapshot, module.path, module.syntaxError) ?? []),
    ...unresolved.problems,
    ...resolution.problems,
    ...findBrokenManifests(resolution, unitModules),
  ];
  const graph: ModuleGraph = {
    resolution,
    imports,
    units: linked.modules.map(({ unit }) => unit),
    inputs: linked.indirectInputs,
    foreignModules: listForeignModules(unresolvedImports),
    importCounts: { resolved: resolvedCount, unresolved: unresolved.count },
    classifyCycle: (members) => (members.every(isFixture) ? 'legal' : undefined),
    problems: problems.filter(({ path }) => isReported(path ?? '')),
  };
  keepForReuse({ context, modules, linked });
  const entries = context.entries.map((entry) => ({
    ...entry,
    path: resolution.files.findExactFile(entry.path) ?? entry.path,
  }));
  return limitToEntries(graph, entries);
}

/** Returns the name of each unit by its path. */
function nameUnits(context: ProjectContext, resolution: ResolutionContext): Map<string, string> {
  const { snapshot, folder } = context;
  const entries = new Set(context.entries.map(({ path }) => path));
  const names = new Map<string, string>();
  snapshot.filesUnder(folder).forEach((path) => {
    if (!isSource(path) || snapshot.source.listed.get(path) !== 'file' || context.isExcluded(path)) return;
    if (!resolution.isGenerated(path) || entries.has(path)) names.set(path, relativePath(folder, path));
  });
  return names;
}

function findBrokenManifests({ packages }: ResolutionContext, modules: readonly Module[]): Problem[] {
  const folders = new Set(modules.map(({ importer }) => importer.folderNode.configFolder));
  const manifests = new Set([...folders].map((folder) => packages.listEnclosingManifests(folder)[0]));
  return [...manifests].flatMap((manifest) =>
    manifest?.error ? toProblem('invalid-manifest', manifest.error) : [],
  );
}
