// Registers the `python` ecosystem, with its options and hooks.
import { baseName, relativePath } from '../../common/paths.js';
import { isTestDataOrHidden } from '../shared/detection.js';
import type { Ecosystem, SearchContext } from '../shared/ecosystem.js';
import { isDependencyFile, isInstalled, isPythonFile, MANIFESTS, PACKAGE_FILE } from './file-kinds.js';
import type { PythonGraph } from './graph.js';

const PROJECT_FILES: ReadonlySet<string> = new Set([...MANIFESTS, PACKAGE_FILE, 'manage.py']);

export const python: Ecosystem = {
  name: 'python',
  looksFor: 'Python files',
  words: { unit: 'module', edge: 'import', edges: 'imports' },
  grain: 'file',
  cycleSeverity: 'risk',
  isOptIn: true,
  defaultGates: ['new-cycle', 'new-crash'],
  options: {
    root: {
      about: 'A folder of top-level Python modules that no manifest names',
      isRepeatable: true,
      placeholder: 'FOLDER',
    },
  },
  detect,
  preload: { manifests: ['pyproject.toml', 'setup.py'], load: () => import('./graph.js') },
  read: async (context) => (await import('./graph.js')).readGraph(context),
  describeLoadOrder: async (_context, graph) =>
    (await import('./load-order/load-order.js')).describeLoadOrder(graph as PythonGraph),
  async openInputScanner(_context, graph) {
    const scanner = new (await import('./references.js')).ReferenceScanner(graph as PythonGraph);
    return async (unit) => scanner.scan(unit);
  },
  openFixer: async (_context, graph) => (await import('./fixes/index.js')).openFixer(graph as PythonGraph),
  listPackageCaches: async (context) => (await import('./install/caches.js')).describePackageCaches(context),
  createRecipe: async (context) => (await import('./install/recipe.js')).describeRecipe(context),
  suggestRemedy: (edge, _context, graph) => (graph as PythonGraph).chooseRemedy(edge),
};

function detect(context: SearchContext): string[] {
  const { snapshot, scope, requested, entries, isExcluded } = context;
  const files = snapshot.filesUnder(scope);
  const isOwn = (path: string): boolean => {
    const local = relativePath(scope, path);
    return !isExcluded(path) && !isInstalled(local) && (requested || !isTestDataOrHidden(local));
  };
  if (!files.some((path) => isPythonFile(path) && isOwn(path))) return [];
  // One script does not make a Python project of a repository in another language.
  const isProject =
    requested ||
    context.isLastResort ||
    entries.some(({ path }) => isPythonFile(path)) ||
    files.some((path) => (PROJECT_FILES.has(baseName(path)) || isDependencyFile(path)) && isOwn(path));
  return isProject ? [scope] : [];
}
