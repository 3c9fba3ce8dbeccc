// Builds the graph of a Python project's modules and their imports.
import { addTo } from '../../common/collections.js';
import { sorted } from '../../common/order.js';
import { baseName, relativePath } from '../../common/paths.js';
import type { Edge, Problem, ProjectGraph, Unit } from '../../model/graph.js';
import type { ReadStep } from '../../model/load-order.js';
import type { ProjectContext } from '../shared/ecosystem.js';
import { limitToEntries } from '../shared/entries.js';
import { EdgeCollector } from './edges.js';
import { isTestDataOrTemplate } from './file-kinds.js';
import { findManifestInputs, type ManifestInputs } from './inputs.js';
import { type PythonProject, readProject, type ScannedFile } from './project.js';
import { chooseCrashRemedy, chooseRemedy } from './remedy.js';
import { UnresolvedImports } from './unresolved.js';

export interface PythonGraph extends ProjectGraph {
  readonly project: PythonProject;
  /** For each unit with an import that was not followed, the paths of the files that it may mean. */
  readonly possibleImports: ReadonlyMap<string, readonly string[]>;
  chooseRemedy(edge: Edge): string | undefined;
  chooseCrashRemedy(read: ReadStep): string | undefined;
}

export function readGraph(context: ProjectContext): ProjectGraph {
  const problems: Problem[] = [];
  const project = readProject(context, problems);
  const builder = new UnitBuilder(project);
  const units = project.files.map((file) => builder.build(file));
  const { unresolved } = builder;
  const graph: PythonGraph = {
    project,
    units,
    possibleImports: builder.possibleImports,
    chooseRemedy: (edge) => chooseRemedy(project, units, edge),
    chooseCrashRemedy: (read) => chooseCrashRemedy(project, units, read),
    inputs: builder.manifests.shared,
    foreignModules: sorted(builder.externalNames).map((name) => ({ name, package: name })),
    importCounts: { resolved: builder.resolvedCount, unresolved: unresolved.count },
    problems: [...problems, ...findSyntaxProblems(project), ...unresolved.problems],
  };
  return limitToEntries(graph, context.entries);
}

class UnitBuilder {
  readonly unresolved: UnresolvedImports;
  /** The top-level names that are neither the repository's nor the standard library's. */
  readonly externalNames = new Set<string>();
  readonly possibleImports = new Map<string, string[]>();
  readonly manifests: ManifestInputs;
  resolvedCount = 0;

  constructor(private readonly project: PythonProject) {
    this.unresolved = new UnresolvedImports(project);
    this.manifests = findManifestInputs(project);
  }

  build(file: ScannedFile): Unit {
    const { context, resolver } = this.project;
    const { name, path } = file;
    const collector = new EdgeCollector(file, resolver.finder, context.folder);
    for (const statement of file.imports) {
      for (const clause of statement.clauses) {
        const resolution = resolver.resolve(file, clause);
        const { status, modules } = resolution;
        if (status === 'standard') continue;
        if (status === 'external') this.externalNames.add(clause.parts[0] as string);
        else if (status !== 'ambiguous') collector.addImport(statement, clause, resolution);
        if (status === 'found') this.resolvedCount++;
        if (status === 'found' && modules.at(-1)?.file !== undefined) continue;
        for (const possible of this.unresolved.check(file, statement, clause, resolution))
          addTo(this.possibleImports, name, possible);
      }
    }
    collector.addImplicitEdges();
    const inputs = [...this.manifests.listAround(file.folder), ...collector.outsideFiles];
    return {
      name,
      path,
      sources: [path],
      edges: collector.edges,
      inputs: inputs.length > 0 ? [...new Set(inputs)] : undefined,
      hasMain: file.hasMainGuard || baseName(path) === '__main__.py',
    };
  }
}

function findSyntaxProblems({ context, files }: PythonProject): Problem[] {
  const problems: Problem[] = [];
  for (const { path, error } of files) {
    if (!error || isTestDataOrTemplate(relativePath(context.folder, path))) continue;
    const message = `This is not valid Python: ${error.detail}. Correct the syntax, or leave the file out with "exclude".`;
    problems.push({ severity: 'error', code: 'syntax-error', message, path, line: error.line });
  }
  return problems;
}
