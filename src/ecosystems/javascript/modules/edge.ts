import { baseName, isInside, parentFolder } from '../../../common/paths.js';
import type { Edge, ProjectGraph, Unit } from '../../../model/graph.js';
import type { ProjectContext } from '../../shared/ecosystem.js';
import type { Import } from '../parser/facts.js';

/** This says why a `load` edge exists: the form of its statement, or the compiler option that keeps it. */
export type Cause = Import['form'] | 'metadata' | 'verbatim';

export interface ImportEdge extends Edge {
  readonly cause: Cause;
}

const MOVE = 'move what both files need into a third one';

const REMEDIES: Readonly<Partial<Record<Cause, string>>> = {
  require: `Move the require() into the function that uses it, or ${MOVE}.`,
  dynamic: `Move the "await import()" into the function that uses it, or ${MOVE}.`,
  export: 'Drop this re-export, and import from the file that declares the name.',
  metadata: 'Decorator metadata loads this class. Annotate with an interface, or use "import type".',
  verbatim: 'Every name here is a type, but "verbatimModuleSyntax" keeps it. Write "import type".',
};

export function suggestRemedy(edge: Edge, _context: ProjectContext, graph: ProjectGraph): string {
  const { cause } = edge as ImportEdge;
  if (cause === 'metadata' || cause === 'verbatim') return REMEDIES[cause] as string;
  const target = indexUnits(graph).get(edge.to);
  if (target?.path === edge.path) return 'The file imports itself. Use its own names directly.';
  const edges = (target?.edges ?? []) as readonly ImportEdge[];
  const reexports = edges.filter((other) => other.cause === 'export' && other.kind === 'load').length;
  if (target && reexports > 0) {
    const isOwnIndex =
      baseName(target.path).startsWith('index.') && isInside(parentFolder(target.path), edge.path);
    if (isOwnIndex || reexports * 2 > edges.length) {
      return 'This is a barrel, which loads all that it re-exports. Import the file that declares the name.';
    }
  }
  return REMEDIES[cause] ?? `Instead, load the file with import() where it is used, or ${MOVE}.`;
}

// The index is cached, because each of thousands of cycles may ask for a remedy.
const indexes = new WeakMap<ProjectGraph, Map<string, Unit>>();

function indexUnits(graph: ProjectGraph): Map<string, Unit> {
  const index = indexes.get(graph) ?? new Map(graph.units.map((unit) => [unit.name, unit]));
  indexes.set(graph, index);
  return index;
}
